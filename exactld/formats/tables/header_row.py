"""Which of a table's first rows is its header. A header is unlike the rows under it."""

from collections.abc import Collection, Mapping, Sequence
from itertools import zip_longest

from exactld.formats.tables.content import Content, Kind, kind_of
from exactld.formats.tables.headers import Fit, header_score

_WIDEST = 200  # columns that are looked at
_TELLING = (Kind.NUMBER, Kind.ADDRESS, Kind.DATE)  # a header's cell is seldom one of these


def header_position(rows: Sequence[Sequence[str]], given: Collection[str]) -> int | None:
    """Where the header is, or None if the first row is data. `given` are headers in options."""
    lower_half = (cells[:_WIDEST] for cells in rows[len(rows) // 2 :])
    columns = map(Content, zip_longest(*lower_half, fillvalue=""))
    kinds = {k: column.kind for k, column in enumerate(columns) if column.kind in _TELLING}
    is_data = [_is_data(cells, kinds) and not _labels_by_number(cells) for cells in rows]
    # A blank over the first column is how a data frame heads its index.
    has_index = not rows[0][0] and all(cells[0] for cells in rows[1:])
    if len(rows) > 1 and is_data[0] and not has_index and not header_score(rows[0], given):
        return None
    possible = [k for k in range(len(rows)) if not k or not is_data[k]]
    if any(_is_wide(rows[k]) and _heads_all(rows[k], kinds) for k in possible):
        possible = [k for k in possible if _is_wide(rows[k]) or _is_sole_header(rows[k], given)]

    # A later row must do clearly better, since an agent may be called "id" or "proxy".
    def merit(k: int) -> tuple[int, ...]:
        cells = rows[k]
        return header_score(cells, given), _is_wide(cells), header_score(cells, (), Fit.RARE)

    return max(possible, key=merit)


def _is_wide(cells: Sequence[str]) -> bool:
    return sum(map(bool, cells)) > 1


def _is_sole_header(cells: Sequence[str], given: Collection[str]) -> bool:
    """One cell is a title, unless it is plainly a header."""
    return header_score(cells, given, Fit.USUAL) > 0


def _is_data(cells: Sequence[str], kinds: Mapping[int, Kind | None]) -> bool:
    """Whether the row has numbers, addresses and dates wherever the table has, and no words."""
    if not kinds or len(cells) <= max(kinds) or header_score(cells, (), Fit.RARE) > 1:
        return False
    return all(cells[k] and kind_of(cells[k]) is kind for k, kind in kinds.items())


def _heads_all(cells: Sequence[str], kinds: Mapping[int, Kind | None]) -> bool:
    over = [cells[k] if k < len(cells) else "" for k in kinds]
    return bool(over) and all(cell and kind_of(cell) is Kind.TEXT for cell in over)


def _labels_by_number(cells: Sequence[str]) -> bool:
    """Years over their columns, or the 0, 1, 2 that a data frame writes."""
    numbers = [cell for cell in cells if kind_of(cell) is not Kind.TEXT]
    are_years = all(len(cell) == 4 and "1900" < cell < "2100" for cell in numbers)
    return are_years or list(cells) == list(map(str, range(len(cells))))
