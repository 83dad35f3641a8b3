"""Chances of being a swing among few agents with whole weights: the walk, on floats.

An index is the chance of winning with the agent less that of winning without. Each is a sum of
products of non-negative floats, so its relative error is at most its number of roundings.
"""

from dataclasses import replace
from math import exp

import numpy as np

from exactld.indices.bounds.floats import ROUNDING
from exactld.indices.bounds.intervals import Intervals
from exactld.indices.cost import Cost
from exactld.indices.polynomials.forward_backward import Walk, overlap
from exactld.indices.reduced import Reduced
from exactld.model.progress import advance

_ROUNDINGS_PER_STEP = 80  # most are in the chance itself, made from a logarithm above -50
_UNDERFLOW = 1e-290
_PER_CELL, _PER_MEMBER = 1e-8, 4e-5  # seconds


class FloatWalk:
    """Light trees go first, since a table is only as long as the weight passed so far."""

    def __init__(self, members: Reduced) -> None:
        gurus = [v for v, parent in enumerate(members.parents) if parent < 0]
        trees = [range(guru, guru + members.sizes[guru]) for guru in gurus]
        trees.sort(key=lambda tree: sum(members.weights[tree.start : tree.stop]))
        self._order = [v for tree in trees for v in tree]
        in_order = replace(members, sizes=[members.sizes[v] for v in self._order])
        weights = [members.weights[v] for v in self._order]
        self._walk = Walk(in_order, weights, sum(weights) - members.quota)
        seconds = _PER_CELL * min(self._walk.cells, 10**30) + _PER_MEMBER * len(members)
        self.cost = Cost(seconds, self._walk.memory())

    def enclose(self, log_join: float, log_stay: float) -> Intervals:
        """Every member joins with the same chance."""
        count = len(self._order)
        chances = np.empty((2, count))
        coins = [(exp(log_join), exp(log_stay))] * count
        for v, arriving, *winning in self._walk.visits(coins, np.float64, lambda _: None):
            advance("Bounding swings", count - 1 - v, count)
            chances[:, self._order[v]] = [np.vdot(*overlap(arriving, each)) for each in winning]
        with_agent, without = chances
        roundings = _ROUNDINGS_PER_STEP * (count + 1) + self._walk.shapes[-1][1]
        errors = 2 * roundings * ROUNDING * (with_agent + without) + _UNDERFLOW
        return Intervals.near(with_agent - without, errors, np.zeros(count))
