"""Everybody's bounds. A million of them stay in arrays until somebody asks for each."""

from collections.abc import Iterator, Sequence
from heapq import nlargest
from typing import NamedTuple

import numpy as np
from gmpy2 import mpfr, mpq

from exactld.indices.bounds.floats import LIBRARY, ROUNDING, Floats
from exactld.indices.bounds.intervals import Intervals
from exactld.indices.values import Figures

_TIE_DECIMALS = 9  # upper bounds whose logarithms agree this far are told apart by weight held


class BoundedValues(NamedTuple):
    powers: Intervals
    shares: Intervals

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

    def strongest(self, count: int, held: Sequence[mpq]) -> list[int]:
        uppers = self.powers.upper.round(_TIE_DECIMALS)
        last = uppers[self.powers.highest(count)[-1]]
        candidates = np.flatnonzero(uppers >= last).tolist()
        return nlargest(count, candidates, key=lambda agent: (uppers[agent], held[agent]))
