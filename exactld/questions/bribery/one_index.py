"""One agent's DB, far quicker than everybody's.

Among the coalitions that hold the agent's chain, its swings are those that win with it, less those
that win without it. Go through the agents in preorder: one who stays out loses the weight and the
heads of its whole subtree, and a coalition wins if both losses stay within budget. The coalitions
with each pair of losses are counted in the slots of one big integer.

Let b delegate to a, beside c, with a quota of 2. The budget is 1. With a, the coalitions that lose
0 and 1 number 1 and 2; without a, the loss is 2 or more. So a swings in 3 of 4 coalitions.
"""

from collections.abc import Collection, Sequence

from gmpy2 import mpq, mpz

from exactld.model.election import Election
from exactld.model.forest import Forest
from exactld.model.numbers import common_denominator
from exactld.model.rules import FAIR


class OneIndex:
    """The counter for one agent, under the election's support and min_members."""

    def __init__(self, election: Election, agent: int) -> None:
        count = len(election.names)
        chances = election.support or [FAIR] * count
        self.agent, self.min_members = agent, election.min_members or 0
        self.scale = common_denominator(chances)
        self.joining = [int(chance * self.scale) for chance in chances]
        self.slot = count * int(self.scale - 1).bit_length() + 2  # the bits of one count
        self.row = self.slot * (count + 1 if self.min_members else 1)  # those of one loss of weight

    def seconds(self, budget: int) -> float:
        """A forecast of `between`, where the total weight passes the quota by `budget`."""
        each_bit = 1e-10 if self.scale == 2 else 2e-10
        return len(self.joining) * (2e-6 + self.row * float(min(budget, 2**60)) * each_bit)

    def between(
        self, forest: Forest, without: Sequence[int], within: Sequence[int], quota: int
    ) -> mpq:
        """The agent's DB, if both lists hold the true weights.

        The coalitions without the agent are weighed by `without`, and those with it by `within`.
        So weights rounded down in the first and up in the second give an upper bound, and the
        other way round a lower bound.
        """
        chain = set(forest.chain(self.agent))
        if not chain:
            return mpq(0)
        sizes = forest.held([1] * len(within))
        swings = self._winning(forest, sizes, within, quota, chain, joins=True)
        swings -= self._winning(forest, sizes, without, quota, chain, joins=False)
        return mpq(swings, self.scale ** (len(forest.order) - 1))

    def _winning(
        self,
        forest: Forest,
        sizes: Sequence[int],
        weights: Sequence[int],
        quota: int,
        chain: Collection[int],
        *,
        joins: bool,
    ) -> mpz:
        """The winners that hold the rest of the chain, each counted by the others' chances."""
        order, held, scale = forest.order, forest.held(weights), self.scale
        budget, spare_heads = sum(weights[v] for v in order) - quota, len(order) - self.min_members
        if budget < 0 or spare_heads < 0:
            return mpz(0)
        within_budget = _ones(self.row * (budget + 1))
        head = self.slot if self.min_members else 0

        def losing(v: int, counts: mpz, ways: int) -> mpz:
            if held[v] > budget:
                return mpz(0)
            lost = self.row * held[v] + head * sizes[v]
            if scale == 2 and ways == 1:  # then the factor is one more shift
                return (counts << lost + sizes[v] - 1) & within_budget
            return (counts * (ways * scale ** (sizes[v] - 1)) << lost) & within_budget

        counts, rank = mpz(1), 0
        bypasses: list[tuple[int, mpz]] = []  # where a subtree ends, and the counts without it
        while rank < len(order):
            v = order[rank]
            if v != self.agent:
                if v not in chain:
                    bypasses.append((rank + sizes[v], losing(v, counts, scale - self.joining[v])))
                if self.joining[v] != 1:
                    counts *= self.joining[v]
            elif not joins:
                counts = losing(v, counts, 1)
                rank += sizes[v] - 1
            rank += 1
            while bypasses and bypasses[-1][0] == rank:
                counts += bypasses.pop()[1]
        # As in casting out nines, these remainders add up the rows, and then the slots.
        by_heads = counts % _ones(self.row)
        return (by_heads & _ones(self.slot * (spare_heads + 1))) % _ones(self.slot)


def _ones(bits: int) -> mpz:
    return (mpz(1) << bits) - 1
