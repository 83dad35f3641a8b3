"""What a coalition counts for, which is all that tells one index from another."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import log2
from operator import mul

from gmpy2 import fac, lcm, mpq, mpz, unpack

from exactld.indices.exact.counts import each_distinct
from exactld.indices.reduced import Reduced

_MOST_BITS = 10**7  # of one index


@dataclass(frozen=True, slots=True)
class Tally:
    """A coalition counts for a product, with one factor for each agent in it or out of it.

    With fair coins every factor is 1. With support the factors are the two chances, times their
    common denominator `scale`. For Shapley-Shubik an agent who is in has the factor 2^slot, so
    that one integer keeps the coalitions of each size apart.
    """

    scale: int = 2
    slot: int = 0

    @staticmethod
    def by_chance(members: Reduced) -> "Tally | None":
        """The tally of the Banzhaf indices, or None if its numbers would be too long."""
        if members.chances is None:
            return FAIR_COINS
        scale = mpz(1)
        for denominator in {chance.denominator for chance in members.chances}:
            scale = lcm(scale, denominator)
            if scale.bit_length() * len(members) > _MOST_BITS:
                return None
        return Tally(scale=int(scale))

    @staticmethod
    def by_size(members: Reduced) -> "Tally":
        """The tally of the Shapley-Shubik index."""
        return Tally(slot=len(members) + 1)

    @property
    def bits(self) -> float:
        """How much longer each agent makes a count."""
        return self.slot or max(log2(self.scale), 1)

    def coin(self, chance: mpq | None) -> tuple[int, int]:
        """An agent's factors when it is in, and when it is out."""
        if chance is None:
            return 1 << self.slot, 1
        present = int(chance * self.scale)
        return present, self.scale - present

    def coins(self, members: Reduced) -> list[tuple[int, int]]:
        return each_distinct(members.chances or [None] * len(members), self.coin)

    def numerators(self, swings: list[mpz]) -> list[mpz]:
        """From each member's swings, tallied over the others, to its index times `denominator`."""
        if not self.slot:
            return swings
        orderings = pivotal_orderings(len(swings))

        def weighed(packed: mpz) -> mpz:
            by_size = unpack(packed, self.slot)
            return sum(map(mul, by_size, orderings))

        return each_distinct(swings, weighed)

    def denominator(self, count: int) -> mpz:
        return fac(count) if self.slot else mpz(self.scale) ** max(count - 1, 0)

    def indices(self, numerators: Sequence[mpz]) -> list[mpq]:
        denominator = self.denominator(len(numerators))
        return each_distinct(numerators, lambda numerator: mpq(numerator, denominator))


FAIR_COINS = Tally()


def pivotal_orderings(count: int) -> list[mpz]:
    """A swing that joins k others is the pivot of k! (n-1-k)! of the n! orderings."""
    return [fac(k) * fac(count - 1 - k) for k in range(count)]
