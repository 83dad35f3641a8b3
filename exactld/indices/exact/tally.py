"""What a coalition counts for, which is all that tells one index from another.

It counts for a product, with one factor for each agent in it and another for each agent out of it.
"""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from math import lcm, log2, prod
from operator import mul

import gmpy2
from gmpy2 import fac, mpq, mpz, unpack

from exactld.indices.exact.counts import each_distinct
from exactld.indices.reduced import Reduced
from exactld.model.rules import FAIR

_MOST_BITS = 10**7  # of one index


class Tally(ABC):
    """An index is a numerator over `denominator`."""

    @property
    @abstractmethod
    def bits(self) -> float:
        """How much longer each agent makes a count."""

    @property
    def either(self) -> int:
        """The sum of an agent's two factors, which is the same for all."""
        return sum(self.coin(FAIR))

    @abstractmethod
    def coin(self, chance: mpq | None) -> tuple[int, int]:
        """An agent's factors when it is in, and when it is out. None is a fair coin."""

    @abstractmethod
    def numerators(self, swings: list[mpz]) -> list[mpz]:
        """From each member's swings, tallied over the other members."""

    @abstractmethod
    def denominator(self, count: int) -> mpz:
        """For so many members."""

    def short_denominator(self, count: int) -> mpz:
        """A divisor of `denominator` that is common to all indices too."""
        return self.denominator(count)

    @abstractmethod
    def by_size(self, members: Reduced) -> list[mpz]:
        """What a swing adds to a numerator if it joins 0, 1, ... others. All chances are equal."""

    @abstractmethod
    def mixture(self, members: Reduced) -> list[tuple[Sequence[mpq], mpq]]:
        """The index as a sum of chances of a swing: everybody's chance to join, and a factor."""

    def mixture_terms(self, count: int) -> int:
        return 1

    def coins(self, members: Reduced) -> list[tuple[int, int]]:
        return each_distinct(members.chances or [None] * len(members), self.coin)


@dataclass(frozen=True)
class ByChance(Tally):
    """The Banzhaf indices. The factors are the two chances, times their common denominator."""

    scale: int = 2

    @staticmethod
    def of(members: Reduced) -> "ByChance | None":
        """None if the numbers would be too long."""
        if members.chances is None:
            return FAIR_COINS
        scale = mpz(1)
        for denominator in {chance.denominator for chance in members.chances}:
            scale = gmpy2.lcm(scale, denominator)
            if scale.bit_length() * len(members) > _MOST_BITS:
                return None
        return ByChance(int(scale))

    @property
    def bits(self) -> float:
        return max(log2(self.scale), 1)

    def coin(self, chance: mpq | None) -> tuple[int, int]:
        if chance is None:
            return 1, 1
        present = int(chance * self.scale)
        return present, self.scale - present

    def numerators(self, swings: list[mpz]) -> list[mpz]:
        return swings

    def denominator(self, count: int) -> mpz:
        return mpz(self.scale) ** max(count - 1, 0)

    def by_size(self, members: Reduced) -> list[mpz]:
        (present, absent), others = map(mpz, self.coins(members)[0]), len(members) - 1
        return [present**k * absent ** (others - k) for k in range(others + 1)]

    def mixture(self, members: Reduced) -> list[tuple[Sequence[mpq], mpq]]:
        return [(members.chances or [FAIR] * len(members), mpq(1))]


FAIR_COINS = ByChance()


@dataclass(frozen=True)
class BySize(Tally):
    """Shapley-Shubik. An agent who is in has the factor 2^slot, which keeps the sizes apart."""

    slot: int

    @staticmethod
    def of(members: Reduced) -> "BySize":
        return BySize(len(members) + 1)

    @property
    def bits(self) -> float:
        return self.slot

    def coin(self, chance: mpq | None) -> tuple[int, int]:
        return 1 << self.slot, 1

    def numerators(self, swings: list[mpz]) -> list[mpz]:
        orderings = _pivotal_orderings(len(swings))
        return each_distinct(swings, lambda n: sum(map(mul, unpack(n, self.slot), orderings)))

    def denominator(self, count: int) -> mpz:
        return fac(count)

    def short_denominator(self, count: int) -> mpz:
        """Every k! (n-1-k)! / n! is a multiple of one over this."""
        return mpz(lcm(*range(1, count + 1)))

    def by_size(self, members: Reduced) -> list[mpz]:
        return _pivotal_orderings(len(members))

    def mixture(self, members: Reduced) -> list[tuple[Sequence[mpq], mpq]]:
        """The index is the integral, over p from 0 to 1, of a swing's chance if all have p (Owen).

        That is a polynomial of degree below n, so its values at p = 0, 1, ..., n - 1 give the
        integral exactly. Those are no true chances, which does not matter to the algebra.
        """
        count = len(members)
        return [([mpq(p)] * count, factor) for p, factor in enumerate(_quadrature(count))]

    def mixture_terms(self, count: int) -> int:
        return count


def _pivotal_orderings(count: int) -> list[mpz]:
    """A swing that joins k others is the pivot of k! (n-1-k)! of the n! orderings."""
    return [fac(k) * fac(count - 1 - k) for k in range(count)]


def _quadrature(count: int) -> list[mpq]:
    """The integral from 0 to 1 of each Lagrange polynomial on the nodes 0, 1, ..., count - 1."""
    from flint import fmpq_poly

    factors = [fmpq_poly([-node, 1]) for node in range(count)]
    vanishing = prod(factors, start=fmpq_poly([1]))
    bases = [vanishing // factor for factor in factors]
    integrals = [basis.integral()(1) / basis(node) for node, basis in enumerate(bases)]
    return [mpq(int(integral.p), int(integral.q)) for integral in integrals]
