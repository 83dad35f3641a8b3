"""The order of events in a log, by a column of numbers or dates."""

import re
from collections import Counter
from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import suppress
from datetime import UTC, datetime
from typing import Any

from exactld.formats.tables.faults import require_values
from exactld.formats.tables.headers import tells_time
from exactld.formats.tables.numerals import decimal_mark, is_number, read_numeral, usual_mark
from exactld.formats.tables.sheet import Sheet
from exactld.model.errors import InputError, quoted
from exactld.model.notice import Caution, Notice, option

_HEX = re.compile(r"0[xX][0-9a-fA-F]{1,64}")
_ISO_DATE = re.compile(r"\d{4}-\d\d-\d\d")
_NUMERIC_DATE = re.compile(r"(\d{1,2})([./-])(\d{1,2})\2(\d{4}|\d\d)\b")
_ZONE = re.compile(r"\s*\(?\+?(UTC|GMT)\)?$")
_DATES = ("%Y %m %d", "%b %d %Y", "%d %b %Y", "%B %d %Y", "%d %B %Y")
_TIMES = ("", " %H:%M", " %H:%M:%S", " %I:%M %p", " %I:%M:%S %p")


def moments(sheet: Sheet, columns: Sequence[int], decimal: str | None) -> list[tuple[Any, ...]]:
    """For each row, a key that sorts earlier events first."""
    for column in columns:
        require_values(sheet, column)
    return list(zip(*(_keys(sheet, column, decimal) for column in columns), strict=True))


def comparable(
    sheet: Sheet, column: int, bound: str, blanks: Collection[str], decimal: str | None
) -> tuple[dict[str, Any], Any]:
    """The column's values besides `blanks`, and a bound, as numbers or as dates."""
    cells, header = sheet.columns[column], quoted(sheet.label(column))
    keys = _keys_by_cell(sheet, column, decimal, blanks)
    first = next(iter(keys), "")
    if isinstance(keys.get(first), datetime):
        try:
            moment = _date(bound, _is_day_first([*cells, bound], header))
        except (ValueError, OverflowError):
            raise InputError(f"{header} holds dates; write one such as 2024-03-31.") from None
        if ":" in bound:
            return keys, moment
        return {cell: key.date() for cell, key in keys.items()}, moment.date()  # the whole day
    if _HEX.fullmatch(bound):
        return keys, int(bound, 0)
    if not is_number(bound) or first.endswith("%") > bound.endswith("%"):
        raise InputError(f"{header} holds numbers such as {quoted(first)}; write one like it.")
    return keys, read_numeral(
        bound, decimal_mark([bound]) or _mark(sheet, cells, decimal), "the bound"
    )


def _keys(sheet: Sheet, column: int, decimal: str | None) -> list[Any]:
    cells = sheet.columns[column]
    if all(map(str.isdecimal, cells)) and max(map(len, cells), default=0) < 100:
        return list(map(int, cells))
    return list(map(_keys_by_cell(sheet, column, decimal).__getitem__, cells))


def _keys_by_cell(
    sheet: Sheet, column: int, decimal: str | None, blanks: Collection[str] = ()
) -> dict[str, Any]:
    cells, header = sheet.columns[column], quoted(sheet.label(column))
    values = [cell for cell in dict.fromkeys(cells) if cell not in blanks]
    read = _reader(sheet, values, decimal, header)
    keys = {}
    for cell in values:
        try:
            keys[cell] = read(cell)
        except (ValueError, OverflowError):
            raise InputError(
                f"{sheet.place(cells.index(cell), column)}: {header} is {quoted(cell)}, which "
                "gives no order; write a number in every row, or a date such as 2024-03-31 18:00."
            ) from None
    return keys


def _mark(sheet: Sheet, cells: Sequence[str], decimal: str | None) -> str | None:
    return decimal or decimal_mark(cells) or usual_mark(sheet.delimiter, cells)


def _reader(
    sheet: Sheet, cells: Sequence[str], decimal: str | None, header: str
) -> Callable[[str], Any]:
    first = next(filter(None, cells), "")
    if _HEX.fullmatch(first):
        return lambda cell: int(cell, 0)
    if is_number(first) and not _NUMERIC_DATE.match(first):
        mark = _mark(sheet, cells, decimal)
        return lambda cell: read_numeral(cell, mark, header)
    day_first = _is_day_first(cells, header)
    return lambda cell: _date(cell, day_first)


def _is_day_first(cells: Sequence[str], header: str) -> bool:
    dates = [date for cell in cells if (date := _NUMERIC_DATE.match(cell))]
    day_first = any(date[2] == "." or int(date[1]) > 12 for date in dates)
    if dates and not day_first and not any(int(date[3]) > 12 for date in dates):
        raise InputError(
            f"in {header}, {quoted(dates[0][0])} may start with the day or the month; write "
            "the dates as 2024-03-31."
        )
    return day_first


def _date(cell: str, day_first: bool) -> datetime:
    text = _ZONE.sub("", cell[:100])
    if date := _NUMERIC_DATE.match(text):
        day, month = (date[1], date[3]) if day_first else (date[3], date[1])
        year = date[4] if len(date[4]) == 4 else f"20{date[4]}"
        text = f"{year}/{month}/{day}{text[date.end() :]}"
    with suppress(ValueError):
        moment = datetime.fromisoformat(text)
        return moment if moment.tzinfo else moment.replace(tzinfo=UTC)
    text = " ".join(re.split(r"[\s,/-]+", text))
    for pattern in (day + time for day in _DATES for time in _TIMES):
        with suppress(ValueError):
            return datetime.strptime(text, pattern).replace(tzinfo=UTC)
    raise ValueError(cell)


def disorder(sheet: Sheet, names: Sequence[str], spare: Sequence[int]) -> Iterator[Notice]:
    """A notice if, by a column that tells time, some agent's last row is not its latest."""
    counts = Counter(names)
    repeated = [row for row, name in enumerate(names) if counts[name] > 1]
    for column in spare:
        first = next(filter(None, sheet.columns[column]), "")
        if not (tells_time(sheet.headers[column]) or _ISO_DATE.match(first)):
            continue
        try:
            keys = _keys(sheet, column, None)
        except InputError:
            continue
        last = {names[row]: keys[row] for row in repeated}
        if any(keys[row] > last[names[row]] for row in repeated):
            label = sheet.label(column)
            how = "runs backwards" if keys == sorted(keys, reverse=True) else "is out of order"
            yield (
                Caution(
                    "unsorted-rows",
                    f"{quoted(label)} {how}, so an agent's last row is not always its latest. "
                    f"{option('order_by', label)} sorts the rows first.",
                )
            )
            return
