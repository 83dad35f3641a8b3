"""One bribery problem: the changes allowed, the worth of a profile, and the best found so far."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple, TypeAlias

from gmpy2 import mpq

from exactld.indices import planner, problem
from exactld.indices.answers import Method
from exactld.indices.cost import LIMIT
from exactld.indices.power import power
from exactld.indices.reduced import members_of
from exactld.model.election import Election
from exactld.model.forest import Forest
from exactld.model.rules import FAIR
from exactld.model.votes import Votes
from exactld.questions.bribery.one_index import OneIndex

# The agents who change their choice, each with its new one.
Moves: TypeAlias = Mapping[int, int]
_Cut: TypeAlias = Mapping[int, int | None]  # the same, where None cuts a mover loose

_SECONDS_EACH = 1.5  # past this, profiles are compared by proven bounds
_QUICK = 0.05  # seconds for one profile
_GRIDS = (2**8, 2**12, 2**16)  # cells above the quota, for a quick bound before a slow index


class Bounds(NamedTuple):
    lower: mpq
    upper: mpq


class _Grid(NamedTuple):
    """The weights in a coarse unit, rounded each way, and the quota in that unit."""

    down: list[int]
    up: list[int]
    quota: int


class Problem:
    """A *score* is the agent's DB, or its negative if that is to be lowered. More is better.

    `neighbors` is None where a change may go to anyone. `unsettled` is set once bounds have
    failed to tell a profile from the best.
    """

    def __init__(
        self,
        election: Election,
        agent: int,
        changes: int,
        minimize: bool,
        neighbors: Sequence[Sequence[int]] | None,
    ) -> None:
        self.election, self.agent, self.minimize = election, agent, minimize
        self.neighbors = neighbors
        self.chances = election.support or (FAIR,) * len(election.names)
        self.weights, self.quota = Votes.of(election)
        self.movable = [
            v
            for v, choice in enumerate(election.choices)
            if v != agent
            and choice is not None
            and (neighbors is None or any(to != choice for to in (v, *neighbors[v])))
        ]
        self.changes = min(changes, len(self.movable))
        self._counter = OneIndex(election, agent)
        self._budget = sum(self.weights) - self.quota
        self._method = self._choose_method()
        self._grids = [
            self._grid(cells)
            for cells in _GRIDS
            if 8 * cells < self._budget
            and self._counter.seconds(cells + len(self.weights)) < _QUICK
        ]
        self.unsettled = False
        self.moves: Moves = {}
        self.start = self.best = self.score({})

    def options(self, mover: int) -> list[int]:
        """The choices to which an agent may change, voting first."""
        current = self.election.choices[mover]
        others = range(len(self.weights)) if self.neighbors is None else self.neighbors[mover]
        return [to for to in dict.fromkeys((mover, *others)) if to != current]

    def profile(self, moves: _Cut) -> list[int | None]:
        choices = list(self.election.choices)
        for mover, to in moves.items():
            choices[mover] = to
        return choices

    def allows(self, moves: Moves) -> bool:
        """Do the moves follow the network, and make no cycle?"""
        if self.neighbors is not None and not all(
            to == mover or to in self.neighbors[mover] for mover, to in moves.items()
        ):
            return False
        cycles = Forest(self.profile(moves)).cycles()
        return not any(agent in moves for cycle in cycles for agent in cycle)

    def score(self, moves: _Cut) -> Bounds:
        """The score after these moves, exact unless that is slow."""
        choices = self.profile(moves)
        if self._method is None:
            forest, weights = Forest(choices), self.weights
            lower = upper = self._counter.between(forest, weights, weights, self.quota)
        else:
            changed = replace(self.election, choices=tuple(choices))
            found = power(changed, method=self._method)[changed.names[self.agent]]
            lower, upper = mpq(found.lower), mpq(found.upper)
        return Bounds(-upper, -lower) if self.minimize else Bounds(lower, upper)

    def promising(self, moves: Moves) -> Bounds | None:
        """The score after these moves, or None if it is proved to be no better than the best."""
        if any(self._at_most(moves, grid) <= self.best.lower for grid in self._grids):
            return None
        score = self.score(moves)
        return score if score.upper > self.best.lower else None

    def rules_out(self, moves: _Cut, part: mpq | int = 1) -> bool:
        """Does a quick look prove that this part of the score is no better than the best?"""
        if not self._grids:
            return bool(part * self.score(moves).upper <= self.best.lower)
        return any(part * self._at_most(moves, g) <= self.best.lower for g in self._grids[:2])

    def offer(self, moves: Moves, score: Bounds | None) -> None:
        """Keep the moves if their score is proved to be the best so far."""
        if score is not None and score.lower > self.best.upper:
            self.moves, self.best = dict(moves), score
        elif score is not None and score.upper > self.best.lower:
            self.unsettled = True

    def _at_most(self, moves: _Cut, grid: _Grid) -> mpq:
        """A bound on the score from rounded weights."""
        forest = Forest(self.profile(moves))
        if self.minimize:
            return -max(self._counter.between(forest, grid.up, grid.down, grid.quota), mpq(0))
        return self._counter.between(forest, grid.down, grid.up, grid.quota)

    def _grid(self, cells: int) -> _Grid:
        unit = -(-self._budget // cells)
        down = [weight // unit for weight in self.weights]
        up = [-(-weight // unit) for weight in self.weights]
        return _Grid(down, up, -(-self.quota // unit))

    def _choose_method(self) -> Method | None:
        """How `power` is to score a profile. None stands for `OneIndex`."""
        alone = self._counter.seconds(self._budget)
        if alone < _QUICK:
            return None
        everybody = problem.Problem(members_of(self.election))
        counting = planner.counting_cost(everybody, LIMIT.at_most(_SECONDS_EACH))
        if alone < (counting.seconds if counting else _SECONDS_EACH):
            return None
        return "auto" if counting else "bounds"


def without(moves: Moves, mover: int) -> Moves:
    return {other: to for other, to in moves.items() if other != mover}
