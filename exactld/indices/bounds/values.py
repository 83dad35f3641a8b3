"""Everybody's bounds. A million of them stay in arrays until somebody asks for each."""

from collections.abc import Iterator, Sequence
from heapq import nsmallest
from typing import NamedTuple

import numpy as np
from gmpy2 import mpfr, mpq

from exactld.indices.bounds.floats import LIBRARY, ROUNDING, Floats
from exactld.indices.bounds.intervals import Intervals
from exactld.indices.concentration import TOP
from exactld.indices.values import Figures

_TIE = 1e-9  # between logarithms


class BoundedValues(NamedTuple):
    powers: Intervals
    shares: Intervals

    @staticmethod
    def spread(powers: Intervals, agents: Sequence[int], count: int) -> "BoundedValues":
        """From the indices of these agents, where the others of `count` have none."""
        zeros = Intervals.zeros(count)
        return BoundedValues(
            zeros.replaced(agents, powers), zeros.replaced(agents, powers.shares())
        )

    def figures(self) -> Iterator[Figures]:
        for power, share in zip(self.powers, self.shares, strict=True):
            yield None, None, *power, *share

    def figures_of(self, agent: int) -> Figures:
        return None, None, *self.powers[agent], *self.shares[agent]

    def gini(self) -> tuple[mpfr, mpfr]:
        """The k-th smallest share lies between the k-th smallest lower and upper bounds."""
        lowers, uppers = np.sort(np.exp(self.shares.lower)), np.sort(np.exp(self.shares.upper))
        count = len(lowers)
        factors = (2 * np.arange(count) + 1 - count) / count

        def weighed(if_positive: Floats, if_negative: Floats) -> float:
            return float(factors @ np.where(factors > 0, if_positive, if_negative))

        slack = 2 * (count * ROUNDING + LIBRARY) * float(uppers.sum())
        least, most = weighed(lowers, uppers) - slack, weighed(uppers, lowers) + slack
        return mpfr(max(least, 0)), mpfr(min(most, 1))

    def hhi(self) -> tuple[mpfr, mpfr]:
        return _sum_between(np.exp(self.shares.lower) ** 2, np.exp(self.shares.upper) ** 2)

    def top_ten(self) -> tuple[mpfr, mpfr]:
        lowers, uppers = (np.sort(ends)[-TOP:] for ends in (self.shares.lower, self.shares.upper))
        return _sum_between(np.exp(lowers), np.exp(uppers))

    def strongest(self, count: int, held: Sequence[mpq]) -> list[int]:
        """Where upper bounds all but agree and the intervals overlap, weight held decides."""
        lowers, uppers = self.powers.lower, self.powers.upper
        last = uppers[self.powers.highest(count)[-1]]
        candidates = np.flatnonzero(uppers >= last - _TIE)
        ties: dict[int, int] = {}
        tie, floor = 0, np.inf
        for agent in candidates[np.argsort(-uppers[candidates], kind="stable")].tolist():
            if uppers[agent] < floor:
                tie, floor = tie + 1, uppers[agent] - _TIE
            ties[agent], floor = tie, max(floor, lowers[agent])
        return nsmallest(count, sorted(ties), key=lambda agent: (ties[agent], -held[agent]))

    def highest_besides(self, agents: Sequence[int]) -> mpfr:
        others = np.delete(np.arange(len(self.powers)), agents)
        if not len(others):
            return mpfr(0)
        return self.powers[int(others[self.powers.upper[others].argmax()])].upper


def _sum_between(lowers: Floats, uppers: Floats) -> tuple[mpfr, mpfr]:
    """Bounds on a sum that is at most 1, from bounds on its terms."""
    slack = 4 * (len(lowers) * ROUNDING + LIBRARY)
    return mpfr(float(lowers.sum()) * (1 - slack)), mpfr(min(float(uppers.sum()) * (1 + slack), 1))
