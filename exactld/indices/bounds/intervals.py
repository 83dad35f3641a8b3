"""Proven intervals for many chances at once, kept as logarithms so that none underflows."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, reduce
from operator import and_
from typing import NamedTuple

import numpy as np
from gmpy2 import mpfr, mpq

from exactld.indices.bounds.floats import LIBRARY, ROUNDING, Floats, Positions, log_add
from exactld.indices.exact.counts import each_distinct
from exactld.model.numbers import Rounding, rounded

_SLACK = 4 * LIBRARY  # covers a few operations and library calls between two outward steps
_DOWN, _UP = rounded("down", 64), rounded("up", 64)


class Interval(NamedTuple):
    lower: mpfr
    upper: mpfr


def down(logs: Floats) -> Floats:
    """Step below every number that these logarithms may have been rounded from."""
    return logs * (1 - _SLACK * np.sign(logs)) - _SLACK


def up(logs: Floats) -> Floats:
    """Step above every number that these logarithms may have been rounded from."""
    return logs * (1 + _SLACK * np.sign(logs)) + _SLACK


def logs_of(values: Sequence[mpq | mpfr], rounding: Rounding) -> Floats:
    """Logarithms of exact numbers, rounded one way."""
    wide, double = rounded(rounding), rounded(rounding, 53)
    return np.array(each_distinct(values, lambda value: float(double.log(wide.add(value, mpfr())))))


@dataclass(frozen=True, eq=False)
class Intervals:
    """The k-th chance lies between e^lower[k] and e^upper[k]. All arithmetic rounds outward."""

    lower: Floats
    upper: Floats

    @staticmethod
    def between(lowers: Sequence[mpq | mpfr], uppers: Sequence[mpq | mpfr]) -> "Intervals":
        return Intervals(logs_of(lowers, "down"), logs_of(uppers, "up"))

    @staticmethod
    def around(values: Sequence[mpq]) -> "Intervals":
        """Exact values. Only 0 and 1 stay exact."""
        return Intervals.between(values, values)

    @staticmethod
    def zeros(count: int) -> "Intervals":
        return Intervals(np.full(count, -np.inf), np.full(count, -np.inf))

    @staticmethod
    def unknown(count: int) -> "Intervals":
        return Intervals(np.full(count, -np.inf), np.zeros(count))

    @staticmethod
    def at_most(logs: Floats) -> "Intervals":
        """Chances of which only upper bounds are known."""
        return Intervals(np.full(len(logs), -np.inf), np.minimum(logs, 0))

    @staticmethod
    def from_logs(logs: Floats) -> "Intervals":
        """Chances whose logarithms were rounded."""
        return Intervals(down(logs), up(logs))

    @staticmethod
    def near(values: Floats, errors: Floats, log_scales: Floats) -> "Intervals":
        """Values known to within the errors, in units of e^log_scales."""
        with np.errstate(divide="ignore"):
            least, most = np.log(np.fmax(values - errors, 0)), np.log(values + errors)
        upper = np.fmin(up(up(most) + log_scales), 0)
        return Intervals(down(down(least) + log_scales), upper)

    @staticmethod
    def joined(parts: Sequence["Intervals"]) -> "Intervals":
        lowers, uppers = [part.lower for part in parts], [part.upper for part in parts]
        return Intervals(np.concatenate(lowers), np.concatenate(uppers))

    def __len__(self) -> int:
        return len(self.lower)

    def __getitem__(self, position: int) -> Interval:
        return Interval(_DOWN.exp(self.lower[position]), _UP.exp(self.upper[position]))

    def __iter__(self) -> Iterator[Interval]:
        lowers, uppers = map(_DOWN.exp, self.lower.tolist()), map(_UP.exp, self.upper.tolist())
        return map(Interval, lowers, uppers)

    def at(self, positions: Positions | Sequence[int] | slice) -> "Intervals":
        return Intervals(self.lower[positions], self.upper[positions])

    def replaced(self, positions: Positions | Sequence[int], others: "Intervals") -> "Intervals":
        lower, upper = self.lower.copy(), self.upper.copy()
        lower[positions], upper[positions] = others.lower, others.upper
        return Intervals(lower, upper)

    def __and__(self, other: "Intervals") -> "Intervals":
        """What two proofs about the same chances show together."""
        return Intervals(np.maximum(self.lower, other.lower), np.minimum(self.upper, other.upper))

    def __add__(self, other: "Intervals") -> "Intervals":
        upper = np.minimum(up(log_add(self.upper, other.upper)), 0)
        return Intervals(down(log_add(self.lower, other.lower)), upper)

    def __sub__(self, other: "Intervals") -> "Intervals":
        """A difference that is known not to be negative."""
        lower = down(_log_difference(self.lower, other.upper))
        return Intervals(lower, np.minimum(up(_log_difference(self.upper, other.lower)), 0))

    def __mul__(self, other: "Intervals") -> "Intervals":
        upper = np.minimum(up(self.upper + other.upper), 0)
        return Intervals(down(self.lower + other.lower), upper)

    def __truediv__(self, other: "Intervals") -> "Intervals":
        """A quotient that is known to be a chance. The divisor must be positive."""
        upper = np.minimum(up(self.upper - other.lower), 0)
        return Intervals(down(self.lower - other.upper), upper)

    def complement(self) -> "Intervals":
        """One minus each chance."""
        return Intervals(np.zeros(len(self)), np.zeros(len(self))) - self

    def has_lower_bounds(self) -> bool:
        return bool(np.isfinite(self.lower).any())

    def log_widths(self) -> Floats:
        return _log_difference(self.upper, self.lower)

    def widest(self) -> float:
        return float(np.exp(self.log_widths().max()))

    def relative_widths(self) -> Floats:
        """Each width over its lower end: 0 for an exact zero, and infinite for a possible one."""
        with np.errstate(invalid="ignore", over="ignore"):
            return np.fmax(np.expm1(self.upper - self.lower), 0)

    def sum(self) -> "Intervals":
        """The sum of all, which unlike a chance may pass 1."""
        lower, upper = (np.append(logs, -np.inf) for logs in (self.lower, self.upper))
        return Intervals(lower, upper)._sums_of_others().at([-1])

    def highest(self, count: int) -> Positions:
        """The positions of the highest upper ends, the highest first."""
        count = min(count, len(self))
        chosen = np.argpartition(-self.upper, count - 1)[:count]
        return chosen[np.argsort(-self.upper[chosen], kind="stable")]

    def shares(self) -> "Intervals":
        """Each chance over the sum of all: least where the others are largest."""
        others = self._sums_of_others()
        lower, upper = _log_share(self.lower, others.upper), _log_share(self.upper, others.lower)
        alone = np.isneginf(others.upper)
        return Intervals(np.where(alone, lower, down(lower)), np.minimum(up(upper), 0))

    def _sums_of_others(self) -> "Intervals":
        slack = 2 * len(self) * ROUNDING + 1000 * LIBRARY
        lower = down(_log_sums_of_others(self.lower, 0) - slack)
        return Intervals(lower, up(_log_sums_of_others(self.upper, 1e-299) + slack))


@dataclass(frozen=True, eq=False)
class Enclosure:
    """Bounds on all indices. Their `total` may be known better than they add up to."""

    powers: Intervals
    total: Intervals | None = None

    def __and__(self, other: "Enclosure") -> "Enclosure":
        totals = [each.total for each in (self, other) if each.total is not None]
        return Enclosure(self.powers & other.powers, reduce(and_, totals) if totals else None)

    @cached_property
    def shares(self) -> Intervals:
        shares = self.powers.shares()
        if self.total is None or not self.total.has_lower_bounds():
            return shares
        return shares & (self.powers / self.total)

    def relative_width_of_sum(self) -> float:
        total = self.powers.sum()
        return float((total if self.total is None else total & self.total).relative_widths()[0])


def _log_difference(a: Floats, b: Floats) -> Floats:
    with np.errstate(invalid="ignore", divide="ignore"):
        return a + np.log(-np.expm1(np.fmin(b - a, 0)))


def _log_share(own: Floats, others: Floats) -> Floats:
    with np.errstate(invalid="ignore"):
        return np.where(np.isneginf(own), -np.inf, -log_add(np.zeros(1), others - own))


def _log_sums_of_others(logs: Floats, underflow: float) -> Floats:
    """For each term the sum of all others, without subtracting. Tiny ones count as `underflow`."""
    if np.isneginf(largest := logs.max(initial=-np.inf)):
        return logs
    terms = np.where(logs - largest > -690, np.exp(logs - largest), underflow * np.isfinite(logs))
    before = np.concatenate([[0], np.cumsum(terms[:-1])])
    after = np.concatenate([np.cumsum(terms[:0:-1])[::-1], [0]])
    with np.errstate(divide="ignore"):
        sums: Floats = np.log(before + after) + largest
    return sums
