"""Bounds for many voters: the product tree on wide floats."""

from math import sqrt

import numpy as np
from gmpy2 import mpfr, mul_2exp

from exactld.indices.bounds import tilted_convolution, wide_floats
from exactld.indices.bounds.goal import Goal
from exactld.indices.bounds.intervals import Enclosure, Intervals
from exactld.indices.bounds.wide_floats import Wide
from exactld.indices.cost import UNAFFORDABLE, Cost, announce_if_long
from exactld.indices.exact.counts import each_distinct
from exactld.indices.polynomials import product_tree
from exactld.indices.polynomials.algebra import Algebra
from exactld.indices.problem import Problem
from exactld.model.numbers import rounded


class FloatAlgebra(Algebra[Wide]):
    """Keeps the leading 53 bits of each count, and track of the error."""

    def __init__(self, quota: int) -> None:
        super().__init__(quota)
        self.roundings = 0  # the most that any answer went through
        self._one = np.ones(1)

    def constant(self, present: int, free: int) -> Wide:
        return Wide(self._one, free, 0, 0)

    def cut(self, run: Wide, start: int, stop: int) -> Wide:
        return run.cut(start, stop)

    def convolve(self, a: Wide, b: Wide, start: int, stop: int) -> Wide:
        run, factor = (b, a) if a.values is self._one else (a, b)
        if factor.values is self._one and stop - start == len(run):
            shifted = run.exponent + factor.exponent
            if not isinstance(shifted, int):
                shifted[run.values == 0] = wide_floats.NO_EXPONENT
            return Wide(run.values, shifted, run.bits, run.roundings)
        return tilted_convolution.convolve(a, b, start, stop)

    def overlay(self, a: Wide, b: Wide, gap: int) -> Wide:
        return wide_floats.overlay(a, b, gap)

    def total(self, run: Wide) -> Wide:
        return wide_floats.total(run)

    def number(self, run: Wide) -> mpfr:
        assert isinstance(run.exponent, int)  # a single coefficient is always flat
        self.roundings = max(self.roundings, run.roundings)
        value = mpfr(float(run.values[0]))
        return mul_2exp(value, run.exponent) if run.exponent >= 0 else value / 2**-run.exponent


def forecast(problem: Problem, goal: Goal) -> Cost:
    """Each coefficient is a sum over a few dozen standard deviations of accrued weight."""
    members = problem.members
    span = sum(members.weights)
    if span > 10**7:
        return UNAFFORDABLE
    spread = sqrt(sum(weight * weight for weight in members.weights))
    delegates = len(set(members.parents))
    return Cost(span * (2e-6 + 8e-10 * min(span, 20 * spread)) + 6e-5 * delegates, 400 * span)


def enclose(problem: Problem, goal: Goal) -> Enclosure:
    """Every member's DB within one relative error."""
    announce_if_long("Bounding the indices", forecast(problem, goal))
    members = problem.members
    algebra = FloatAlgebra(members.quota)
    with rounded("nearest"):
        counts = product_tree.swings(problem.subtrees, algebra)
    # One more rounding covers the sums that the tree made in 128 bits.
    with rounded("down"):
        shrink = 1 - mpfr(algebra.roundings + 1) / 2**53
    coalitions = mul_2exp(mpfr(1), len(members) - 1)
    down, up = rounded("down", 64), rounded("up", 64)
    low, high = down.div(shrink, coalitions), up.div(up.div(1, shrink), coalitions)
    lowers = each_distinct(counts, lambda count: down.mul(count, low))
    uppers = each_distinct(counts, lambda count: min(up.mul(count, high), mpfr(1)))
    return Enclosure(Intervals.between(lowers, uppers))
