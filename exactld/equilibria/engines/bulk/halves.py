"""Every forest of small trees, cut into a front and a back that can be listed apart.

Trees are numbered from the smallest, and a forest lists its trees from the highest number. Its
*front* ends with the first tree that brings it to `_FRONT` of all places, and the rest is its
*back*. So a front and a back make up a forest if the back's first tree is at most the front's last.
"""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from exactld.equilibria.engines.bulk.batches import Array

_FRONT = 0.4  # with this there are about as many fronts as backs
_NO_TREE = np.iinfo(np.int32).max


class Forests(NamedTuple):
    """A column of depths for each forest, and the numbers of its first and its last tree."""

    depths: Array
    first: Array
    last: Array

    def only(self, which: Array | slice) -> "Forests":
        return Forests(self.depths[:, which], self.first[which], self.last[which])


class Cut(NamedTuple):
    """The forests of so many places whose fronts have this size, and a last tree of that size."""

    places: int
    front: int
    last_tree: int
    largest_tree: int

    def fronts(self) -> Forests:
        return _fronts(self.front, self.last_tree, self.largest_tree)

    def backs(self) -> Forests:
        """Those whose trees are no larger than a front's last."""
        forests = _forests(self.places - self.front, self.largest_tree)
        last_number = _trees(self.last_tree, self.largest_tree).first[-1]
        return forests.only(slice(np.searchsorted(forests.first, last_number, side="right")))


def cuts(places: int, largest_tree: int) -> Iterator[Cut]:
    least = max(round(_FRONT * places), 1)
    for before in range(least):
        for last in range(least - before, min(before or places, places - before, largest_tree) + 1):
            yield Cut(places, before + last, last, largest_tree)


@lru_cache(maxsize=32)
def _trees(size: int, largest_tree: int) -> Forests:
    below = _forests(size - 1, largest_tree).depths
    start = _trees(size - 1, largest_tree).first[-1] + 1 if size > 1 else 0
    numbers = np.arange(start, start + below.shape[1], dtype=np.int32)
    return Forests(np.vstack([np.zeros(len(numbers), np.int8), below + 1]), numbers, numbers)


@lru_cache(maxsize=32)
def _forests(size: int, largest_tree: int) -> Forests:
    """In the order of their first trees."""
    if not size:
        return Forests(np.empty((0, 1), np.int8), np.array([-1]), np.array([_NO_TREE]))
    pieces = [
        _joined(_trees(first, largest_tree), _forests(size - first, largest_tree))
        for first in range(1, min(size, largest_tree) + 1)
    ]
    return Forests(*map(np.hstack, zip(*pieces, strict=True)))


@lru_cache(maxsize=1)
def _fronts(size: int, last_tree: int, largest_tree: int) -> Forests:
    return _joined(_forests(size - last_tree, largest_tree), _trees(last_tree, largest_tree))


def _joined(starts: Forests, ends: Forests) -> Forests:
    """Each start with each end that may follow it."""
    counts = np.searchsorted(ends.first, starts.last, side="right")
    start = np.repeat(np.arange(len(counts)), counts)
    end = np.arange(len(start)) - (np.cumsum(counts) - counts)[start]
    return Forests(
        np.vstack([starts.depths[:, start], ends.depths[:, end]]),
        np.maximum(starts.first[start], ends.first[end]).astype(np.int32),
        np.minimum(starts.last[start], ends.last[end]).astype(np.int32),
    )
