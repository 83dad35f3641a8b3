"""The swings of every place in a batch of shapes.

A polynomial counts coalitions by the weight that they accrue. It has a row for each weight below
the quota, and a column for each shape. One pass up multiplies the subtrees, and one pass down
gives each place its *context*: the coalitions outside its subtree that hold the whole chain above
it. Counting is modulo 2^16 for up to 16 agents, and else modulo 2^32. That is exact, because
whatever is halved or returned counts only a part of the 2^n coalitions.
"""

from collections.abc import Iterator

import numpy as np

from exactld.equilibria.engines.bulk.batches import Array, next_siblings, subtree_sizes
from exactld.equilibria.engines.bulk.weighting import Shapes


class Swings:
    def __init__(self, shapes: Shapes, quota: int) -> None:
        depths, self._weights = shapes
        self._count, width = depths.shape
        self._distinct = set(self._weights[:, 0].tolist())
        integer = np.uint16 if self._count <= 16 else np.uint32
        sizes = subtree_sizes(depths)
        self.sizes: Array = sizes.astype(integer)
        self._one = np.zeros((quota, width), integer)
        self._one[0] = 1
        # A *run* is a place's subtree with its later siblings'. One more column block is empty.
        self._runs = np.empty((quota, (self._count + 1) * width), integer)
        self._block = [slice(k * width, (k + 1) * width) for k in range(self._count + 1)]
        self._sibling = next_siblings(depths, sizes) * width + np.arange(width)

    def here_and_voting(self) -> tuple[Array, Array]:
        """Each place's swings where it is, and as a voter."""
        subtrees, later, everyone = self._upward()
        here, voting = np.empty((2, *self.sizes.shape), np.int64)
        for place, context in enumerate(self._downward(subtrees, later)):
            lifting = self._lifting(place, subtrees[place])
            broken_chain = (everyone - _times(context, subtrees[place])) >> self.sizes[place]
            here[place] = _paired(context, lifting)
            voting[place] = here[place] + _paired(broken_chain, lifting)
        return here, voting

    def beside_others(self) -> tuple[Array, Array, Array]:
        """The forest's polynomial, and at [place, t] its swings here and as a voter, if other
        trees accrue t.
        """
        subtrees, later, everyone = self._upward()
        here, voting = np.empty((2, self._count, *everyone.shape), everyone.dtype)
        for place, context in enumerate(self._downward(subtrees, later)):
            lifting = self._lifting(place, subtrees[place])[::-1]
            broken_chain = (everyone - _times(context, subtrees[place])) >> self.sizes[place]
            here[place] = _times(context, lifting)[::-1]
            voting[place] = here[place] + _times(broken_chain, lifting)[::-1]
        return everyone, here, voting

    def of_every_move(self) -> Array:
        """At [p, v] the swings of place p under place v, and at [p, p] those as a voter."""
        table = np.zeros((self._count, *self.sizes.shape), np.int32)
        for mover, subtree in enumerate(self._upward()[0]):
            lifting, size = self._lifting(mover, subtree), self.sizes[mover]
            subtrees, later, _ = self._upward(silent=mover)
            for target, context in enumerate(self._downward(subtrees, later)):
                absent = context << (self.sizes[target] - 1)
                present = (_times(context, subtrees[target]) - absent) >> size
                own = (mover <= target) & (target < mover + size)
                table[mover, target] = np.where(own, 0, _paired(present, lifting))
        places = np.arange(self._count)
        table[places, places] = self.here_and_voting()[1]
        return table

    def _upward(self, silent: int | None = None) -> tuple[list[Array], list[Array], Array]:
        """Each subtree, each place's later siblings, and the forest. `silent` accrues nobody."""
        runs, subtrees, later = self._runs, [], []
        runs[:, self._block[-1]] = self._one
        for place in reversed(range(self._count)):
            size = self.sizes[place]
            below = np.where(size > 1, runs[:, self._block[place + 1]], self._one)
            subtree = self._raised(below, place)
            subtree[0] += 1 << (size - 1)  # the coalitions without the place itself
            subtrees.append(self._one << size if place == silent else subtree)
            later.append(runs.take(self._sibling[place], axis=1))
            runs[:, self._block[place]] = _times(subtrees[-1], later[-1])
        return subtrees[::-1], later[::-1], runs[:, self._block[0]].copy()

    def _downward(self, subtrees: list[Array], later: list[Array]) -> Iterator[Array]:
        """Each place's context. The runs' array now holds the runs' contexts."""
        runs = self._runs
        runs[:, self._block[0]] = self._one
        for place in range(self._count):
            of_run, of_children = runs[:, self._block[place]], runs[:, self._block[place + 1]]
            context = _times(of_run, later[place])
            for row, counts in zip(runs, _times(of_run, subtrees[place]), strict=True):
                row[self._sibling[place]] = counts  # quicker than all rows at once
            np.copyto(of_children, self._raised(context, place), where=self.sizes[place] > 1)
            yield context

    def _raised(self, polynomial: Array, place: int) -> Array:
        """With the place's weight added to every coalition."""
        raised = np.zeros_like(polynomial)
        for weight in self._distinct:
            below_quota = polynomial[: len(polynomial) - weight]
            if len(self._distinct) == 1:
                raised[weight:] = below_quota
            else:
                raised[weight:] += below_quota * (self._weights[place] == weight).astype(
                    raised.dtype
                )
        return raised

    def _lifting(self, place: int, subtree: Array) -> Array:
        """Row t counts the coalitions of the subtree that lift the weight t to the quota."""
        lifting, heavier = np.empty_like(subtree), 1 << self.sizes[place]
        for weight, coalitions in enumerate(subtree):  # NumPy's cumsum is slow along this axis
            lifting[-1 - weight] = heavier = heavier - coalitions
        return lifting


def _paired(one: Array, other: Array) -> Array:
    """The sum of the products of equal rows."""
    total: Array = (one * other).sum(axis=0, dtype=one.dtype)
    return total


def _times(one: Array, other: Array) -> Array:
    product: Array = one[:1] * other
    for degree in range(1, len(one)):
        product[degree:] += one[degree] * other[:-degree]
    return product
