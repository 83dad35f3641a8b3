"""Sieve the shapes, and seat the agents in those that remain.

A delegator keeps only a part of the swings that it would have as a voter. It stays only if its
guru's accuracy makes up for that, so each agent has a least part that it could ever accept. Sort a
shape's places by the part that they keep, and the agents by the part that they need. Unless each
place satisfies the agent of the same rank, no seating of the shape is an equilibrium.
"""

from bisect import bisect_left
from collections.abc import Iterator

import numpy as np

from exactld.certificates.seating import Agents
from exactld.equilibria.engines.bulk.batches import Array, batches
from exactld.equilibria.engines.bulk.seats import Seats
from exactld.equilibria.engines.bulk.swings import Swings
from exactld.equilibria.engines.bulk.temptation import Temptation
from exactld.model.deadline import Deadline
from exactld.model.game import Game, Profile
from exactld.model.progress import advance
from exactld.model.utility import ranking

_WHOLE = 1 << 20  # parts are rounded up to so many steps, which can only spare a shape
_TOGETHER = 1024  # shapes that are seated at once


def live_equilibria(game: Game, shapes: int, deadline: Deadline) -> Iterator[Profile]:
    """`shapes` is their number, for the progress."""
    agents, temptation = Agents(game), Temptation(game)
    weights, quota = game.integer_form
    majority = -(-quota // weights[0])
    for depths in _sieved(game, majority, shapes, deadline):
        for profiles in Seats(agents, temptation, depths, majority).equilibria(deadline):
            yield from map(tuple, profiles.tolist())


def _sieved(game: Game, majority: int, total: int, deadline: Deadline) -> Iterator[Array]:
    needs = np.sort([_need(game, agent) for agent in range(len(game.names))])[:, None]
    waiting, tried = np.empty((len(needs), 0), np.int8), 0
    for depths in batches(len(needs)):
        deadline.remaining()
        advance("Trying forest shapes", tried := tried + depths.shape[1], total)
        here, voting = Swings(depths, majority).here_and_voting()
        kept = np.sort(-(-here * _WHOLE // voting), axis=0)
        waiting = np.hstack([waiting, depths[:, (kept >= needs).all(axis=0)]])
        while waiting.shape[1] >= _TOGETHER:
            yield waiting[:, :_TOGETHER]
            waiting = waiting[:, _TOGETHER:]
    if waiting.size:
        yield waiting


def _need(game: Game, agent: int) -> int:
    """The least part that the agent would accept, under the best guru that it can reach."""
    reached, rank = [agent], ranking(game)
    for v in reached:
        reached += [other for other in game.neighbors[v] if other not in reached]
    best = max(reached, key=game.accuracies.__getitem__)
    return bisect_left(range(_WHOLE), rank((_WHOLE, agent)), key=lambda part: rank((part, best)))
