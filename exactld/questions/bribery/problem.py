"""One bribery problem: the changes allowed, the worth of a profile, and the best found so far."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from math import gcd
from typing import NamedTuple, TypeAlias

from gmpy2 import mpq

from exactld.indices import methods
from exactld.indices.cost import LIMIT
from exactld.indices.power import Method, power
from exactld.indices.reduced import members_of
from exactld.model.election import Election
from exactld.model.forest import Forest
from exactld.questions.bribery import one_index

# The agents who change their choice, each with its new one.
Moves: TypeAlias = Mapping[int, int]

_SECONDS_EACH = 1.5  # past this, profiles are compared by proven bounds
_GRIDS = (2**11, 2**16)  # cells up to the quota, for a quick bound before a slow index


class Bounds(NamedTuple):
    lower: mpq
    upper: mpq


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
        self.plain = election.support is None and election.min_members is None
        weights, quota = election.integer_form
        unit = gcd(*weights)
        self.quota = -(-quota // unit)
        self.weights = [min(weight // unit, self.quota) for weight in weights]
        self.movable = [
            v
            for v, choice in enumerate(election.choices)
            if v != agent
            and choice is not None
            and (neighbors is None or any(to != choice for to in (v, *neighbors[v])))
        ]
        self.changes = min(changes, len(self.movable))
        self._method = self._choose_method()
        self.unsettled = False
        self.moves: Moves = {}
        self.start = self.best = self.score({})

    def options(self, mover: int) -> list[int]:
        """The choices to which an agent may change, voting first."""
        current = self.election.choices[mover]
        others = range(len(self.weights)) if self.neighbors is None else self.neighbors[mover]
        return [to for to in dict.fromkeys((mover, *others)) if to != current]

    def profile(self, moves: Mapping[int, int | None]) -> list[int | None]:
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

    def score(self, moves: Moves) -> Bounds:
        """The score after these moves, exact unless that is slow."""
        choices = self.profile(moves)
        if self._method is None:
            weights = self.weights
            lower = upper = one_index.between(
                Forest(choices), self.agent, weights, weights, self.quota
            )
        else:
            changed = replace(self.election, choices=tuple(choices))
            found = power(changed, method=self._method).agents[self.agent]
            lower, upper = mpq(found.lower), mpq(found.upper)
        return Bounds(-upper, -lower) if self.minimize else Bounds(lower, upper)

    def promising(self, moves: Moves) -> Bounds | None:
        """The score after these moves, or None if it is proved to be no better than the best."""
        count = len(self.weights)
        for cells in _GRIDS if self.plain else ():
            if self.quota > 8 * cells and one_index.seconds(count, cells) < 0.05:
                unit = -(-self.quota // cells)
                if self._at_most(Forest(self.profile(moves)), unit) <= self.best.lower:
                    return None
        score = self.score(moves)
        return score if score.upper > self.best.lower else None

    def offer(self, moves: Moves, score: Bounds | None) -> None:
        """Keep the moves if their score is proved to be the best so far."""
        if score is not None and score.lower > self.best.upper:
            self.moves, self.best = dict(moves), score
        elif score is not None and score.upper > self.best.lower:
            self.unsettled = True

    def _at_most(self, forest: Forest, unit: int) -> mpq:
        """A bound on the score from weights rounded to a coarse unit."""
        down = [weight // unit for weight in self.weights]
        up = [-(-weight // unit) for weight in self.weights]
        quota = -(-self.quota // unit)
        if self.minimize:
            return -max(one_index.between(forest, self.agent, up, down, quota), mpq(0))
        return one_index.between(forest, self.agent, down, up, quota)

    def _choose_method(self) -> Method | None:
        """How `power` is to score a profile. None stands for `one_index`."""
        alone = one_index.seconds(len(self.weights), self.quota)
        if self.plain and alone < 0.05:
            return None
        counting = methods.cheapest(
            members_of(self.election), LIMIT._replace(seconds=_SECONDS_EACH)
        )
        if self.plain and alone < (counting.cost.seconds if counting else _SECONDS_EACH):
            return None
        return "auto" if counting else "bounds"
