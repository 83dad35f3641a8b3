"""Rounding a forest of light agents to a grid.

All amounts are in cells of the grid. The true accrued weight is the one on the grid, plus an
`offset`, plus an error. A part of that error is at most `slack`. The rest is a sum of one centred
term for each agent, whose range is that agent's *residual*.
"""

from collections.abc import Sequence
from math import log2, sqrt
from typing import NamedTuple

from exactld.indices.bounds.floats import ROUNDING
from exactld.indices.bounds.head_and_tail.walk import Coarsen, Join, Move, Trim, Walk

_FEW = 16  # so few agents gain nothing from finer cells
_FINEST = 6  # halvings of a cell
WINDOW = 7.2  # times the norm of the trees' weights: a sum leaves it once in 10^11


class Agents(NamedTuple):
    """All members, with their weights as parts of the tail's whole weight."""

    delegators: dict[int, list[int]]
    weights: list[float]
    held: list[float]
    chances: list[float]


class Layout:
    """The order of a forest's agents, whatever the grid. Light ones go first, as they keep the
    table short. So they can afford finer cells, which keeps their many errors small."""

    def __init__(self, agents: Agents, roots: Sequence[int]) -> None:
        self.agents = agents
        self.trees = [self._preorder(root) for root in sorted(roots, key=agents.held.__getitem__)]
        self.halvings: list[int] = []
        self.work = 0.0  # the tables' whole length, if the tail spans one cell
        may_refine = sum(map(len, self.trees)) > _FEW
        span = squares = 0.0
        for tree in self.trees:
            held = agents.held[tree[0]]
            self.halvings.append(
                min(int(-log2(min(span + held + 1e-9, 1)) / 3), _FINEST) * may_refine
            )
            for agent in tree:
                span += agents.weights[agent]
                self.work += span * 2 ** self.halvings[-1]
            squares += held**2
            span = min(span, WINDOW * sqrt(squares))
        self.span = span

    def _preorder(self, root: int) -> list[int]:
        order, stack = [], [root]
        while stack:
            order.append(agent := stack.pop())
            below = self.agents.delegators.get(agent, ())
            stack += sorted(below, key=self.agents.held.__getitem__, reverse=True)
        return order


class Tail:
    """The forest on a grid in which the whole tail spans so many `cells`."""

    def __init__(self, layout: Layout, cells: float) -> None:
        self._agents, self._moves = layout.agents, list[Move]()
        self.offset = self.slack = 0.0
        self.residuals: list[float] = []
        self._halvings = layout.halvings[0] if layout.trees else 0
        self._length, self._mean, self._squares = 1, 0.0, 0.0  # in the cells of the moment
        for tree, halvings in zip(layout.trees, layout.halvings, strict=True):
            self._coarsen_to(halvings)
            self._add(tree, cells)
            self._trim()
        self._coarsen_to(0)
        self.walk = Walk(self._moves)
        self.trimmed = 0.0  # at least the chance of a sum that was cut off
        if any(isinstance(move, Trim) for move in self._moves):
            rounding = 8 * ROUNDING * (len(self._moves) + self._length)
            self.trimmed = max(1 - float(self.walk.chances.sum()), 0) + rounding

    def _coarsen_to(self, halvings: int) -> None:
        """Merging two cells takes nothing or one of them off the sum."""
        while self._halvings > halvings:
            self._length, self._mean = (self._length + 1) // 2, self._mean / 2
            self._squares /= 4
            self._moves.append(Coarsen(self._length))
            self.offset += 0.5 ** (self._halvings + 1)
            self.slack += 0.5 ** (self._halvings + 1)
            self._halvings -= 1

    def _trim(self) -> None:
        """Cut off the sums that hardly ever happen, once they are a good part of the table."""
        half = WINDOW * sqrt(self._squares) / 2 + _FINEST
        start, stop = max(int(self._mean - half), 0), min(int(self._mean + half), self._length)
        if stop - start < 0.9 * self._length:
            self._length, self._mean = stop - start, self._mean - start
            self._moves.append(Trim(start, self._length))
            self.offset += start / 2**self._halvings

    def _add(self, tree: list[int], cells: float) -> None:
        """Round a tree. An agent's weight takes in the mean error of its delegators."""
        delegators, weights, _, chances = self._agents
        fineness = 2**self._halvings
        units: dict[int, int] = {}
        errors: dict[int, float] = {}
        moves: dict[int, int] = {}  # of each subtree; one that adds nothing needs none
        for agent in reversed(tree):
            below = delegators.get(agent, ())
            wanted = weights[agent] * cells + sum(errors[v] for v in below)
            units[agent] = max(round(wanted * fineness), 0)
            self.residuals.append(residual := wanted - units[agent] / fineness)
            errors[agent] = chances[agent] * residual
            moves[agent] = sum(moves[v] for v in below)
            moves[agent] += bool(moves[agent] or units[agent])
        self.offset += errors[tree[0]]
        accrued, before = {tree[0]: chances[tree[0]]}, self._length
        for agent in tree:
            accrued |= {v: accrued[agent] * chances[v] for v in delegators.get(agent, ())}
            if moves[agent]:
                self._length += units[agent]
                self._mean += accrued[agent] * units[agent]
                skip = len(self._moves) + moves[agent]
                self._moves.append(Join(agent, chances[agent], units[agent], skip, self._length))
        self._squares += (self._length - before) ** 2
