"""Everybody's index and share, in the election's order."""

from collections.abc import Iterator, Sequence
from heapq import nlargest
from typing import NamedTuple, Protocol, TypeAlias

from gmpy2 import mpfr, mpq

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


class ExactValues(NamedTuple):
    powers: Sequence[mpq]
    shares: Sequence[mpq]

    def figures(self) -> Iterator[Figures]:
        return ((p, s, p, p, s, s) for p, s in zip(self.powers, self.shares, strict=True))

    def figures_of(self, agent: int) -> Figures:
        power, share = self.powers[agent], self.shares[agent]
        return power, share, power, power, share, share

    def gini(self) -> tuple[mpq, mpq]:
        value = concentration.gini(self.powers)
        return value, value

    def strongest(self, count: int, held: Sequence[mpq]) -> list[int]:
        return nlargest(count, range(len(self.powers)), key=self.powers.__getitem__)
