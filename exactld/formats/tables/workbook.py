"""An xlsx workbook. openpyxl gives the values; the sheet's XML tells what is merged or hidden."""

import re
import warnings
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Mapping
from io import BytesIO
from itertools import islice, repeat
from operator import itemgetter
from typing import Any, TypeAlias
from zipfile import ZipFile

from exactld.formats.files import MAX_BYTES
from exactld.formats.json_text import Numeral
from exactld.formats.tables.faults import Uncalculated, lost_digits
from exactld.formats.tables.headers import Fit, header_score
from exactld.formats.tables.sheet import (
    BLANKS,
    HEADER_DEPTH,
    MAX_ROWS,
    Layout,
    Row,
    Sheet,
    from_rows,
    require_cells,
    too_many_rows,
)
from exactld.model.errors import InputError, LimitError, listed, quoted
from exactld.model.notice import Caution, option

_Cell: TypeAlias = Mapping[str, Any]
_Stored: TypeAlias = tuple[int, Iterable[_Cell]]

_ROUNDED = 1e15  # a spreadsheet keeps 15 digits
_STRICT = b"http://purl.oclc.org/ooxml/"
_NAMESPACE = re.compile(re.escape(_STRICT) + rb"(\w+)/")
_USUAL_NAMESPACE = rb"http://schemas.openxmlformats.org/\1/2006/"
_YES = r"""=["'](?:1|true)["']"""
_FORMULA = re.compile(r"<(?:\w+:)?f[\s/>]")
_MERGED = re.compile(r"""<(?:\w+:)?mergeCell\s+ref=["']([A-Z]{1,3})(\d+):[A-Z]{1,3}(\d+)["']""")
_HIDDEN = re.compile(rf"""<(?:\w+:)?row(?=[^<>]*\shidden{_YES})[^<>]*\sr=["'](\d+)""")


def read_workbook(data: bytes, layout: Layout) -> Sheet:
    """The named sheet of an xlsx file, or the only one that has a header."""
    try:
        with ZipFile(BytesIO(data)) as archive, warnings.catch_warnings(action="ignore"):
            if sum(member.file_size for member in archive.infolist()) > MAX_BYTES:
                raise LimitError(f"it unpacks to over {MAX_BYTES // 10**6} MB; save it as CSV.")
            if _STRICT in archive.read("_rels/.rels"):
                data = _transitional(archive)
            return _read(data, layout)
    except (InputError, MemoryError):
        raise
    except Exception as error:  # openpyxl has no one error class for a damaged file
        raise InputError(
            f"not a readable xlsx workbook ({quoted(error)}); save it again as xlsx or CSV."
        ) from None


def _transitional(archive: ZipFile) -> bytes:
    """A workbook in Strict Open XML, under the namespaces that openpyxl knows."""
    with ZipFile(copy := BytesIO(), "w") as rewritten:
        for name in dict.fromkeys(archive.namelist()):
            rewritten.writestr(name, _NAMESPACE.sub(_USUAL_NAMESPACE, archive.read(name)))
    return copy.getvalue()


def _read(data: bytes, layout: Layout) -> Sheet:
    from openpyxl.reader.excel import ExcelReader

    reader: Any = ExcelReader(BytesIO(data), read_only=True, data_only=True)
    reader.read()
    archive = reader.archive
    title, others = _choose(reader.wb, layout)
    path = next(link.target for each, link in reader.parser.find_sheets() if each.name == title)
    markup = archive.read(path).decode(errors="replace")
    book = archive.read(reader.parser.workbook_part_name).decode(errors="replace")
    # A program that cannot calculate stores 0 for each formula, and asks the next one to do it.
    zero_is_unsaved = bool(re.search(f"fullCalcOnLoad{_YES}", book))
    values = reader.wb[title]
    formulas = _stored(values, formulas=True) if _FORMULA.search(markup) else repeat((0, ()))
    # A program may store the rows in any order.
    rows = sorted(_rows(_stored(values), formulas, zero_is_unsaved), key=itemgetter(0))
    sheet = from_rows(rows, layout, "workbook")
    _fill_merged(sheet, markup)
    for column, cells in enumerate(sheet.columns):
        if any(isinstance(cell, Numeral) and abs(float(cell)) >= _ROUNDED for cell in cells):
            mend = "Use the original export, or store them as text,"
            sheet.cautions[column] = lost_digits(sheet.label(column), mend)
    if others:
        sheet.notices.append(
            Caution(
                "other-sheets",
                f"The sheet {quoted(title)} is read, and not {listed(others)}. {option('sheet')} "
                "chooses another.",
            )
        )
    if hidden := sorted(set(map(int, _HIDDEN.findall(markup))).intersection(sheet.numbers)):
        sheet.notices.append(
            Caution(
                "hidden-rows",
                f"Hidden rows are read like the others: {listed(hidden, show=str)}. To leave them "
                f"out, delete them or use {option('where')}.",
            )
        )
    return sheet


def _choose(book: Any, layout: Layout) -> tuple[str, list[str]]:
    """The sheet to read, and those with content that were passed over unasked."""
    titles: list[str] = [sheet.title for sheet in book.worksheets]
    if layout.sheet is not None:
        if layout.sheet not in titles:
            raise InputError(f"there is no sheet {quoted(layout.sheet)}; it has {listed(titles)}.")
        return layout.sheet, []
    starts = {
        t: [cells for _, cells in islice(_rows(_stored(book[t])), HEADER_DEPTH)] for t in titles
    }
    filled = [title for title in titles if starts[title]]
    headed = (
        [t for t in filled if any(header_score(cells, layout.given, worst) for cells in starts[t])]
        for worst in (() if layout.no_header else (Fit.RARE, Fit.BY_WORDS))
    )
    tables = next(filter(None, headed), filled)
    if len(tables) > 1:
        raise InputError(f"the sheets {listed(tables)} each hold a table; choose with --sheet.")
    chosen = (tables or titles)[0]
    return chosen, [title for title in filled if title != chosen]


def _stored(sheet: Any, *, formulas: bool = False) -> Iterator[_Stored]:
    """The cells that the file has. openpyxl's own rows fill gaps, and drop what is out of order."""
    from openpyxl.worksheet._reader import WorkSheetParser

    book = sheet.parent
    with sheet._get_source() as source:
        yield from WorkSheetParser(
            source,
            sheet._shared_strings,
            data_only=not formulas,
            epoch=book.epoch,
            date_formats=book._date_formats,
            timedelta_formats=book._timedelta_formats,
        ).parse()


def _rows(
    values: Iterable[_Stored],
    formulas: Iterable[_Stored] = repeat((0, ())),
    zero_is_unsaved: bool = False,
) -> Iterator[Row]:
    rows = cells = 0
    for (number, row), (_, written) in zip(values, formulas, strict=False):
        texts = {cell["column"]: text for cell in row if (text := _text(cell))}
        texts |= dict.fromkeys(_unsaved(row, written, zero_is_unsaved), Uncalculated("="))
        if texts:
            if (rows := rows + 1) > MAX_ROWS:
                raise too_many_rows()
            require_cells(cells := cells + max(texts))
            yield number, [texts.get(column, "") for column in range(1, max(texts) + 1)]


def _text(cell: _Cell) -> str:
    if cell["value"] is None:
        return ""
    if cell["data_type"] == "n":
        return Numeral(str(cell["value"]).removesuffix(".0"))
    return str(cell["value"]).strip(BLANKS)


def _unsaved(
    row: Iterable[_Cell], written: Iterable[_Cell], zero_is_unsaved: bool
) -> Iterator[int]:
    for cell, source in zip(row, written, strict=False):
        value = cell["value"]
        missing = value is None and cell["data_type"] != "str"
        if source["data_type"] == "f" and (missing or (zero_is_unsaved and value in (0, None))):
            yield cell["column"]


def _fill_merged(sheet: Sheet, markup: str) -> None:
    """A cell that spans several rows holds for each of them."""
    from openpyxl.utils import column_index_from_string

    filled = 0
    for letters, top, bottom in _MERGED.findall(markup):
        column = column_index_from_string(letters) - 1
        first, end = bisect_left(sheet.numbers, int(top)), bisect_right(sheet.numbers, int(bottom))
        if end - first > 1 and sheet.numbers[first] == int(top) and column < len(sheet.columns):
            require_cells(filled := filled + end - first)
            cells = sheet.columns[column]
            cells[first:end] = [cells[first]] * (end - first)
            sheet.cautions.setdefault(
                column,
                Caution(
                    "merged-cells",
                    f"Merged cells, such as {letters}{top}:{letters}{bottom}, give their value to "
                    "each of their rows. If that is wrong, unmerge them.",
                ),
            )
