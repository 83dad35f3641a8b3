"""A table of text, whatever file it came from, with a count of the rows that were set aside."""

from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import compress, islice, repeat, zip_longest
from typing import Any, Literal, NamedTuple, TypeAlias

from exactld.formats.tables.header_row import header_position
from exactld.formats.tables.headers import column_option, is_position, key
from exactld.formats.tables.names import as_lines
from exactld.model.election import MAX_AGENTS
from exactld.model.errors import InputError, LimitError, listed, quoted, suggestion
from exactld.model.notice import Caution, Notice, option

Row: TypeAlias = tuple[int, list[str]]

MAX_ROWS = MAX_AGENTS  # counting lines refuses too many agents at once, before any is read
MAX_CELLS = 100_000_000
HEADER_DEPTH = 50  # how many rows are searched for the header
BLANKS = " \t\r\n\xa0\u200b\u202f\u2009\u3000\ufeff"
EMPTY = "it is empty; give a row or a record for each agent."
_BATCH = 10_000


class Layout(NamedTuple):
    """What the user said that helps to find the table in a file."""

    given: Collection[str] = ()  # headers that options name
    no_header: bool = False
    sheet: str | None = None
    encoding: str | None = None


@dataclass
class Sheet:
    """Columns of equal length. `numbers` holds each row's number in the file."""

    headers: list[str]
    columns: list[list[str]]
    numbers: list[int]
    origin: Literal["text", "workbook", "records"]
    delimiter: str | None = None
    titles: int = 0  # rows above the header
    skipped: Counter[str] = field(default_factory=Counter)
    notices: list[Notice] = field(default_factory=list)
    cautions: dict[int, Notice] = field(default_factory=dict)  # notices due if a column is used

    def __len__(self) -> int:
        return len(self.numbers)

    @property
    def unit(self) -> str:
        """What messages call a row."""
        return "record" if self.origin == "records" else "row"

    def skip(self, rows: Collection[int], reason: str) -> None:
        """Remove the rows at these positions. No row leaves a sheet in any other way."""
        if not rows:
            return
        kept = [True] * len(self)
        for row in rows:
            kept[row] = False
        self.skipped[reason] += kept.count(False)
        self.numbers = list(compress(self.numbers, kept))
        self.columns = [list(compress(cells, kept)) for cells in self.columns]

    def part(self, rows: Sequence[int], reason: str) -> "Sheet":
        """A new sheet of these rows, for which the others count as skipped."""
        return replace(
            self,
            columns=[[cells[row] for row in rows] for cells in self.columns],
            numbers=[self.numbers[row] for row in rows],
            skipped=self.skipped + Counter({reason: len(self) - len(rows)}),
            notices=list(self.notices),
            cautions=dict(self.cautions),
        )

    def read(self, cells: Sequence[str], read: Callable[[str], Any]) -> Iterator[Any]:
        """Each of a column's cells as read, or None if it is empty. An error names its row."""
        for row, cell in enumerate(cells):
            try:
                yield read(cell) if cell else None
            except InputError as error:
                raise type(error)(f"{self.place(row)}: {error}") from None

    def label(self, column: int) -> str:
        """What to call a column, in a form that `--column` takes."""
        header = self.headers[column]
        return header if header and self.headers.count(header) == 1 else f"#{column + 1}"

    def place(self, row: int, column: int | None = None) -> str:
        """Where a row, or a cell, is in the file."""
        if self.origin != "workbook" or column is None:
            return f"{self.unit} {self.numbers[row]}"
        from openpyxl.utils import get_column_letter

        return f"cell {get_column_letter(column + 1)}{self.numbers[row]}"

    def places(self, rows: Sequence[int]) -> str:
        """Where several rows are: "rows 2, 5"."""
        numbers = listed(rows, show=lambda row: str(self.numbers[row]))
        return f"{self.unit}{'s' if len(rows) > 1 else ''} {numbers}"

    def has(self, header: str) -> bool:
        return bool(self._matches(header))

    def find(self, header: str) -> int:
        """The column that the user means, by its header or as `#2`."""
        matches = self._matches(header)
        if len(matches) == 1:
            return matches[0]
        if matches:
            raise InputError(
                f"two columns are headed {quoted(header)}; choose by position, "
                f"#{matches[0] + 1} or #{matches[1] + 1}."
            )
        if is_position(header):
            raise InputError(f"there is no column {header}; choose #1 to #{len(self.headers)}.")
        hint = suggestion(header, self.headers) or f" The headers are {listed(self.headers, 12)}."
        raise InputError(f"no column is headed {quoted(header)}.{hint}")

    def find_all(self, headers: str) -> list[int]:
        """The columns meant by one header, or by several with commas between."""
        return list(map(self.find, [headers] if self.has(headers) else headers.split(",")))

    def _matches(self, header: str) -> list[int]:
        if is_position(header) and header.strip() not in self.headers:
            position = int(header.strip()[1:])
            return [position - 1] if 0 < position <= len(self.headers) else []
        for same in (str.strip, lambda text: text.strip().casefold(), key):
            wanted = same(header)
            if matches := [k for k, cell in enumerate(self.headers) if same(cell) == wanted]:
                return matches
        return []


def from_rows(
    rows: Iterable[Row],
    layout: Layout,
    origin: Literal["text", "workbook", "records"],
    delimiter: str | None = None,
) -> Sheet:
    """Find the header among numbered rows, and gather the trimmed cells under it."""
    rows = iter(rows)
    sheet = begin(rows, layout, origin, delimiter)
    add_rows(sheet, rows)
    drop_blank_rows(sheet)
    return sheet


def begin(
    rows: Iterator[Row],
    layout: Layout,
    origin: Literal["text", "workbook", "records"],
    delimiter: str | None,
) -> Sheet:
    """A sheet of as many first rows as it takes to find the header."""
    neat = ((number, [trimmed(cell) for cell in cells]) for number, cells in rows)
    start = list(islice((row for row in neat if any(row[1])), HEADER_DEPTH))
    if not start:
        raise InputError(EMPTY)
    at = None if layout.no_header else header_position([cells for _, cells in start], layout.given)
    if at is None:
        headers = [f"#{k + 1}" for k in range(max(len(cells) for _, cells in start))]
        sheet, below = Sheet(headers, [], [], origin, delimiter), start
        if not layout.no_header:
            text = (
                f"{sheet.unit.capitalize()} {start[0][0]} looks like those under it, so it is read "
                f"as an agent, as with {option('no_header', True)}. If it is a header, name one "
                f"of its cells, as in {column_option('name', start[0][1][0])}."
            )
            sheet.notices.append(Caution("no-header", text))
    else:
        sheet, below = Sheet(start[at][1], [], [], origin, delimiter, at), start[at + 1 :]
        _doubt_titles(sheet, start[:at], start[at][0])
    sheet.columns = [[] for _ in sheet.headers]
    add_rows(sheet, iter(below))
    return sheet


def trimmed(cell: str) -> str:
    return cell.strip(BLANKS) if type(cell) is str else cell


def _doubt_titles(sheet: Sheet, titles: Sequence[Row], header: int) -> None:
    width = max(2, sum(map(bool, sheet.headers)))
    if full := [number for number, cells in titles if sum(map(bool, cells)) >= width]:
        sheet.notices.append(
            Caution(
                "title-rows",
                f"Row {header} is read as the header, so the rows above it are left out: "
                f"{listed(full, show=str)}. If they are agents, move them down or give "
                f"{option('no_header', True)}.",
            )
        )


def add_rows(sheet: Sheet, rows: Iterator[Row]) -> None:
    while batch := list(islice(rows, _BATCH)):
        _append(sheet, batch)


def _append(sheet: Sheet, batch: Sequence[Row]) -> None:
    numbers, rows = zip(*batch, strict=True)
    width = len(sheet.headers)
    if (widest := max(map(len, rows))) > width:
        if sheet.delimiter:
            _refuse_overflow(sheet, batch)
        else:  # a workbook's cell is in its column whether or not that has a header
            require_cells(len(sheet) * widest)
            sheet.headers += [""] * (widest - width)
            sheet.columns += [[""] * len(sheet) for _ in range(widest - width)]
    sheet.numbers += numbers
    require_cells(len(sheet) * len(sheet.headers))
    columns = zip_longest(*rows, fillvalue="")
    for column in sheet.columns:
        cells = next(columns, None) or [""] * len(rows)
        column += map(str.strip, cells, repeat(BLANKS)) if sheet.delimiter else cells


def _refuse_overflow(sheet: Sheet, batch: Sequence[Row]) -> None:
    width = len(sheet.headers)
    for number, cells in batch:
        if any(cell.strip(BLANKS) for cell in cells[width:]) and not _is_comment(cells, width):
            raise InputError(
                f"row {number} has {len(cells)} cells under {width} headers; put quotes around "
                f"any value that holds {quoted(sheet.delimiter)}."
            )


def _is_comment(cells: Sequence[str], width: int) -> bool:
    return cells[0].startswith("# ") and not any(cells[1:width])


def drop_blank_rows(sheet: Sheet) -> None:
    """Blank rows are no rows. Comments, ruled lines and repeats of the header count as skipped."""

    def rows_starting(test: str) -> Iterator[tuple[int, list[str]]]:
        for row, first in enumerate(sheet.columns[0]):
            if first.startswith(test) if test else not first:
                yield row, [column[row] for column in sheet.columns]

    if "" in sheet.columns[0]:
        sheet.skip([row for row, cells in rows_starting("") if not any(cells)], "blank")
        del sheet.skipped["blank"]
    if sheet.headers[0] in sheet.columns[0]:
        again = [row for row, cells in rows_starting(sheet.headers[0]) if cells == sheet.headers]
        sheet.skip(again, "header again")
    if any("# " in text for text in as_lines(sheet.columns[0])):
        comments = [row for row, cells in rows_starting("# ") if _is_comment(cells, len(cells))]
        sheet.skip(comments, "comment")
    ends = {0, len(sheet) - 1} if len(sheet) else set()
    texts = {row: "".join(column[row][:200] for column in sheet.columns[:50]) for row in ends}
    sheet.skip([row for row, text in texts.items() if _is_ruled(text)], "ruled line")


def _is_ruled(text: str) -> bool:
    """As the line under a header is, in Markdown or from a database's terminal."""
    return ("---" in text or "===" in text) and not text.strip("-=+: ")


def require_cells(count: int) -> None:
    if count > MAX_CELLS:
        raise LimitError(f"it passes the limit of {MAX_CELLS:,} cells; drop the unused columns.")


def too_many_rows() -> LimitError:
    return LimitError(f"it passes the limit of {MAX_ROWS:,} rows; split it by election.")
