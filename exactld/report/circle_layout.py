"""An order of a network's nodes around a circle that keeps its edges short."""

from collections.abc import Collection, Sequence
from itertools import combinations
from math import sqrt

_ROUNDS = 6


def seats(neighbors: Sequence[Collection[int]]) -> list[int]:
    """Each node's place on the circle. It depends on the network alone.

    >>> places = seats([[2], [3], [1], [0]])  # a ring
    >>> sorted(abs(places[u] - places[v]) for u, v in [(0, 2), (2, 1), (1, 3), (3, 0)])
    [1, 1, 1, 3]
    """
    count = len(neighbors)
    linked = [set(others) for others in neighbors]
    for node, others in enumerate(neighbors):
        for other in others:
            linked[other].add(node)
    places = _depth_first(linked)

    def length(*nodes: int) -> float:
        gaps = (abs(places[node] - places[other]) for node in nodes for other in linked[node])
        return sum(sqrt(min(gap, count - gap)) for gap in gaps)

    for _ in range(_ROUNDS):
        for u, v in combinations(range(count), 2):
            before = length(u, v)
            places[u], places[v] = places[v], places[u]
            if length(u, v) > before - 1e-9:
                places[u], places[v] = places[v], places[u]
    return places


def _depth_first(linked: Sequence[set[int]]) -> list[int]:
    place: dict[int, int] = {}
    waiting = list(reversed(range(len(linked))))
    while waiting:
        if (node := waiting.pop()) not in place:
            place[node] = len(place)
            waiting += sorted(linked[node], reverse=True)
    return [place[node] for node in range(len(linked))]
