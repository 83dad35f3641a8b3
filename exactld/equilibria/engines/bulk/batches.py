"""Forest shapes in batches. A shape is a column with its places' depths, in preorder."""

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]

WIDTH = 4096  # so that a batch's polynomials stay in the cache


class Beginnings(NamedTuple):
    """The first depths of some shapes. Any beginning of a shape is one too (Nakano and Uno).

    A subtree may at most copy the sibling before it, which began `period` places earlier, and that
    bounds the next depth.
    """

    depths: Array = np.zeros((1, 1), np.int8)
    period: Array = np.zeros(1, np.intp)

    def continued(self, count: int) -> Iterator["Beginnings"]:
        depths, period = self
        length, shapes = len(depths), np.arange(depths.shape[1])
        if length == count:
            yield self
            return
        deepest = np.where(period, depths[-period, shapes], depths[-1] + 1)
        source, depth = np.nonzero(np.arange(length + 1) <= deepest[:, None])
        for start in range(0, len(source), WIDTH):
            shape, new = source[start : start + WIDTH], depth[start : start + WIDTH]
            earlier = depths[:, shape]
            since_sibling = (earlier[::-1] == new).argmax(axis=0) + 1
            periods = np.where(new == deepest[shape], period[shape], since_sibling)
            yield from Beginnings(np.vstack([earlier, new.astype(np.int8)]), periods).continued(
                count
            )


def batches(count: int, start: Beginnings | None = None) -> Iterator[Array]:
    """Every shape that begins so, once, with its subtrees in the order that puts the deepest first.

    >>> next(batches(3)).T.tolist()
    [[0, 0, 0], [0, 1, 0], [0, 1, 1], [0, 1, 2]]
    """
    return (whole.depths for whole in (start or Beginnings()).continued(count))


def subtree_sizes(depths: Array) -> Array:
    sizes, inside = np.ones(depths.shape, np.int32), np.ones(depths.shape, bool)
    for step in range(1, len(depths)):
        inside[:-step] &= depths[step:] > depths[:-step]
        sizes[:-step] += inside[:-step]
    return sizes


def next_siblings(depths: Array, sizes: Array) -> Array:
    """Each place's next sibling, or the number of places if it has none."""
    count = len(depths)
    after = np.arange(count)[:, None] + sizes
    follower = np.take_along_axis(depths, np.minimum(after, count - 1), axis=0)
    return np.where(follower == depths, after, count)


def parents_and_roots(depths: Array) -> tuple[Array, Array]:
    """A root is its own parent."""
    shapes = np.arange(depths.shape[1])
    latest, parents, roots = np.zeros((3, *depths.shape), np.intp)  # `latest` is by depth
    for place, depth in enumerate(depths):
        latest[depth, shapes] = place
        parents[place], roots[place] = latest[np.maximum(depth - 1, 0), shapes], latest[0]
    return parents, roots


def twins(depths: Array, sizes: Array, weights: Array | None = None) -> Array:
    """For each place, the first sibling that has the same subtree."""
    count, shapes = len(depths), np.arange(depths.shape[1])
    labels = depths if weights is None else weights.astype(np.int16) * count + depths
    first = np.repeat(np.arange(count + 1)[:, None], len(shapes), axis=1)
    for place, sibling in enumerate(next_siblings(depths, sizes)):
        steps = np.arange(count - place)[:, None]
        theirs = labels[np.minimum(sibling + steps, count - 1), shapes]
        alike = ((labels[place:] == theirs) | (steps >= sizes[place])).all(axis=0)
        alike &= sizes[np.minimum(sibling, count - 1), shapes] == sizes[place]
        first[sibling[alike], shapes[alike]] = first[place, alike]
    return first[:count]


def regrouped(batches: Iterable[Array]) -> Iterator[Array]:
    """The same columns, `WIDTH` at a time."""
    waiting: list[Array] = []
    count = 0
    for batch in batches:
        waiting.append(batch)
        if (count := count + batch.shape[-1]) >= WIDTH:
            joined, count = np.concatenate(waiting, axis=-1), count % WIDTH
            end = joined.shape[-1] - count
            yield from (joined[..., start : start + WIDTH] for start in range(0, end, WIDTH))
            waiting = [joined[..., end:]]
    if count:
        yield np.concatenate(waiting, axis=-1)
