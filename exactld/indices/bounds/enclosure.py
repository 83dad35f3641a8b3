"""Proven intervals for indices, and for the shares that follow from them."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from gmpy2 import mpfr, mpq

from exactld.indices.exact.counts import each_distinct
from exactld.model.numbers import rounded


class Interval(NamedTuple):
    lower: mpfr
    upper: mpfr


NOTHING = Interval(mpfr(0), mpfr(0))


@dataclass(frozen=True)
class Enclosures:
    """An interval for each member's index, and one for the sum of all indices."""

    powers: list[Interval]
    total: Interval

    @staticmethod
    def around(powers: list[mpq]) -> "Enclosures":
        """Exact values, rounded outward."""
        values = [*powers, sum(powers)]
        with rounded("down", 64):
            lowers = [mpfr(value) for value in values]
        with rounded("up", 64):
            *intervals, total = map(Interval, lowers, [mpfr(value) for value in values])
        return Enclosures(intervals, total)

    def widths(self) -> tuple[mpfr, mpfr]:
        """How wide the widest index is, and how wide the widest share."""
        up = rounded("up")
        powers, shares = (
            max(each_distinct(intervals, lambda bounds: up.sub(bounds.upper, bounds.lower)))
            for intervals in (self.powers, self.shares)
        )
        return powers, shares

    @cached_property
    def shares(self) -> list[Interval]:
        """Own power over the sum of powers, and never more than 1."""
        down, up = rounded("down", 64), rounded("up", 64)

        def share(power: Interval) -> Interval:
            lower = down.div(power.lower, self.total.upper)
            if power.upper >= self.total.lower:
                return Interval(lower, mpfr(1))
            return Interval(lower, up.div(power.upper, self.total.lower))

        return each_distinct(self.powers, share)
