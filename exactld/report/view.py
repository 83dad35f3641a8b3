"""How one result appears in each output format."""

import csv
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from io import StringIO
from typing import Any, NamedTuple, TypeAlias

from gmpy2 import mpfr, mpq

from exactld.model.errors import printable
from exactld.model.notice import Worded, either, in_flags
from exactld.model.numbers import decimal_text, outward
from exactld.model.result import Result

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

    def are_words(self) -> list[bool]:
        return [column < self.words for column in range(len(self.headers))]


Block: TypeAlias = str | Table


class Hinted(Worded):
    """A sentence, and a hint on how to see more that a paper has no use for."""

    sentence: str


def hint(text: str, after: str = "") -> Hinted:
    hinted = Hinted(f"{after} {text}".lstrip())
    hinted.sentence = after
    return hinted


def some_of_the_rows(sentence: str) -> Hinted:
    more = either("--top N shows more; --format csv or json has all.", "to_pandas() has all.")
    return hint(more, after=sentence)


def for_print(blocks: Iterable[Block]) -> Iterator[Block]:
    """The blocks without hints and spacers."""
    return filter(
        None, (block.sentence if isinstance(block, Hinted) else block for block in blocks)
    )


class View(NamedTuple):
    """Each part is built only if its format is chosen."""

    blocks: Callable[[], Iterable[Block]]
    document: Callable[[], Mapping[str, Any]]
    records: Callable[[], Iterable[Mapping[str, Any]]]


def rows_shown(count: int, top: int | None = None) -> int:
    """Unless `top` is given: a table of up to 60 rows whole, and of a longer one the first 20."""
    return top or (count if count <= 60 else 20)


def first_rows(table: Table, top: int | None, noun: str) -> Iterator[Block]:
    """The table, cut to `top` rows if it has more."""
    yield table._replace(rows=table.rows[:top])
    if top and top < len(table.rows):
        yield some_of_the_rows(f"The first {top:,} of {len(table.rows):,} {noun}.")


def notice_texts(result: Result) -> list[str]:
    """For JSON, which the command line writes."""
    return list(map(in_flags, result.notices))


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


def csv_lines(records: Iterable[Mapping[str, Any]], *, on_terminal: bool = False) -> Iterator[str]:
    """CSV in which a spreadsheet finds no formula, and a terminal no control character."""
    buffer = StringIO()
    writer = csv.writer(buffer)  # ends rows with CRLF, and so quotes both characters in a name
    for count, record in enumerate(as_text(records)):
        values = list(record.values())
        for row in [values] if count else [list(record), values]:
            cells: Iterable[object] = map(_inert, row)
            if on_terminal:
                cells = (printable(cell) if isinstance(cell, str) else cell for cell in cells)
            writer.writerow(cells)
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
