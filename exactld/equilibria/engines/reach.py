"""Which games the search by shapes can take, and how much work they are."""

from functools import cache
from math import isqrt

from exactld.model.game import Game
from exactld.model.utility import ranking
from exactld.model.votes import Votes

MOST_AGENTS, MOST_GROWN = 24, 30  # two billion shapes, and a million million
_MOST_QUOTA, _MOST_ARRANGEMENTS = 100, 400_000
_GROWN_FROM = 15  # agents; with fewer, all shapes are sieved sooner
_MOST_CHOICES = 30_000_000  # in all the listed equilibria, which then take up to about 2 GB


def applies(game: Game) -> bool:
    if len(game.names) > MOST_AGENTS:
        return len(game.names) <= MOST_GROWN and is_grown(game)
    votes = Votes.of(game)
    return votes.quota <= _MOST_QUOTA and votes.arrangements() <= _MOST_ARRANGEMENTS


def has_equal_weights(game: Game) -> bool:
    return len(set(game.weights)) == 1


def is_grown(game: Game) -> bool:
    """Whether to grow the shapes that pass the sieve. That pays if few do.

    They are few if at most a third of the agents would be the first to delegate.
    """
    count, rank = len(game.names), ranking(game)
    if count < _GROWN_FROM or not game.alpha or not has_equal_weights(game):
        return False
    best = max(range(count), key=game.accuracies.__getitem__)
    offer = rank((Votes.of(game).quota - 1, best))
    return 3 * sum(rank((count - 1, agent)) < offer for agent in range(count)) <= count


def work(game: Game) -> int:
    """As a number of shapes that could be sieved in that time, for equal weights."""
    shapes = shape_count(len(game.names))
    return min(shapes, 200 * isqrt(shapes)) if is_grown(game) else shapes


def most_listed(game: Game) -> int:
    return _MOST_CHOICES // len(game.names)


@cache
def shape_count(agents: int) -> int:
    """The number of rooted forests, by the recurrence of OEIS A000081.

    >>> shape_count(12), shape_count(16)
    (12486, 634847)
    """
    total = sum(
        size * shape_count(size - 1) * shape_count(agents - used)
        for size in range(1, agents + 1)
        for used in range(size, agents + 1, size)
    )
    return total // agents if agents else 1
