"""An xlsx workbook. openpyxl gives the values; the sheet's XML tells what is merged or hidden."""

import re
import warnings
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator
from io import BytesIO
from itertools import islice, repeat
from typing import Any
from zipfile import ZipFile

from exactld.formats.files import MAX_BYTES
from exactld.formats.json_text import Numeral
from exactld.formats.tables.faults import Uncalculated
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
            return _read(data, archive, layout)
    except (InputError, MemoryError):
        raise
    except Exception as error:  # openpyxl has no one error class for a damaged file
        raise InputError(
            f"not a readable xlsx workbook ({quoted(error)}); save it again as xlsx or CSV."
        ) from None


def _read(data: bytes, archive: ZipFile, layout: Layout) -> Sheet:
    from openpyxl import load_workbook
    from openpyxl.reader.excel import ExcelReader

    reader: Any = ExcelReader(BytesIO(data), read_only=True, data_only=True)
    reader.read()
    title, others = _choose(reader.wb, layout)
    path = next(link.target for each, link in reader.parser.find_sheets() if each.name == title)
    markup = archive.read(path).decode(errors="replace")
    book = archive.read(reader.parser.workbook_part_name).decode(errors="replace")
    # A program that cannot calculate stores 0 for each formula, and asks the next one to do it.
    zero_is_unsaved = bool(re.search(f"fullCalcOnLoad{_YES}", book))
    has_formulas = _FORMULA.search(markup)
    formulas = load_workbook(BytesIO(data), read_only=True)[title] if has_formulas else None
    sheet = from_rows(_rows(reader.wb[title], formulas, zero_is_unsaved), layout, "workbook")
    _fill_merged(sheet, markup)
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
    starts = {t: [cells for _, cells in islice(_rows(book[t]), HEADER_DEPTH)] for t in titles}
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


def _rows(values: Any, formulas: Any = None, zero_is_unsaved: bool = False) -> Iterator[Row]:
    for sheet in filter(None, (values, formulas)):
        sheet.reset_dimensions()  # some programs write wrong ones
    sources = repeat(()) if formulas is None else formulas.rows
    cells = 0
    for number, (row, written) in enumerate(zip(values.rows, sources, strict=False), 1):
        if (cells := cells + len(row) + 1) > 10 * MAX_ROWS or number > MAX_ROWS:
            raise too_many_rows()
        texts = [_text(cell) for cell in row]
        for column in _unsaved(row, written, zero_is_unsaved):
            texts[column] = Uncalculated("=")
        if any(texts):
            yield number, texts


def _text(cell: Any) -> str:
    if cell.value is None:
        return ""
    if cell.data_type == "n":
        return Numeral(str(cell.value).removesuffix(".0"))
    return str(cell.value).strip(BLANKS)


def _unsaved(row: Iterable[Any], written: Iterable[Any], zero_is_unsaved: bool) -> Iterator[int]:
    for column, (cell, source) in enumerate(zip(row, written, strict=False)):
        missing = cell.value is None and cell.data_type != "str"
        if source.data_type == "f" and (missing or (zero_is_unsaved and cell.value in (0, None))):
            yield column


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
