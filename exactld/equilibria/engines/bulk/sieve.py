"""The sieve: a quick test that most shapes fail, and every equilibrium's shape passes.

A delegator keeps only a part of the swings that it would have as a voter. It stays only if its
guru's accuracy makes up for that, so each agent has a least part that it could ever accept: its
*need*. Sort a shape's places by the part that they keep, and the agents by their need. Unless each
place satisfies the agent of the same rank, no seating of the shape is an equilibrium. Agents and
places of each weight are sorted apart.
"""

from bisect import bisect_left
from typing import NamedTuple

import numpy as np

from exactld.equilibria.engines.bulk.batches import Array
from exactld.equilibria.engines.bulk.swings import Swings
from exactld.equilibria.engines.bulk.weighting import Shapes
from exactld.model.game import Game
from exactld.model.utility import ranking
from exactld.model.votes import Votes

WHOLE = 1 << 20  # parts are rounded up to so many steps, which can only spare a shape


class Sieve(NamedTuple):
    """The agents' weights and needs, sorted by both."""

    weights: tuple[int, ...]
    needs: tuple[int, ...]
    quota: int

    @staticmethod
    def of(game: Game) -> "Sieve":
        votes = Votes.of(game)
        agents = sorted((weight, _need(game, agent)) for agent, weight in enumerate(votes.weights))
        weights, needs = zip(*agents, strict=True)
        return Sieve(weights, needs, votes.quota)

    def passes(self, shapes: Shapes) -> Array:
        """For each shape, whether it does."""
        here, voting = Swings(shapes, self.quota).here_and_voting()
        kept = np.where(voting, -(-here * WHOLE // np.maximum(voting, 1)), WHOLE)
        needs = _sorted_by_weight(np.array(self.needs)[:, None], np.array(self.weights)[:, None])
        return np.asarray((_sorted_by_weight(kept, shapes.weights) >= needs).all(axis=0))


def _sorted_by_weight(parts: Array, weights: Array) -> Array:
    return np.sort((parts + 2 * WHOLE * weights.astype(np.int32)).astype(np.int32), axis=0)


def _need(game: Game, agent: int) -> int:
    """The least part that the agent would accept, under the best guru that it can reach."""
    reached, rank = [agent], ranking(game)
    for v in reached:
        reached += [other for other in game.neighbors[v] if other not in reached]
    best = max(reached, key=game.accuracies.__getitem__)
    return bisect_left(range(WHOLE), rank((WHOLE, agent)), key=lambda part: rank((part, best)))
