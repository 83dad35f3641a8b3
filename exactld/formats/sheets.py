"""CSV, TSV and xlsx files as numbered rows of trimmed text, starting at the header."""

import csv
import re
from collections.abc import Collection, Iterable, Iterator
from io import BytesIO, StringIO
from itertools import chain, islice
from typing import Any, NamedTuple, TypeAlias

from exactld.formats.columns import HEADER_DEPTH, header_score
from exactld.formats.files import MAX_BYTES
from exactld.formats.json_text import Numeral
from exactld.model.election import MAX_AGENTS
from exactld.model.errors import InputError, LimitError, listed, quoted

Row: TypeAlias = tuple[int, list[str]]

MAX_ROWS = MAX_AGENTS  # counting lines refuses too many agents at once, before any is read
_BLANKS = " \t\r\n\xa0\u200b\u202f\u2009\u3000\ufeff"
_DECLARED = re.compile(r'"?sep=(.)"?[,;]*(\r\n|\r|\n)', re.IGNORECASE)


class Sheet(NamedTuple):
    """A header and the rows under it. A workbook has no delimiter."""

    headers: list[str]
    rows: Iterator[Row]
    delimiter: str | None


class Unsaved(str):
    """A formula whose value the workbook does not hold."""

    __slots__ = ()


def read_text(text: str, given: Collection[str] = ()) -> Sheet:
    """Split delimited text, with the delimiter under which a row looks most like a header."""
    if (text.count("\n") or text.count("\r")) > MAX_ROWS:
        raise _too_many_rows()
    delimiters = ",;\t|"
    if (declared := _DECLARED.match(text)) and declared[1] not in '"\r':
        delimiters, text = declared[1], text[declared.start(2) :]

    def fit(delimiter: str) -> tuple[int, int]:
        rows = list(islice(_split(text[:200_000], delimiter, strict=False), HEADER_DEPTH))
        return max(((header_score(cells, given), len(cells)) for _, cells in rows), default=(0, 0))

    delimiter = max(delimiters, key=fit)
    return _from_header(_split(text, delimiter, strict=True), given, delimiter)


def _split(text: str, delimiter: str, *, strict: bool) -> Iterator[Row]:
    # Blanks after a closing quote are harmless, and the strict reader would refuse them.
    text = re.sub(f'" ++(?=[{re.escape(delimiter)}\r\n]|\\Z)', '"', text)
    reader = csv.reader(
        StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True, strict=strict
    )
    number = 1
    try:
        for row in reader:
            if any(cells := [cell.strip(_BLANKS) for cell in row]):
                yield number, cells
            number = reader.line_num + 1
    except csv.Error as error:
        if strict:
            raise InputError(
                f"row {number}: {error}; look there for a stray or unclosed quote."
            ) from None


def _from_header(rows: Iterator[Row], given: Collection[str], delimiter: str | None) -> Sheet:
    start = list(islice(rows, HEADER_DEPTH))
    if not start:
        raise InputError("it is empty; give a header row and one row for each agent.")
    # A later row must do clearly better, since an agent may be called "id" or "proxy".
    scores = [(header_score(cells, given), sum(map(bool, cells)) > 1) for _, cells in start]
    best = scores.index(max(scores))
    return Sheet(start[best][1], chain(start[best + 1 :], rows), delimiter)


def read_workbook(data: bytes, name: str | None, given: Collection[str] = ()) -> Sheet:
    """The named sheet of an xlsx file, or the only one that has a header."""
    try:
        sheets = _workbook_rows(data, name)
    except (InputError, MemoryError):
        raise
    except Exception as error:  # openpyxl has no one error class for a damaged file
        raise InputError(
            f"not a readable xlsx workbook ({quoted(error)}); save it again as xlsx or CSV."
        ) from None
    tables = [
        title
        for title, rows in sheets.items()
        if any(header_score(cells, given) for _, cells in rows[:HEADER_DEPTH])
    ]
    if len(tables) > 1:
        raise InputError(f"the sheets {listed(tables)} each hold a table; choose with --sheet.")
    rows = sheets[tables[0]] if tables else next(iter(sheets.values()), [])
    return _from_header(iter(rows), given, None)


def _workbook_rows(data: bytes, name: str | None) -> dict[str, list[Row]]:
    import warnings
    from zipfile import ZipFile

    from openpyxl import load_workbook

    with ZipFile(BytesIO(data)) as archive:
        if sum(member.file_size for member in archive.infolist()) > MAX_BYTES:
            raise LimitError(f"it unpacks to over {MAX_BYTES // 10**6} MB; save the table as CSV.")
    with warnings.catch_warnings(action="ignore"):  # about styles and extensions
        values, formulas = (
            load_workbook(BytesIO(data), read_only=True, data_only=only) for only in (True, False)
        )
        titles = [sheet.title for sheet in values.worksheets]
        if name is not None and name not in titles:
            raise InputError(f"there is no sheet {quoted(name)}; it has {listed(titles)}.")
        return {
            title: list(_sheet_rows(values[title], formulas[title]))
            for title in (titles if name is None else [name])
        }


def _sheet_rows(values: Any, formulas: Any) -> Iterator[Row]:
    for sheet in (values, formulas):
        sheet.reset_dimensions()  # some programs write wrong ones
    cells = 0
    for number, (row, written) in enumerate(zip(values.rows, formulas.rows, strict=True), 1):
        if (cells := cells + len(row) + 1) > 10 * MAX_ROWS or number > MAX_ROWS:
            raise _too_many_rows()
        if any(texts := list(_texts(row, written))):
            yield number, texts


def _texts(row: Iterable[Any], written: Iterable[Any]) -> Iterator[str]:
    for cell, source in zip(row, written, strict=True):
        if cell.value is None:
            unsaved = source.data_type == "f" and cell.data_type != "str"
            yield Unsaved("=") if unsaved else ""
        elif cell.data_type == "n":
            yield Numeral(str(cell.value).removesuffix(".0"))
        else:
            yield str(cell.value).strip(_BLANKS)


def _too_many_rows() -> LimitError:
    return LimitError(f"it passes the limit of {MAX_ROWS:,} rows; split it by election.")
