"""The product tree on exact integers. Its forecast is a rehearsal that tracks only sizes."""

from dataclasses import dataclass
from math import log2

from gmpy2 import mpq, mpz

from exactld.indices.cost import UNAFFORDABLE, Cost
from exactld.indices.exact.counts import each_distinct
from exactld.indices.exact.tally import Tally
from exactld.indices.polynomials import product_tree
from exactld.indices.polynomials.algebra import Algebra, Series
from exactld.indices.problem import Problem
from exactld.model.progress import listening

_LOADING = 0.05  # seconds, for FLINT
_PER_QUOTA = 0.015  # what a further quota adds, as a part of the run at the highest
_LONGEST = 2**40


def forecast(problem: Problem, limit: Cost) -> Cost:
    members = problem.members
    if members.quota > _LONGEST:
        return UNAFFORDABLE
    further = len(members.quotas) - 1
    slower, larger = 1 + _PER_QUOTA * further, 1.5 if further else 1
    once = Cost(limit.seconds / slower, limit.memory / larger)
    rehearsal = _Rehearsal(members.quota, problem.tally, once)
    try:
        with listening(None):
            product_tree.swings(problem.subtrees, rehearsal)
    except _OverLimitError:
        return UNAFFORDABLE
    return Cost(rehearsal.seconds * slower, rehearsal.memory * larger)


def count(problem: Problem) -> list[list[mpz]]:
    from exactld.indices.exact.integer_tree import IntegerAlgebra
    from exactld.indices.exact.tree_at_quotas import SeveralQuotas

    members, tally = problem.members, problem.tally
    algebra: IntegerAlgebra
    if len(members.quotas) == 1:
        algebra = IntegerAlgebra(members.quota, tally)
    else:
        algebra = SeveralQuotas(members, tally)
    swings = product_tree.swings(problem.subtrees, algebra)
    # The tree counts a swing with the member's own factor for being present.
    own = {id(n): present for n, (present, _) in zip(swings, tally.coins(members), strict=True)}
    each = each_distinct(
        swings, lambda n: algebra.by_quota(n // own[id(n)] if own[id(n)] > 1 else n)
    )
    return [tally.numerators(list(at_quota)) for at_quota in zip(*each, strict=True)]


class _OverLimitError(Exception):
    pass


@dataclass(slots=True)
class _Size:
    length: int
    bits: float

    def __len__(self) -> int:
        return self.length


class _Rehearsal(Algebra[_Size]):
    def __init__(self, quota: int, tally: Tally, limit: Cost) -> None:
        super().__init__(quota)
        self.bits_each, self.limit = tally.bits, limit
        self.seconds, self.memory = _LOADING, 0.0

    def constant(self, present: int, free: int) -> _Size:
        return _Size(1, (present + free) * self.bits_each)

    def coin(self, chance: mpq, free: int) -> tuple[_Size, _Size]:
        return self.constant(1, 0), self.constant(1, free)

    def cut(self, run: _Size, start: int, stop: int) -> _Size:
        return _Size(max(min(stop, run.length) - start, 0), run.bits)

    def convolve(self, a: _Size, b: _Size, start: int, stop: int) -> _Size:
        bits = a.bits + b.bits
        shorter = min(a.length, b.length)
        size = (a.length + b.length) * (bits / 8 + 24)
        words = (a.bits / 64 + 1) * (b.bits / 64 + 1)
        schoolbook = (stop - start) * shorter * (2e-8 + min(words * 1e-9, bits * 3e-9))
        fourier = size * log2(size) * 1.5e-9
        by_fourier = min(shorter, stop - start) > 8
        self._spend(fourier if by_fourier else schoolbook, size * (9 if by_fourier else 2))
        return _Size(stop - start, bits)

    def overlay(self, a: _Size, b: _Size, gap: int) -> _Size:
        length, bits = max(a.length, b.length + gap), max(a.bits, b.bits)
        size = length * 8 + (a.length * a.bits + b.length * b.bits) / 8
        self._spend(size * 1e-9, size * 3)
        return _Size(length, bits)

    def power(self, base: Series[_Size], exponent: int) -> Series[_Size]:
        low, run = base
        if run.length != 2 or not 1 < exponent <= 3 * self.quota:
            return super().power(base, exponent)
        # FLINT expands a binomial term by term.
        size = exponent * exponent * run.bits / 8
        self._spend(size * 2e-9, size * 1.5)
        return self._capped(low * exponent, _Size(exponent + 1, run.bits * exponent))

    def total(self, run: _Size) -> _Size:
        return _Size(1, run.bits)

    def number(self, run: _Size) -> int:
        return 0

    def _spend(self, seconds: float, memory: float) -> None:
        self.seconds += seconds + 5e-6
        self.memory = max(self.memory, memory)
        if self.seconds > self.limit.seconds or memory > self.limit.memory:
            raise _OverLimitError
