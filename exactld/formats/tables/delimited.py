"""CSV and its relatives."""

import csv
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from io import StringIO
from itertools import chain, islice, repeat

from exactld.formats.files import MAX_BYTES
from exactld.formats.tables.headers import are_all_fields, header_score
from exactld.formats.tables.sheet import (
    BLANKS,
    HEADER_DEPTH,
    MAX_ROWS,
    Layout,
    Row,
    Sheet,
    from_rows,
    too_many_rows,
)
from exactld.model.errors import InputError
from exactld.model.notice import Caution, Notice

_DECLARED = re.compile(r'"?sep=(.)"?[,;]*(\r\n|\r|\n)', re.IGNORECASE)
_PIECE = 1 << 20


def read_text(text: str, layout: Layout) -> Sheet:
    """Split delimited text, with the delimiter under which it looks most like a table."""
    if (text.count("\n") or text.count("\r")) > MAX_ROWS:
        raise too_many_rows()
    delimiters = ",;\t|"
    if (declared := _DECLARED.match(text)) and declared[1] not in '"\r':
        delimiters, text = declared[1], text[declared.start(2) :]
    notices: list[Notice] = []
    with _long_cells():
        delimiter = max(delimiters, key=lambda mark: _fit(text[:200_000], mark, layout))
        sheet = from_rows(_split(text, delimiter, notices), layout, "text", delimiter)
    sheet.notices += notices[:3]
    return sheet


def split_again(sheet: Sheet, layout: Layout) -> Sheet:
    """A table whose lines each landed in one cell, or any other as it is.

    A spreadsheet does that to a CSV file from another locale, and so do blanks between columns.
    """
    if len(sheet.headers) != 1 or sheet.skipped or len(sheet.headers[0]) > 10_000:
        return sheet
    for delimiter in ",;\t ":
        headers = _cells(sheet.headers[0], delimiter)
        # A blank may also stand inside a header, as in `Delegate Address`.
        if len(headers) < 2 or (delimiter == " " and not are_all_fields(headers)):
            continue
        with _long_cells():
            rows = [_cells(line, delimiter) for line in sheet.columns[0]]
        if all(len(cells) == len(headers) for cells in rows):
            numbered = [(0, headers), *zip(sheet.numbers, rows, strict=True)]
            again = from_rows(numbered, layout, "text", delimiter)
            return replace(again, titles=sheet.titles, notices=sheet.notices + again.notices)
    return sheet


def _cells(line: str, delimiter: str) -> list[str]:
    try:
        return next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
    except csv.Error:
        return [line]


@contextmanager
def _long_cells() -> Iterator[None]:
    before = csv.field_size_limit(MAX_BYTES)
    try:
        yield
    finally:
        csv.field_size_limit(before)


def _fit(start: str, delimiter: str, layout: Layout) -> tuple[int, ...]:
    trimmed = ([c.strip(BLANKS) for c in cells] for _, cells in _split(start, delimiter, None))
    rows = list(islice(filter(any, trimmed), HEADER_DEPTH))
    if layout.no_header:
        # In `a;1,5` both marks split every row, and the comma is the one that numbers hold.
        return sum(len(cells) > 1 for cells in rows), delimiter != ","
    return max(((header_score(cells, layout.given), len(cells)) for cells in rows), default=(0, 0))


def _split(text: str, delimiter: str, notices: list[Notice] | None) -> Iterator[Row]:
    """Numbered rows. With no list for notices, this is a trial, and forgives bad quotes."""
    if '"' in text:
        return _split_quoted(text, delimiter, notices)
    lines = chain.from_iterable(_pieces(text))
    return enumerate(map(str.split, lines, repeat(delimiter)), 1)  # three times as fast


def _split_quoted(text: str, delimiter: str, notices: list[Notice] | None) -> Iterator[Row]:
    if '" ' in text:  # blanks after a closing quote are harmless, and strict reading refuses them
        text = re.sub(f'" ++(?=[{re.escape(delimiter)}\r\n]|\\Z)', '"', text)
    lines = chain.from_iterable(_pieces(text))
    reader = csv.reader(
        lines, delimiter=delimiter, skipinitialspace=True, strict=notices is not None
    )
    number = 1
    try:
        for cells in reader:
            yield number, cells
            last = reader.line_num
            if last > number and notices is not None and _hides_rows(cells, delimiter):
                notices.append(
                    Caution(
                        "joined-lines",
                        f"Lines {number} to {last} are one row, as quotes enclose them. If they "
                        "are several, remove the stray quotes.",
                    )
                )
            number = last + 1
    except csv.Error as error:
        if notices is not None:
            raise InputError(
                f"row {number}: {error}; look there for a stray or unclosed quote."
            ) from None


def _pieces(text: str) -> Iterator[StringIO]:
    """Whole lines, a megabyte at a time: a StringIO takes four bytes for each character."""
    start = 0
    while start < len(text):
        end = text.find("\n", start + _PIECE) + 1 or len(text)
        yield StringIO(text[start:end], newline="")
        start = end


def _hides_rows(cells: list[str], delimiter: str) -> bool:
    """Whether the row's lines, were there no quotes, would each be a row of the same width."""
    lines = delimiter.join(cells).splitlines()
    return all(line.count(delimiter) == len(cells) - 1 for line in lines if line)
