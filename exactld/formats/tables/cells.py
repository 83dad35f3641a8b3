"""What kind of values a column holds, judged by a sample of its cells."""

import re
from collections.abc import Sequence
from itertools import islice

from exactld.formats.tables.names import ADDRESS, NOBODY
from exactld.formats.tables.numerals import HEX, is_number

_SAMPLE = 200
_DRESSED = re.compile(r"[$€£¥]?\s?\d[\d\s,.']{0,60}(?:[$€£¥kKmMB]|(?<=\s)[A-Za-z]{2,8})?")


def sample(cells: Sequence[str]) -> list[str]:
    """The first cells that say something."""
    return list(islice((cell for cell in cells if cell and not NOBODY.fullmatch(cell)), _SAMPLE))


def holds_numbers(cells: Sequence[str]) -> bool:
    some = sample(cells)
    return 2 * sum(map(is_number, some)) > len(some)


def holds_amounts(cells: Sequence[str]) -> bool:
    """Numbers, also if they are written as `$5`, `1.2M`, `5 UNI` or `0x1f`."""
    some = sample(cells)
    amounts = [c for c in some if is_number(c) or _DRESSED.fullmatch(c) or HEX.fullmatch(c)]
    return 2 * len(amounts) > len(some)


def holds_addresses(cells: Sequence[str]) -> bool:
    some = sample(cells)
    return 2 * sum(1 for cell in some if ADDRESS.fullmatch(cell)) > len(some)


def holds_names(cells: Sequence[str], names: Sequence[str]) -> bool:
    return 2 * shared(cells, names) > len(set(map(_loose, sample(cells))))


def shared(cells: Sequence[str], names: Sequence[str]) -> int:
    """How many different values in a sample of the cells are among the names."""
    return len(set(map(_loose, sample(cells))).intersection(map(_loose, names)))


def _loose(cell: str) -> str:
    return cell.lower().removesuffix(".0")
