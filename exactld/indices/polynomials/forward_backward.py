"""Chances of winning a double majority on a forest, from one pass forward and one back.

Walk through the members in preorder. One who joins costs nothing, and the walk goes to the next.
One who stays out costs the heads and the weight of its whole subtree, and the walk skips that
subtree. A coalition wins if both losses stay within budget: what all hold, less the quota.

The forward pass gives, for each member, the chance of arriving there with each pair of losses.
The backward pass gives the chance of winning from there on. If a delegates to b and c votes, the
walk is b, a, c: b's absence skips a. So b's index is the chance of winning from a with no
loss, less that of winning from c having lost both a and b.

A table has a row for each loss of heads and a column for each loss of weight. Its entries may
be floats or residues. Only every so many forward tables are kept, and the rest are made again.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import accumulate
from math import isqrt
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

from exactld.indices.reduced import Reduced

if TYPE_CHECKING:
    from numpy.typing import NDArray

Table: TypeAlias = "NDArray[Any]"
Coins: TypeAlias = Sequence[tuple[Any, Any]]  # each member's chances of joining and of staying out

_ROOMY = 2e7  # so many cells are all kept


class Visit(NamedTuple):
    """The tables of one member, by the losses before it. Past its edges a table is 0."""

    member: int
    arriving: Table
    winning_with: Table
    winning_without: Table


class Walk:
    """The walk for one election.

    Tables reach `margin` columns past the weight that can be lost. A `frugal` walk keeps few of
    them, as a large one always does.
    """

    def __init__(
        self,
        members: Reduced,
        weights: Sequence[int],
        budget: int,
        margin: int = 0,
        frugal: bool = False,
    ) -> None:
        self.ends = [v + size for v, size in enumerate(members.sizes)]
        self.heads = [0, *accumulate(members.heads or [0] * len(members))]
        self.weights = [0, *accumulate(weights)]
        most_heads = self.heads[-1] - members.min_members
        self.shapes = [
            (min(heads, most_heads) + 1, min(weight + margin, budget) + 1)
            for heads, weight in zip(self.heads, self.weights, strict=True)
        ]
        self.cells = sum(rows * columns for rows, columns in self.shapes)
        self.block = len(members) if self.cells < _ROOMY and not frugal else isqrt(len(members)) + 1

    def memory(self) -> int:
        """The bytes of one block's tables, and of those that wait at the end of a subtree."""
        waiting: list[int] = []
        most = 0
        for v, end in enumerate(self.ends):
            while waiting and waiting[-1] in (v, end):
                waiting.pop()
            waiting.append(end)
            most = max(most, len(waiting))
        rows, columns = self.shapes[-1]
        return 8 * rows * columns * (self.block + most * (len(self.ends) // self.block + 2) + 5)

    def visits(self, coins: Coins, kind: type, tidy: Callable[[Table], None]) -> Iterator[Visit]:
        """Visit the members from last to first. `tidy` follows each sum of two products."""
        import numpy as np

        count = len(self.ends)
        first_user = {end: v for v, end in reversed(list(enumerate(self.ends)))}
        winning: dict[int, Table] = {count: np.ones(self.shapes[count], kind)}
        for v, arriving in self._arrivals(coins, kind, tidy):
            (rows, columns), end = self.shapes[v], self.ends[v]
            with_it, without = winning[v + 1][:rows, :columns], self._after_loss(v, winning[end])
            yield Visit(v, arriving, with_it, without)
            winning[v] = with_it * coins[v][0]
            winning[v][: without.shape[0], : without.shape[1]] += without * coins[v][1]
            tidy(winning[v])
            for place in {v + 1, end}:
                if first_user.get(place, v) == v:
                    del winning[place]

    def _arrivals(
        self, coins: Coins, kind: type, tidy: Callable[[Table], None]
    ) -> Iterator[tuple[int, Table]]:
        import numpy as np

        def step(v: int, waiting: dict[int, Table]) -> Table:
            arriving, end = waiting.pop(v), self.ends[v]
            for place in {v + 1, end} - waiting.keys():
                waiting[place] = np.zeros(self.shapes[place], kind)
            waiting[v + 1][: arriving.shape[0], : arriving.shape[1]] += arriving * coins[v][0]
            lost = self._after_loss(v, waiting[end])
            lost += arriving[: lost.shape[0], : lost.shape[1]] * coins[v][1]
            for place in {v + 1, end}:
                tidy(waiting[place])
            return arriving

        count = len(self.ends)
        blocks = [range(v, min(v + self.block, count)) for v in range(0, count, self.block)]
        saved: list[dict[int, Table]] = [{0: np.zeros(self.shapes[0], kind)}]
        saved[0][0][0, 0] = 1
        for block in blocks[:-1]:
            saved.append({place: table.copy() for place, table in saved[-1].items()})
            for v in block:
                step(v, saved[-1])
        for block in reversed(blocks):
            waiting = saved.pop()
            tables = [(v, step(v, waiting)) for v in block]
            while tables:
                yield tables.pop()

    def _after_loss(self, v: int, table: Table) -> Table:
        """The part of the table past v's subtree that v's absence leads to."""
        (rows, columns), end = self.shapes[v], self.ends[v]
        heads, weight = self.heads[end] - self.heads[v], self.weights[end] - self.weights[v]
        return table[heads : heads + rows, weight : weight + columns]


def overlap(first: Table, second: Table) -> tuple[Table, Table]:
    """Both tables, cut to the cells that they share."""
    rows, columns = map(min, first.shape, second.shape)
    return first[:rows, :columns], second[:rows, :columns]
