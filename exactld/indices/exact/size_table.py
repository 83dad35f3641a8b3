"""Swings in a plain weighted vote, from a table of the coalitions by size and weight.

Row k counts the coalitions of k voters by their weight, below the quota. Adding a voter of
weight w adds each row, moved by w, to the next. For the weights 1, 1, 2 the rows are

    size 0: weight 0 once     size 1: weight 1 twice, 2 once     size 2: weight 2 once, 3 twice

One table serves all voters, since that step can be undone. Let L(k, t) count the coalitions of
size k that are lighter than t. Those that lack a voter of weight w number
L(k, t) - L(k - 1, t - w) + L(k - 2, t - 2w) - ...

Row k is kept only from the weight of the k lightest voters to that of the k heaviest so far, and
the lightest go first. Above a majority it is cheaper to count who stays out. Counts are split
into limbs with spare bits, so that NumPy adds a batch of voters before any carry.
"""

from bisect import bisect_left
from itertools import accumulate
from math import comb, lgamma, log
from typing import TYPE_CHECKING, Any, TypeAlias

from gmpy2 import mpz

from exactld.indices.cost import UNAFFORDABLE, Cost
from exactld.indices.exact.shift_add_on_words import limb_widths
from exactld.indices.problem import Problem
from exactld.indices.reduced import Reduced
from exactld.model.progress import advance

if TYPE_CHECKING:
    from numpy.typing import NDArray

_Array: TypeAlias = "NDArray[Any]"
_MOST_VOTERS = 4000  # a sum of one limb from each row must fit the 12 spare bits


def forecast(problem: Problem, limit: Cost) -> Cost:
    """One pass over every row for each voter."""
    if len(problem.members) > _MOST_VOTERS:
        return UNAFFORDABLE
    return min(table.cost() for table in _tables(problem.members))


def count(problem: Problem) -> list[list[mpz]]:
    members = problem.members
    voters, least = len(members), members.min_members
    table, worth = min(_tables(members), key=_Table.cost), problem.tally.by_size(members)
    coalitions = [comb(voters - 1, k) for k in range(voters)]
    by_weight = {}
    for weight, (with_it, without) in table.lighter().items():
        if table.of_absentees:  # a win is few enough absentees, who are light enough
            won_with, won_without = without[::-1], with_it[::-1]
        else:
            won_with, won_without = (
                [every - lost for every, lost in zip(coalitions, losing, strict=True)]
                for losing in (with_it, without)
            )
        by_weight[weight] = sum(
            worth[k] * (won_with[k] - (won_without[k] if k >= least else 0))
            for k in range(max(least - 1, 0), voters)
        )
    return [[by_weight[min(weight, table.limit)] for weight in members.weights]]


def _tables(members: Reduced) -> tuple["_Table", "_Table"]:
    weights, count = sorted(members.weights), len(members)
    spare_weight = sum(weights) - members.quota
    return (
        _Table(weights, members.quota, count, of_absentees=False),
        _Table(weights, spare_weight + 1, count - members.min_members, of_absentees=True),
    )


class _Table:
    """The coalitions of at most `largest` voters that are lighter than `limit`."""

    def __init__(self, weights: list[int], limit: int, largest: int, of_absentees: bool) -> None:
        weights = [min(weight, limit) for weight in weights]  # so that they fit a machine word
        self.weights, self.limit, self.of_absentees = weights, limit, of_absentees
        self.lightest = [0, *accumulate(weights)]  # the weight of the k lightest voters
        self.rows = min(bisect_left(self.lightest, limit), largest + 1)
        self.spare, self.width = limb_widths(limit)

    def band(self, size: int, voters: int) -> int:
        """How many weights row `size` spans once so many voters are in."""
        heaviest = self.lightest[voters] - self.lightest[voters - size]
        return min(heaviest + 1, self.limit) - self.lightest[size]

    def limbs(self, voters: int) -> int:
        """Enough for any count. The top limb needs no spare bits."""
        size = min(voters // 2, self.rows - 1)
        bits = (lgamma(voters + 1) - lgamma(size + 1) - lgamma(voters - size + 1)) / log(2)
        return max(int(bits + 2) - 62 + self.width - 1, 0) // self.width + 1

    def cost(self) -> Cost:
        if self.limit > 2**28:  # a carry must be shorter than a limb
            return UNAFFORDABLE
        count = len(self.weights)
        step = count // 20 + 1

        def words(voters: int) -> int:
            sizes = range(0, min(self.rows, voters + 1), step)
            return step * self.limbs(voters) * sum(self.band(k, voters) for k in sizes)

        added = step * sum(words(voters) for voters in range(step // 2, count, step))
        answers = len(set(self.weights)) * self.rows * self.limbs(count)
        seconds = (
            0.1
            + count * self.rows * (2e-6 + 5e-8 * self.limbs(count))
            + added * 1.3e-9
            + words(count) * 1e-8
        )
        seconds += answers * (self.rows * 6e-9 + 3e-7) + len(set(self.weights)) * count * 1e-6
        return Cost(seconds, 8 * words(count) + 100 * answers + 24 * self.limit)

    def lighter(self) -> dict[int, tuple[list[int], list[int]]]:
        """For a voter of each weight, the coalitions of the others by size that stay under the
        limit: with that voter's weight, and without it. Sizes past the last row have 0."""
        import numpy as np

        count, distinct = len(self.weights), sorted(set(self.weights))
        taken = np.outer(distinct, np.arange(1, self.rows + 1))
        signs = 1 - 2 * (np.arange(self.rows) % 2)
        sums = np.zeros((self.limbs(count), len(distinct), self.rows), np.int64)
        all_lighter = []
        for size, row in enumerate(self._filled()):
            np.cumsum(row, axis=1, out=row)
            self._carry(row)
            all_lighter.append(self._joined(row[:, -1:])[0])
            terms = self.rows - size
            places = self.limit - 1 - self.lightest[size] - taken[:, :terms]
            sums[:, :, size:] += row.take(places, axis=1, mode="clip") * (
                (places >= 0) * signs[:terms]
            )
        found, padding = {}, [0] * count
        for weight, with_it in zip(distinct, self._joined(sums), strict=True):
            without = [a - b for a, b in zip(all_lighter, [0, *with_it], strict=False)]
            found[weight] = (with_it + padding)[:count], (without + padding)[:count]
        return found

    def _filled(self) -> list[_Array]:
        """Each row as an array of limbs by weight, from the row's lightest coalition on."""
        import numpy as np

        count, lightest = len(self.weights), self.lightest
        rows = [
            np.zeros((self.limbs(count), self.band(k, count)), np.int64) for k in range(self.rows)
        ]
        rows[0][0, 0] = limbs = 1
        for voter, weight in enumerate(self.weights):
            advance("Counting swings", voter, count)
            if voter % self.spare == 0:
                limbs = self.limbs(min(voter + self.spare, count))
                for size, row in enumerate(rows[: voter + 1]):
                    self._carry(row[:limbs, : self.band(size, voter)])
            for size in reversed(range(min(voter + 1, self.rows - 1))):
                start = lightest[size] + weight - lightest[size + 1]
                target = rows[size + 1][:limbs, start : start + self.band(size, voter)]
                target += rows[size][:limbs, : target.shape[1]]
        for row in rows:
            self._carry(row)
        return rows

    def _carry(self, row: _Array) -> None:
        """All limbs at once. That leaves each but the last a little over `width` bits at most."""
        high = row[:-1] >> self.width
        row[:-1] &= (1 << self.width) - 1
        row[1:] += high

    def _joined(self, limbs: _Array) -> Any:
        """Nested lists of whole numbers, from limbs along the first axis."""
        whole = limbs[-1].astype(object)
        for limb in limbs[-2::-1]:
            whole = (whole << self.width) + limb.astype(object)
        return whole.tolist()
