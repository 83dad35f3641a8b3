"""Everybody's index and share, in the election's order."""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cached_property
from heapq import nlargest
from typing import Protocol, TypeAlias

from gmpy2 import mpfr, mpq, mpz

from exactld.indices import concentration

Bound: TypeAlias = mpq | mpfr
# The index and the share if they are exact, then the two ends of each.
Figures: TypeAlias = tuple[mpq | None, mpq | None, Bound, Bound, Bound, Bound]

_KEPT_BITS = 128


class Values(Protocol):
    def figures(self) -> Iterator[Figures]: ...

    def figures_of(self, agent: int) -> Figures: ...

    def gini(self) -> tuple[Bound, Bound]: ...

    def hhi(self) -> tuple[Bound, Bound]:
        """Bounds on the sum of the squared shares."""

    def top_ten(self) -> tuple[Bound, Bound]:
        """Bounds on the sum of the ten largest shares."""

    def strongest(self, count: int, held: Sequence[mpq]) -> list[int]:
        """The agents with the highest indices, or the highest upper bounds, in that order."""

    def highest_besides(self, agents: Sequence[int]) -> Bound:
        """The highest upper bound of any other agent, or 0."""


class ExactValues:
    """Counts of swings that become fractions only when asked: reducing them outlasts counting."""

    def __init__(self, numerators: list[mpz], denominator: mpz) -> None:
        self.numerators, self.denominator = numerators, denominator
        self._known: dict[mpz, Figures] = {}  # symmetric agents share one long number

    def figures(self) -> Iterator[Figures]:
        return map(self._figures, self.numerators)

    def figures_of(self, agent: int) -> Figures:
        return self._figures(self.numerators[agent])

    def gini(self) -> tuple[mpq, mpq]:
        value = concentration.gini(self.numerators)
        return value, value

    def hhi(self) -> tuple[mpq, mpq]:
        """Squaring the long numbers would outlast counting them, so their last digits are cut."""
        cut = max(self._total.bit_length() - _KEPT_BITS, 0)
        leading = Counter(numerator >> cut for numerator in self.numerators)
        lower, upper = (
            sum((digits + rounding) ** 2 * count for digits, count in leading.items())
            for rounding in (0, int(cut > 0))
        )
        return mpq(lower << 2 * cut, self._total**2), mpq(upper << 2 * cut, self._total**2)

    def top_ten(self) -> tuple[mpq, mpq]:
        share = mpq(sum(nlargest(concentration.TOP, self.numerators)), self._total)
        return share, share

    def strongest(self, count: int, held: Sequence[mpq]) -> list[int]:
        return nlargest(count, range(len(self.numerators)), key=self.numerators.__getitem__)

    def highest_besides(self, agents: Sequence[int]) -> mpq:
        left_out = set(agents)
        others = (n for agent, n in enumerate(self.numerators) if agent not in left_out)
        return mpq(max(others, default=0), self.denominator)

    def _figures(self, numerator: mpz) -> Figures:
        if (figures := self._known.get(numerator)) is None:
            power, share = mpq(numerator, self.denominator), mpq(numerator, self._total)
            figures = self._known[numerator] = power, share, power, power, share, share
        return figures

    @cached_property
    def _total(self) -> mpz:
        """If nobody ever swings, every share is 0."""
        return sum(self.numerators, mpz(0)) or mpz(1)
