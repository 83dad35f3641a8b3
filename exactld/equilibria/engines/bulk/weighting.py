"""Shapes whose places have weights.

Each shape takes the agents' weights in every arrangement. Swapping twins would give the same
weighted shape again, so only the arrangement counts in which twins come heaviest first. With the
weights 1, 1 and 2, a guru with two delegators gives two: the heavy agent is the guru, or not.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np

from exactld.equilibria.engines.bulk import batches
from exactld.equilibria.engines.bulk.batches import Array, Beginnings, subtree_sizes, twins

_PAIRS = 1_000_000  # of a shape and an arrangement, looked at together


class Shapes(NamedTuple):
    """A column for each shape, and a row for each place."""

    depths: Array
    weights: Array


def weighted_batches(weights: Sequence[int], start: Beginnings | None = None) -> Iterator[Shapes]:
    """Every weighted shape that begins so, once.

    >>> sum(shapes.depths.shape[1] for shapes in weighted_batches([1, 1, 2]))
    9
    """
    arrangements, heaviest_first = _arranged(tuple(weights))
    count = arrangements.shape[1]
    for batch in batches.batches(len(weights), start):
        if count == 1:
            yield Shapes(batch, np.full(batch.shape, weights[0], np.int8))
            continue
        for depths in _split(batch, max(_PAIRS // count, 1)):
            wanted = np.ones((depths.shape[1], count), bool)
            for place, size, shapes in _neighboring_twins(depths):
                wanted[shapes] &= heaviest_first(place, size)
            for shape, arrangement in _split(np.array(np.nonzero(wanted)), batches.WIDTH):
                yield Shapes(depths.take(shape, axis=1), arrangements.take(arrangement, axis=1))


@lru_cache(maxsize=1)
def _arranged(weights: tuple[int, ...]) -> tuple[Array, Callable[[int, int], Array]]:
    arrangements = np.array(list(_arrangements(weights)), np.int8).T.copy()

    @cache
    def heaviest_first(place: int, size: int) -> Array:
        """The arrangements that put in order two twins of this size, from this place on."""
        second = place + size
        excess = arrangements[place:second] - arrangements[second : second + size]
        in_order: Array = excess[(excess != 0).argmax(axis=0), np.arange(excess.shape[1])] >= 0
        return in_order

    return arrangements, heaviest_first


def _arrangements(weights: Sequence[int]) -> Iterator[tuple[int, ...]]:
    if len(set(weights)) == 1:
        yield tuple(weights)
        return
    for first in set(weights):
        rest = list(weights)
        rest.remove(first)
        yield from ((first, *others) for others in _arrangements(rest))


def _neighboring_twins(depths: Array) -> Iterator[tuple[int, int, Array]]:
    """A place, a size, and the shapes in which a twin follows that place's subtree of that size."""
    count, sizes = len(depths), subtree_sizes(depths)
    first = twins(depths, sizes)
    for place in range(count):
        for size in range(1, (count - place) // 2 + 1):
            yield place, size, (sizes[place] == size) & (first[place + size] == first[place])


def _split(columns: Array, width: int) -> Iterator[Array]:
    return (columns[:, start : start + width] for start in range(0, columns.shape[1], width))
