"""Exact coefficients for the product tree, from FLINT."""

from itertools import accumulate
from operator import mul

from flint import fmpz, fmpz_mat, fmpz_poly
from gmpy2 import mpq, mpz

from exactld.indices.exact.tally import FAIR_COINS, Tally
from exactld.indices.polynomials.algebra import Algebra, Series


class IntegerAlgebra(Algebra[fmpz_poly]):
    """Each coalition counts for what the tally says."""

    def __init__(self, quota: int, tally: Tally = FAIR_COINS) -> None:
        super().__init__(quota)
        self.tally = tally
        self.presence, self.either = fmpz(tally.coin(None)[0]), fmpz(tally.either)

    def constant(self, present: int, free: int) -> fmpz_poly:
        return fmpz_poly([self.presence**present * self.either**free])

    def coin(self, chance: mpq, free: int) -> tuple[fmpz_poly, fmpz_poly]:
        present, absent = self.tally.coin(chance)
        return fmpz_poly([present]), fmpz_poly([absent * self.either**free])

    def cut(self, run: fmpz_poly, start: int, stop: int) -> fmpz_poly:
        if stop < len(run):
            run = run.truncate(stop)
        return run.right_shift(start) if start else run

    def convolve(self, a: fmpz_poly, b: fmpz_poly, start: int, stop: int) -> fmpz_poly:
        lopsided = len(a) <= 160 and a.height_bits() > 1000 + 8 * b.height_bits()
        if start > 0 and (stop - start <= 8 or lopsided):
            return _by_toeplitz(a, b, start, stop)
        return self.cut(a.mul_low(b, stop), start, stop)

    def overlay(self, a: fmpz_poly, b: fmpz_poly, gap: int) -> fmpz_poly:
        return a + b.left_shift(gap)

    def total(self, run: fmpz_poly) -> fmpz_poly:
        return fmpz_poly([run(1)])

    def number(self, run: fmpz_poly) -> mpz:
        return mpz(run[0])

    def by_quota(self, number: mpz) -> list[mpz]:
        """A member's count at each quota."""
        return [number]

    def power(self, base: Series[fmpz_poly], exponent: int) -> Series[fmpz_poly]:
        low, run = base
        if exponent == 1 or (len(run) - 1) * exponent > 3 * self.quota:
            return super().power(base, exponent)  # caps the degree on the way
        return self._capped(low * exponent, run**exponent)

    def crossing(self, context: Series[fmpz_poly], part: Series[fmpz_poly]) -> fmpz_poly:
        if len(part[1]) <= 1:
            return super().crossing(context, part)
        # Context degree d pairs with the part's degrees from quota - d up: one running sum.
        tails = list(accumulate(reversed(part[1].coeffs())))
        first = self.quota - (part[0] + len(tails) - 1) - context[0]
        counts = self.cut(context[1], max(first, 0), len(context[1])).coeffs()
        tails = tails[max(-first, 0) :] + [tails[-1]] * len(counts)
        return fmpz_poly([sum(map(mul, counts, tails))])


def _by_toeplitz(a: fmpz_poly, b: fmpz_poly, start: int, stop: int) -> fmpz_poly:
    """Only the degrees asked for, and without padding b's short coefficients to a's length."""
    first = max(len(a) + len(b), stop)  # where b's constant term stands
    sliding = [fmpz(0)] * (first + 1 - len(b)) + b.coeffs()[::-1] + [fmpz(0)] * len(a)
    rows = fmpz_mat([sliding[first - degree :][: len(a)] for degree in range(start, stop)])
    return fmpz_poly((rows * fmpz_mat(len(a), 1, a.coeffs())).entries())
