"""Sieve the shapes, and seat the agents in those that remain.

A delegator keeps only a part of the swings that it would have as a voter. It stays only if its
guru's accuracy makes up for that, so each agent has a least part that it could ever accept. Sort a
shape's places by the part that they keep, and the agents by the part that they need. Unless each
place satisfies the agent of the same rank, no seating of the shape is an equilibrium. Agents and
places of each weight are sorted apart.
"""

from bisect import bisect_left
from collections.abc import Iterator

import numpy as np

from exactld.certificates.seating import Agents
from exactld.equilibria.engines.bulk.batches import Array
from exactld.equilibria.engines.bulk.seats import Seats
from exactld.equilibria.engines.bulk.swings import Swings
from exactld.equilibria.engines.bulk.temptation import Temptation
from exactld.equilibria.engines.bulk.weighting import Shapes, weighted_batches
from exactld.model.deadline import Deadline
from exactld.model.game import Game, Profile
from exactld.model.progress import advance
from exactld.model.utility import ranking
from exactld.model.votes import Votes

_WHOLE = 1 << 20  # parts are rounded up to so many steps, which can only spare a shape
_TOGETHER = 4096  # shapes that are seated at once


def equilibria(game: Game, shapes: int | None, deadline: Deadline) -> Iterator[Profile]:
    """Those in which everyone has a guru. `shapes` is their number if known, for the progress."""
    agents, temptation, votes = Agents(game), Temptation(game), Votes.of(game)
    for batch in _sieved(game, votes, shapes, deadline):
        for profiles in Seats(agents, temptation, batch, votes).equilibria(deadline):
            yield from map(tuple, profiles.tolist())


def _sieved(game: Game, votes: Votes, total: int | None, deadline: Deadline) -> Iterator[Shapes]:
    needs = np.array([[_need(game, agent)] for agent in range(len(game.names))])
    needs = _sorted_by_weight(needs, np.array(votes.weights)[:, None])
    waiting, tried = np.empty((2, len(needs), 0), np.int8), 0
    for shapes in weighted_batches(votes.weights):
        deadline.remaining()
        advance("Trying forest shapes", tried := tried + shapes.depths.shape[1], total)
        here, voting = Swings(shapes, votes.quota).here_and_voting()
        kept = np.where(voting, -(-here * _WHOLE // np.maximum(voting, 1)), _WHOLE)
        possible = (_sorted_by_weight(kept, shapes.weights) >= needs).all(axis=0)
        waiting = np.dstack([waiting, np.array(shapes)[:, :, possible]])
        while waiting.shape[2] >= _TOGETHER:
            yield Shapes(*waiting[:, :, :_TOGETHER])
            waiting = waiting[:, :, _TOGETHER:]
    if waiting.size:
        yield Shapes(*waiting)


def _sorted_by_weight(parts: Array, weights: Array) -> Array:
    return np.sort((parts + 2 * _WHOLE * weights.astype(np.int32)).astype(np.int32), axis=0)


def _need(game: Game, agent: int) -> int:
    """The least part that the agent would accept, under the best guru that it can reach."""
    reached, rank = [agent], ranking(game)
    for v in reached:
        reached += [other for other in game.neighbors[v] if other not in reached]
    best = max(reached, key=game.accuracies.__getitem__)
    return bisect_left(range(_WHOLE), rank((_WHOLE, agent)), key=lambda part: rank((part, best)))
