"""What a column holds, judged by a sample of its cells."""

import re
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from enum import Enum, auto
from functools import cached_property
from itertools import islice, pairwise
from math import isfinite

from exactld.formats.tables.names import ADDRESS, NOBODY
from exactld.formats.tables.numerals import HEX, decimal_mark, is_number, read_numeral
from exactld.model.errors import InputError

_SAMPLE = 200
_DRESSED = re.compile(r"[$€£¥]?\s?(\d[\d\s,.']{0,60})(?:[$€£¥kKmMB]|(?<=\s)[A-Za-z]{2,8})?")
_DATE = re.compile(r"\d{4}[-/]\d\d?[-/]\d\d?(?!\d).*|\d\d?([./-])\d\d?\1(?:\d{4}|\d\d)(?![\d.,]).*")
_LONG_CODE = re.compile(r"(?=.*\d)[A-Za-z0-9]{26,130}")  # base58, bech32, bare hex
_FLAGS = {"true", "false", "yes", "no"}
_UNIX_SECONDS = 1.2e9, 2e9  # the years 2008 to 2033


class Kind(Enum):
    NUMBER = auto()
    SHORT_HEX = auto()  # a name or an amount
    ADDRESS = auto()
    DATE = auto()
    FLAG = auto()
    TEXT = auto()


def kind_of(cell: str) -> Kind:
    """What a cell looks like.

    >>> [kind_of(cell).name for cell in ("$1,200", "2024-03-31", "0x" + "a" * 40, "Ann")]
    ['NUMBER', 'DATE', 'ADDRESS', 'TEXT']
    """
    if _DATE.fullmatch(cell[:100]):
        return Kind.DATE
    if is_number(cell) or _DRESSED.fullmatch(cell):
        return Kind.NUMBER
    if HEX.fullmatch(cell):
        return Kind.SHORT_HEX
    if ADDRESS.fullmatch(cell) or _LONG_CODE.fullmatch(cell[:200]):
        return Kind.ADDRESS
    return Kind.FLAG if cell.lower() in _FLAGS else Kind.TEXT


class Content:
    """Facts about one column. Each is worked out when it is first needed."""

    def __init__(self, cells: Sequence[str]) -> None:
        self.cells = cells

    @cached_property
    def sample(self) -> list[str]:
        """The first cells that say something."""
        filled = islice(filter(None, self.cells), 50 * _SAMPLE)
        return list(islice((cell for cell in filled if not NOBODY.fullmatch(cell)), _SAMPLE))

    @cached_property
    def kind(self) -> Kind | None:
        """The kind of most cells. A mixture is text, and an empty column has none."""
        for kind, count in Counter(map(kind_of, self.sample)).most_common(1):
            return kind if 2 * count > len(self.sample) else Kind.TEXT
        return None

    @cached_property
    def filled(self) -> int:
        return len(self.cells) - self.cells.count("")

    @cached_property
    def values(self) -> set[str]:
        return set(self.cells) - {""}

    @property
    def distinct(self) -> float:
        """The different values as a share of the filled cells."""
        return len(self.values) / max(self.filled, 1)

    def shared_with(self, names: "Content") -> int:
        """How many different values of the sample are among the names."""
        return len(set(map(_loose, self.sample)).intersection(map(_loose, names.cells)))

    def points_to(self, names: "Content") -> bool:
        """Whether most values are among the names, and some are another row's."""
        if names.kind is Kind.ADDRESS and self.kind is not Kind.ADDRESS:
            return False
        pairs = zip(self.cells, names.cells, strict=True)
        others = (cell for cell, own in pairs if cell and _loose(cell) != _loose(own))
        elsewhere = Content(list(islice(others, 50 * _SAMPLE)))
        return 2 * elsewhere.shared_with(names) > len(set(map(_loose, elsewhere.sample)))

    @cached_property
    def amounts(self) -> list[float | None]:
        """Roughly the numbers in rows from all over the table. They only help to pick a column."""
        cells = [*self.cells[:_SAMPLE], *self.cells[_SAMPLE :: len(self.cells) // _SAMPLE + 1]]
        mark = decimal_mark(cells) or "."
        return [_roughly(cell, mark) for cell in cells]

    @cached_property
    def _numbers(self) -> list[float]:
        return [amount for amount in self.amounts if amount is not None]

    @property
    def could_weigh(self) -> bool:
        """Whether these are amounts that differ, and no codes, times or flags."""
        numbers = self._numbers
        if not numbers or min(numbers) < 0 or set(numbers) <= {0, 1} or len(self.values) < 2:
            return False
        least, most = min(numbers), max(numbers)
        early, late = _UNIX_SECONDS
        are_times = any(early * unit < least and most < late * unit for unit in (1, 1000))
        are_codes = least > 1000 and most < 1.1 * least and all(map(float.is_integer, numbers))
        return not are_times and not (are_codes and len(numbers) > 4)

    @property
    def counts_rows(self) -> bool:
        """Whether the numbers run 1, 2, 3 or 0, 1, 2. A ranking may have ties."""
        numbers = self._numbers[:_SAMPLE]
        steps = [later - earlier for earlier, later in pairwise(numbers)]
        if not steps or numbers[0] not in (0, 1) or min(steps) < 0:
            return False
        return 4 * steps.count(1) > 3 * len(steps)

    @property
    def descends(self) -> bool:
        """Whether the table is sorted by this column, as a list of holders is by its weight."""
        return all(earlier >= later for earlier, later in pairwise(self._numbers))

    @property
    def is_small(self) -> bool:
        """Whether no number is over 1, as with chances and rates."""
        return max(self._numbers, default=0) <= 1

    @property
    def digits(self) -> int:
        """The most significant digits that a cell of the sample has."""
        return max((len(re.sub(r"\D", "", cell).lstrip("0")) for cell in self.sample), default=0)

    def is_proportional_to(self, other: "Content") -> bool:
        """Whether the two give one amount in two units, such as tokens and per cent."""
        both = zip(self.amounts, other.amounts, strict=True)
        pairs = [(one, two) for one, two in both if one is not None and two is not None]
        if len(pairs) < 2 or not all(largest := max(pairs)):
            return False
        slack = self._rounding / largest[0] + other._rounding / largest[1]
        shares = ((one / largest[0], two / largest[1]) for one, two in pairs)
        return all(abs(one - two) <= slack + 1e-6 for one, two in shares)

    @property
    def _rounding(self) -> float:
        """The last place written. Small whole numbers, such as seats, are taken as exact."""
        mark = decimal_mark(self.sample) or "."
        places = max((len(c.partition(mark)[2].rstrip(" %")) for c in self.sample), default=0)
        if any(cell.endswith("%") for cell in self.sample):
            places += 2
        return 0 if not places and max(self._numbers) < 10_000 else 0.1**places


def _roughly(cell: str, mark: str) -> float | None:
    if HEX.fullmatch(cell):
        return float(int(cell, 16))
    if not is_number(cell) and (dressed := _DRESSED.fullmatch(cell)):
        cell = dressed[1].strip()
    with suppress(InputError, OverflowError):
        if is_number(cell) and isfinite(amount := float(read_numeral(cell, mark, ""))):
            return amount
    return None


def _loose(cell: str) -> str:
    return cell.lower().removesuffix(".0")
