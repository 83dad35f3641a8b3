"""Everybody's index and share, in the election's order."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from heapq import nlargest
from typing import Protocol, TypeAlias

from gmpy2 import mpfr, mpq, mpz

from exactld.indices import concentration

Bound: TypeAlias = mpq | mpfr
# The index and the share if they are exact, then the two ends of each.
Figures: TypeAlias = tuple[mpq | None, mpq | None, Bound, Bound, Bound, Bound]


class Values(Protocol):
    def figures(self) -> Iterator[Figures]: ...

    def figures_of(self, agent: int) -> Figures: ...

    def gini(self) -> tuple[Bound, Bound]: ...

    def strongest(self, count: int, held: Sequence[mpq]) -> list[int]:
        """The agents with the highest indices, or the highest upper bounds, in that order."""

    def highest_besides(self, agents: Sequence[int]) -> Bound:
        """The highest upper bound of any other agent, or 0."""


class ExactValues:
    """Counts of swings that become fractions only when asked: reducing them outlasts counting."""

    def __init__(self, numerators: list[mpz], denominator: mpz) -> None:
        self._numerators, self._denominator = numerators, denominator
        self._known: dict[mpz, Figures] = {}  # symmetric agents share one long number

    def figures(self) -> Iterator[Figures]:
        return map(self._figures, self._numerators)

    def figures_of(self, agent: int) -> Figures:
        return self._figures(self._numerators[agent])

    def gini(self) -> tuple[mpq, mpq]:
        value = concentration.gini(self._numerators)
        return value, value

    def strongest(self, count: int, held: Sequence[mpq]) -> list[int]:
        return nlargest(count, range(len(self._numerators)), key=self._numerators.__getitem__)

    def highest_besides(self, agents: Sequence[int]) -> mpq:
        left_out = set(agents)
        others = (n for agent, n in enumerate(self._numerators) if agent not in left_out)
        return mpq(max(others, default=0), self._denominator)

    def _figures(self, numerator: mpz) -> Figures:
        if (figures := self._known.get(numerator)) is None:
            power, share = mpq(numerator, self._denominator), mpq(numerator, self._total)
            figures = self._known[numerator] = power, share, power, power, share, share
        return figures

    @cached_property
    def _total(self) -> mpz:
        """If nobody ever swings, every share is 0."""
        return sum(self._numerators, mpz(0)) or mpz(1)
