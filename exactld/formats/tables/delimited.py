"""CSV and its relatives."""

import csv
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from io import StringIO
from itertools import chain, islice, repeat

from exactld.formats.files import MAX_BYTES
from exactld.formats.tables.content import Kind, kind_of
from exactld.formats.tables.headers import are_all_fields, header_score
from exactld.formats.tables.sheet import (
    BLANKS,
    HEADER_DEPTH,
    MAX_ROWS,
    Layout,
    Row,
    Sheet,
    add_rows,
    begin,
    drop_blank_rows,
    from_rows,
    require_cells,
    too_many_rows,
    trimmed,
)
from exactld.model.errors import InputError
from exactld.model.notice import Caution, Notice

_DECLARED = re.compile(r'"?sep=(.)"?[,;]*(\r\n|\r|\n)', re.IGNORECASE)
_PIECE = 1 << 17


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
        if '"' in text:
            sheet = from_rows(_split_quoted(text, delimiter, notices), layout, "text", delimiter)
        else:
            sheet = _read_unquoted(text, delimiter, layout)
    sheet.notices += notices[:3]
    return sheet


def _read_unquoted(text: str, delimiter: str, layout: Layout) -> Sheet:
    """Without quotes, a piece whose rows are all as wide as the header is split in one go."""
    pieces = _pieces(text)
    first = _numbered(next(pieces, ""), delimiter, 1)
    while sum(any(map(trimmed, cells)) for _, cells in first[: 10 * HEADER_DEPTH]) < HEADER_DEPTH:
        if not (piece := next(pieces, "")):
            break
        first += _numbered(piece, delimiter, len(first) + 1)
    rows = iter(first)
    sheet = begin(rows, layout, "text", delimiter)
    add_rows(sheet, rows)
    number = len(first) + 1
    for piece in pieces:
        if columns := _columns(piece, delimiter, len(sheet.headers)):
            count = len(columns[0])
            sheet.numbers += range(number, number + count)
            require_cells(len(sheet) * len(columns))
            for column, cells in zip(sheet.columns, columns, strict=True):
                column += cells
        else:
            count = len(ragged := _numbered(piece, delimiter, number))
            add_rows(sheet, iter(ragged))
        number += count
    drop_blank_rows(sheet)
    return sheet


def _numbered(piece: str, delimiter: str, first: int) -> list[Row]:
    return list(enumerate(map(str.split, _lines(piece), repeat(delimiter)), first))


def _columns(piece: str, delimiter: str, width: int) -> list[list[str]] | None:
    """The trimmed columns of these lines, if each has this many cells."""
    piece = piece.replace("\r\n", "\n") if "\r" in piece else piece
    piece += "" if piece.endswith("\n") else "\n"
    cells = piece.replace("\n", f"{delimiter}\n{delimiter}").split(delimiter)[:-1]
    count = piece.count("\n")
    ends = cells[width :: width + 1]
    if "\r" in piece or len(cells) != count * (width + 1) or ends.count("\n") != count:
        return None
    columns = [cells[column :: width + 1] for column in range(width)]
    if any(blank in piece for blank in BLANKS if blank not in (delimiter, "\n")):
        return [list(map(str.strip, cells, repeat(BLANKS))) for cells in columns]
    return columns


def split_again(sheet: Sheet, layout: Layout) -> Sheet:
    """A table whose lines each landed in one cell, or any other as it is.

    A spreadsheet does that to a CSV file from another locale, and so do blanks between columns.
    """
    if len(sheet.headers) != 1 or sheet.skipped or len(sheet.headers[0]) > 10_000:
        return sheet
    for delimiter in ",;\t ":
        headers = _cells(sheet.headers[0], delimiter)
        # A blank may also stand inside a header, as in `Delegate Address`.
        is_clear = are_all_fields(headers) or Kind.ADDRESS in map(kind_of, headers)
        if len(headers) < 2 or (delimiter == " " and not is_clear):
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
    neat = (list(map(trimmed, cells)) for _, cells in _split_quoted(start, delimiter, None))
    rows = list(islice(filter(any, neat), HEADER_DEPTH))
    widths = Counter(len(cells) for cells in rows if len(cells) > 1)
    agreeing, width = max(((count, width) for width, count in widths.items()), default=(0, 1))
    scores = (header_score(cells, layout.given) for cells in rows if not layout.no_header)
    # In `a;1,5` both marks split every row, and the comma is the one that numbers hold.
    return max(scores, default=0), agreeing, width > 1 and delimiter != ",", width


def _split_quoted(text: str, delimiter: str, notices: list[Notice] | None) -> Iterator[Row]:
    """Numbered rows. With no list for notices, this is a trial, and forgives bad quotes."""
    if '" ' in text:  # blanks after a closing quote are harmless, and strict reading refuses them
        text = re.sub(f'" ++(?=[{re.escape(delimiter)}\r\n]|\\Z)', '"', text)
    lines = chain.from_iterable(map(_lines, _pieces(text)))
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


def _lines(piece: str) -> StringIO:
    return StringIO(piece, newline="")


def _pieces(text: str) -> Iterator[str]:
    """Whole lines, a piece at a time: a StringIO takes four bytes for each character."""
    start = 0
    while start < len(text):
        end = text.find("\n", start + _PIECE) + 1 or len(text)
        yield text[start:end]
        start = end


def _hides_rows(cells: list[str], delimiter: str) -> bool:
    """Whether the row's lines, were there no quotes, would each be a row of the same width."""
    lines = delimiter.join(cells).splitlines()
    return all(line.count(delimiter) == len(cells) - 1 for line in lines if line)
