"""How one result appears in each output format."""

import csv
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from io import StringIO
from typing import Any, NamedTuple

from gmpy2 import mpfr, mpq

from exactld.model.errors import printable
from exactld.model.numbers import decimal_text, outward

_BOUND_DIGITS = 17
_STARTS_OF_A_FORMULA = frozenset("=+-@\t\r\n")


class Table(NamedTuple):
    """Cells of plain text. The first `words` columns hold names, and the others numbers.

    The `optional` columns give way, in this order, where the terminal is too narrow.
    """

    headers: Sequence[str]
    rows: Sequence[Sequence[str]]
    words: int = 1
    optional: Sequence[str] = ()


class View(NamedTuple):
    """Each part is built only if its format is chosen."""

    blocks: Callable[[], Iterable[str | Table]]
    document: Callable[[], Mapping[str, Any]]
    records: Callable[[], Iterable[Mapping[str, Any]]]


def rows_shown(count: int) -> int:
    """A table of up to 60 agents is shown whole, and of a longer one the first 20."""
    return count if count <= 60 else 20


def as_text(records: Iterable[Mapping[str, Any]]) -> Iterator[dict[str, Any]]:
    """Write the numbers out: exact ones whole, and bounds rounded outward."""
    # Symmetric agents share one long number. Holding it keeps its id from being used again.
    written: dict[tuple[int, str], tuple[object, str]] = {}

    def text(key: str, value: Any) -> Any:
        if type(value) is mpfr:
            return _number_text(key, value)
        if type(value) is not mpq:
            return value
        if (known := written.get((id(value), key))) is None:
            if len(written) > 10_000:
                written.clear()
            known = written[id(value), key] = value, _number_text(key, value)
        return known[1]

    for record in records:
        yield {key: text(key, value) for key, value in record.items()}


def _number_text(key: str, value: mpq | mpfr) -> str:
    if (rounding := outward(key)) != "nearest":
        return decimal_text(value, _BOUND_DIGITS, rounding)
    return (
        decimal_text(value) if key in ("decimal", "estimate") or type(value) is mpfr else str(value)
    )


def csv_lines(records: Iterable[Mapping[str, Any]]) -> Iterator[str]:
    """CSV in which a spreadsheet finds no formula."""
    buffer = StringIO()
    writer = csv.writer(buffer)  # ends rows with CRLF, and so quotes both characters in a name
    for count, record in enumerate(as_text(records)):
        values = list(record.values())
        for row in [values] if count else [list(record), values]:
            writer.writerow(map(_inert, row))
            yield buffer.getvalue()[:-2] + "\n"
            buffer.seek(0)
            buffer.truncate()


def _inert(value: object) -> object:
    if isinstance(value, str) and value.lstrip(" ")[:1] in _STARTS_OF_A_FORMULA:
        return value if value[1:].isdecimal() and value[0] == "-" else "'" + value
    return str(value).lower() if isinstance(value, bool) else value


def shortened(name: str, longest: int = 24) -> str:
    """A long name by its two ends, which is how addresses are told apart."""
    name = printable(name if len(name) <= 200 else name[:100] + name[-100:])
    tail = (longest - 1) // 3
    return name if len(name) <= longest else f"{name[: longest - 1 - tail]}\u2026{name[-tail:]}"


def interval_text(lower: mpq | mpfr, upper: mpq | mpfr, digits: int) -> str:
    """One decimal if all its digits are certain, and else a range rounded outward."""
    if (text := decimal_text(lower, digits)) == decimal_text(upper, digits):
        return text
    return f"{decimal_text(lower, digits, 'down')} to {decimal_text(upper, digits, 'up')}"
