"""The swings of every place in a batch of shapes.

A polynomial counts coalitions by how many agents they accrue. It has a row for each number below
the quota, and a column for each shape. One pass up multiplies the subtrees, and one pass down
gives each place its *context*: the coalitions outside its subtree that hold the whole chain above
it. Counts are 32-bit integers, which is enough for 30 agents.
"""

from collections.abc import Iterator

import numpy as np

from exactld.equilibria.engines.bulk.batches import Array, next_siblings, subtree_sizes


class Swings:
    def __init__(self, depths: Array, majority: int) -> None:
        self._count, width = depths.shape
        self.sizes = subtree_sizes(depths)
        self._one = np.zeros((majority, width), np.int32)
        self._one[0] = 1
        # A *run* is a place's subtree with its later siblings'. One more column block is empty.
        self._runs = np.empty((majority, (self._count + 1) * width), np.int32)
        self._block = [slice(k * width, (k + 1) * width) for k in range(self._count + 1)]
        self._sibling = next_siblings(depths, self.sizes) * width + np.arange(width)

    def here_and_voting(self) -> tuple[Array, Array]:
        """Each place's swings where it is, and as a voter."""
        subtrees, later, everyone = self._upward()
        here, voting = np.empty((2, *self.sizes.shape), np.int64)
        for place, context in enumerate(self._downward(subtrees, later)):
            lifting = self._lifting(place, subtrees[place])
            broken_chain = (everyone - _times(context, subtrees[place])) >> self.sizes[place]
            here[place] = (context * lifting).sum(axis=0)
            voting[place] = here[place] + (broken_chain * lifting).sum(axis=0)
        return here, voting

    def of_every_move(self) -> Array:
        """At [p, v] the swings of place p under place v, and at [p, p] those as a voter."""
        table = np.zeros((self._count, *self.sizes.shape), np.int64)
        for mover, subtree in enumerate(self._upward()[0]):
            lifting, size = self._lifting(mover, subtree), self.sizes[mover]
            subtrees, later, everyone = self._upward(silent=mover)
            for target, context in enumerate(self._downward(subtrees, later)):
                present = _times(context[:-1], subtrees[target][1:]) >> size
                own = (mover <= target) & (target < mover + size)
                table[mover, target] = np.where(own, 0, (present * lifting[1:]).sum(axis=0))
            table[mover, mover] = ((everyone >> size) * lifting).sum(axis=0)
        return table

    def _upward(self, silent: int | None = None) -> tuple[list[Array], list[Array], Array]:
        """Each subtree, each place's later siblings, and the forest. `silent` accrues nobody."""
        runs, subtrees, later = self._runs, [], []
        runs[:, self._block[-1]] = self._one
        for place in reversed(range(self._count)):
            size = self.sizes[place]
            below = np.where(size > 1, runs[:, self._block[place + 1]], self._one)
            absent = 1 << (size - 1)
            subtrees.append(
                self._one << size if place == silent else np.vstack([absent, below[:-1]])
            )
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
            runs[:, self._sibling[place]] = _times(of_run, subtrees[place])
            np.copyto(of_children[1:], context[:-1], where=self.sizes[place] > 1)
            np.copyto(of_children[0], 0, where=self.sizes[place] > 1)
            yield context

    def _lifting(self, place: int, subtree: Array) -> Array:
        """Row t counts the coalitions of the subtree that lift t accrued agents to the quota."""
        lifting: Array = (1 << self.sizes[place]) - subtree.cumsum(axis=0, dtype=np.int32)
        return lifting[::-1]


def _times(one: Array, other: Array) -> Array:
    product: Array = one[:1] * other
    for degree in range(1, len(one)):
        product[degree:] += one[degree] * other[:-degree]
    return product
