"""Forest shapes in batches. A shape is a column with its places' depths, in preorder."""

from collections.abc import Iterator
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]

WIDTH = 4096  # so that a batch's polynomials stay in the cache


def batches(count: int) -> Iterator[Array]:
    """Every shape once, with its subtrees in the order that puts the deepest first.

    Any beginning of such a list of depths is one too (Nakano and Uno). A subtree may at most copy
    the sibling before it, which began `period` places earlier, and that bounds the next depth.

    >>> next(batches(3)).T.tolist()
    [[0, 0, 0], [0, 1, 0], [0, 1, 1], [0, 1, 2]]
    """

    def grown(depths: Array, period: Array) -> Iterator[Array]:
        length, shapes = len(depths), np.arange(depths.shape[1])
        if length == count:
            yield depths
            return
        deepest = np.where(period, depths[-period, shapes], depths[-1] + 1)
        source, depth = np.nonzero(np.arange(length + 1) <= deepest[:, None])
        for start in range(0, len(source), WIDTH):
            shape, new = source[start : start + WIDTH], depth[start : start + WIDTH]
            earlier = depths[:, shape]
            since_sibling = (earlier[::-1] == new).argmax(axis=0) + 1
            periods = np.where(new == deepest[shape], period[shape], since_sibling)
            yield from grown(np.vstack([earlier, new.astype(np.int8)]), periods)

    return grown(np.zeros((1, 1), np.int8), np.zeros(1, np.intp))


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
