"""Bounds for token weights: round them to a grid, and bound what the rounding can change.

On the grid a coalition surely wins, surely loses, or is *in doubt*. Scoring these 1, 0 and 1/2
gives each index to within the chance of doubt, which shrinks with the grid. docs/methods.md has
the argument.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from math import isqrt
from typing import TypeAlias

import gmpy2
import numpy as np
from gmpy2 import mpfr, mpq

from exactld.indices.bounds.enclosure import NOTHING, Enclosures, Interval
from exactld.indices.bounds.wide_floats import Floats
from exactld.indices.cost import Cost
from exactld.indices.reduced import Reduced
from exactld.model.numbers import rounded
from exactld.model.progress import advance

_BUDGET = Cost(25, 1.5e9)  # for one grid
_SURE = 30  # the rounding errors pass their margin with a chance below 2^-30

# The chances of arriving at each later position of the preorder with each accrued total.
_Front: TypeAlias = dict[int, Floats]


def enclose(members: Reduced, tolerance: mpq) -> Enclosures:
    """Refine the grid until every interval is within `tolerance`, or the budget is spent."""
    order = _light_first(members)
    cells, wanted = 2048, min(max(tolerance, mpq(1, 10**12)), 1)
    while True:
        grid, finest = _Grid.of(members, order, cells), cells >= members.quota
        while cells > 64 and not grid.cost().within(_BUDGET):
            cells, finest = cells * 3 // 4, True
            grid = _Grid.of(members, order, cells)
        found = grid.enclose(order)
        if finest or (widest := max(found.widths())) <= wanted:
            return found
        cells = int(cells * min(max(1.2 * widest / wanted, 1.5), 16))


def _light_first(members: Reduced) -> list[int]:
    """A preorder that keeps the accrued totals small for as long as it can."""
    held = list(members.weights)
    delegators: dict[int, list[int]] = {}
    for v in reversed(range(len(members))):
        delegators.setdefault(members.parents[v], []).append(v)
        if members.parents[v] >= 0:
            held[members.parents[v]] += held[v]
    order, stack = [], [-1]
    while stack:
        order.append(stack.pop())
        stack += sorted(delegators.get(order[-1], ()), key=held.__getitem__, reverse=True)
    return order[1:]


@dataclass(frozen=True)
class _Grid:
    """Totals below `doubtful` lose and totals from `winning` up win, but for a chance `risk`."""

    weights: list[int]
    sizes: list[int]
    doubtful: int
    winning: int
    risk: float

    @staticmethod
    def of(members: Reduced, order: list[int], cells: int) -> "_Grid":
        unit = max(members.quota // cells, 1)
        weights = [(2 * weight + unit) // (2 * unit) for weight in members.weights]
        errors = [true - near * unit for true, near in zip(members.weights, weights, strict=True)]
        least, most, risk = _margins(members, errors)
        return _Grid(
            [weights[v] for v in order],
            [members.sizes[v] for v in order],
            max(-((most - members.quota) // unit), 0),
            max(-((least - members.quota) // unit), 1),
            risk,
        )

    def cost(self) -> Cost:
        reach = np.minimum(np.cumsum(self.weights) + 1, self.winning + 1)
        block = self._block()
        stored = reach[-block:].sum() + 2 * reach[::block].sum() + 12 * reach[-1]
        return Cost(1.2e-8 * float(reach.sum()), 8 * float(stored))

    def noise(self) -> float:
        """The most that floating point adds to any figure here, all of which lie in [-1, 1]."""
        return 2.0**-50 * (4 * len(self.weights) + self.winning + 8)

    def enclose(self, order: list[int]) -> Enclosures:
        estimates, doubt = self._estimates()
        down, up = rounded("down", 64), rounded("up", 64)
        powers = [NOTHING] * len(order)
        with rounded("up"):
            noise = mpfr(self.noise())
            doubt += noise
            error = doubt + 2 * self.risk + noise
            # Errors are shared: summed over n agents they grow like the root of n.
            shared = (
                _tail(doubt, len(order)) + 2 * _tail(self.risk, len(order)) + noise * len(order)
            )
            most = sum(map(mpfr, estimates)) + shared
        for v, estimate in zip(order, estimates, strict=True):
            lower, upper = down.sub(estimate, error), up.add(estimate, error)
            powers[v] = Interval(max(lower, mpfr(0)), min(upper, mpfr(1)))
        with rounded("down"):
            least = max(sum(map(mpfr, estimates)) - shared, sum(p.lower for p in powers))
        with rounded("up"):
            return Enclosures(powers, Interval(least, min(most, sum(p.upper for p in powers))))

    def _block(self) -> int:
        return isqrt(len(self.weights)) + 1

    def _forward(self, front: _Front, positions: range) -> Iterator[Floats]:
        """Step through the preorder, yielding the chances on arrival at each position."""
        for v in positions:
            advance("Bounding indices", v, len(self.weights))
            chances = front.pop(v)
            yield chances
            half, weight, skip = chances * 0.5, self.weights[v], v + self.sizes[v]
            front[skip] = self._added(front.get(skip), half, 0)
            front[v + 1] = self._added(front.get(v + 1), half, weight)

    def _added(self, chances: Floats | None, more: Floats, shift: int) -> Floats:
        """The sum, with `more` moved up by `shift`. Sure wins drop out: nobody swings them."""
        more = more[: max(self.winning - shift, 0)]
        if chances is None:
            if not shift:
                return more
            chances = more[:0]
        added = np.zeros(max(len(chances), shift + len(more) if len(more) else 0))
        added[: len(chances)] = chances
        added[shift : shift + len(more)] += more
        return added

    def _estimates(self) -> tuple[list[float], float]:
        """Each position's index under the soft score, and the chance of doubt.

        The pass back recomputes one block of forward steps at a time, to bound memory.
        """
        count, block = len(self.weights), self._block()
        blocks = [range(start, min(start + block, count)) for start in range(0, count, block)]
        front, checkpoints = {0: np.ones(1)}, []
        for positions in blocks:
            checkpoints.append(dict(front))
            for _ in self._forward(front, positions):
                pass
        doubt = float(front[count][self.doubtful : self.winning].sum())

        # losses[v][t]: one less the expected score from position v on, with t accrued so far.
        losses = {count: np.where(np.arange(self.winning) < self.doubtful, 1.0, 0.5)}
        first_asker = {v + size: v for v, size in reversed(list(enumerate(self.sizes)))}
        reach = np.cumsum([1, *self.weights]).tolist()
        estimates = [0.0] * count
        for positions in reversed(blocks):
            arrivals = list(self._forward(checkpoints.pop(), positions))
            for v in reversed(positions):
                chances, skip = arrivals.pop(), v + self.sizes[v]
                absent = losses[skip][: reach[v]]
                present = losses[v + 1][self.weights[v] :][: reach[v]]
                both = min(len(chances), len(present))
                lost = np.dot(chances, absent[: len(chances)])
                estimates[v] = float(lost - np.dot(chances[:both], present[:both]))
                losses[v] = absent.copy()
                losses[v][: len(present)] += present
                losses[v] *= 0.5
                for later in {v + 1, skip}:
                    if first_asker.get(later, v) == v:
                        del losses[later]
        return estimates, doubt


def _margins(members: Reduced, errors: list[int]) -> tuple[int, int, float]:
    """The least and most rounding error that a coalition accrues, and the risk that it is more.

    Given who of the agents with delegators is present, the leaves are independent coins, and
    Hoeffding's inequality bounds how far their errors stray from the mean.
    """
    doubled = [2 * e if size > 1 else 0 for e, size in zip(errors, members.sizes, strict=True)]
    base = squares = 0
    for error, size, parent in zip(errors, members.sizes, members.parents, strict=True):
        if size == 1:
            squares += error * error
            if parent >= 0:
                doubled[parent] += error
            else:
                base += error
    # exp(-2 t^2 / squares) is below 2^-(SURE + 1) on each side, as ln(2) / 2 < 7 / 20.
    stray = isqrt(squares * (_SURE + 1) * 7 // 20 + 1) + 1
    likely = (
        (base + sum(min(e, 0) for e in doubled)) // 2 - stray,
        (base + sum(max(e, 0) for e in doubled) + 1) // 2 + stray,
    )
    certain = sum(min(e, 0) for e in errors), sum(max(e, 0) for e in errors)
    least, most = max(likely[0], certain[0]), min(likely[1], certain[1])
    return least, most, 0.0 if (least, most) == certain else 2.0**-_SURE


def _tail(chance: mpfr | float, coins: int) -> mpfr:
    """A bound on E[|sum of fair signs|; A] for any event A of at most this chance. Round up."""
    chance = min(mpfr(chance), mpfr(1))
    return chance * gmpy2.sqrt(2 * coins * gmpy2.log(2 / chance)) if chance else chance
