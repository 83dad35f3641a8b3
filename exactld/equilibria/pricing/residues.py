"""Polynomials by their values at N points, modulo several primes, so that all work is pointwise.

Modulo a prime that is 1 modulo N there is an N-th root of unity. The points are its powers, times
an offset. The mean of value / point^k over the points is then the sum of the coefficients k,
k + N, k - N and so on, which is coefficient k alone if N is large enough. The Chinese remainder
theorem turns that back into an exact integer.
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from math import prod
from typing import Any, TypeAlias

import gmpy2
import numpy as np
from numpy.typing import NDArray

Values: TypeAlias = NDArray[Any]  # a row for each prime, and a column for each point

BITS = 31  # of a prime, so that a product fits one word
MOST_POINTS = 2 ** (64 - BITS - 16)  # so that the sums of `Weighing` fit too


class VanishedError(ArithmeticError):
    """By chance, a divisor is 0 at one of the points. Another offset will do."""


def primes_for(points: int, bits: int) -> list[int]:
    """Primes with N-th roots of unity, whose product has more than so many bits."""
    assert points <= MOST_POINTS
    primes, product = [], 1
    for candidate in range(2**BITS // points * points + 1 - points, points, -points):
        if gmpy2.is_prime(candidate):  # a proof at this size
            primes.append(candidate)
            if (product := product * candidate).bit_length() > bits:
                return primes
    raise AssertionError("too many points for primes of one word")


def combined(primes: Sequence[int], rows: Iterable[Sequence[int]]) -> Iterator[int]:
    """For each row, the least integer with those residues."""
    modulus, units = _units(tuple(primes))
    return (sum(map(int.__mul__, units, row)) % modulus for row in rows)


@cache
def _units(primes: tuple[int, ...]) -> tuple[int, list[int]]:
    modulus = prod(primes)
    return modulus, [modulus // p * pow(modulus // p, -1, p) for p in primes]


class Points:
    def __init__(self, primes: Sequence[int], count: int, offset: int) -> None:
        self.primes, self.count, self._offset = primes, count, offset
        self._moduli = np.array(primes, np.uint32)[:, None]
        self.one: Values = np.ones((len(primes), count), np.uint32)
        self._roots, roots = self.one[:, :1], [_root_of_unity(p, count) for p in primes]
        while (done := self._roots.shape[1]) < count:
            step = np.array(
                [pow(r, done, p) for r, p in zip(roots, primes, strict=True)], np.uint32
            )
            self._roots = np.hstack([self._roots, self.times(self._roots, step[:, None])])

    def monomial(self, degree: int, halvings: int = 0) -> Values:
        """x^degree / 2^halvings. Either may be negative."""
        scales = [pow(self._offset, degree, p) * pow(2, -halvings, p) % p for p in self.primes]
        powers = self._roots.take(np.arange(self.count) * degree % self.count, axis=1)
        return self.times(powers, np.array(scales, np.uint32)[:, None])

    def times(self, one: Values, other: Values) -> Values:
        quotients = np.multiply(one, other, dtype=np.uint64)
        for row, prime in zip(quotients, self.primes, strict=True):
            row //= prime  # NumPy divides much faster by a scalar
        # What remains is below the prime, so the low 32 bits tell it.
        remainder: Values = one * other
        remainder -= quotients.astype(np.uint32) * self._moduli
        return remainder

    def plus(self, one: Values, other: Values) -> Values:
        total = one + other
        # Below the prime, the difference wraps round and is the larger.
        reduced: Values = np.minimum(total, total - self._moduli)
        return reduced

    def minus(self, one: Values, other: Values) -> Values:
        return self.plus(one, self._moduli - other)

    def inverses(self, divisors: Sequence[Values]) -> list[Values]:
        """All for the price of one, by way of their product."""
        products = [self.one]
        for divisor in divisors:
            products.append(self.times(products[-1], divisor))
        inverse, inverses = self._inverse(products.pop()), []
        for divisor in reversed(divisors):
            inverses.append(self.times(inverse, products.pop()))
            inverse = self.times(inverse, divisor)
        return inverses[::-1]

    def _inverse(self, values: Values) -> Values:
        """The same trick across the points, halving their number each time."""
        if (count := values.shape[1]) == 1:
            if not values.all():
                raise VanishedError
            pairs = zip(values[:, 0].tolist(), self.primes, strict=True)
            return np.array([[pow(value, -1, p)] for value, p in pairs], np.uint32)
        left, right = np.hsplit(np.hstack([values, self.one[:, : count % 2]]), 2)
        both = self._inverse(self.times(left, right))
        return np.hstack([self.times(both, right), self.times(both, left)])[:, :count]


class Weighing:
    """Sums the products of one set of values with others. In halves, no sum overflows a word."""

    def __init__(self, values: Values) -> None:
        self._halves = np.array([values >> 16, values & 0xFFFF], np.uint64)

    def total(self, other: Values) -> list[int]:
        """One sum for each prime, not yet reduced."""
        highs, lows = np.vecdot(self._halves, other.astype(np.uint64)).tolist()
        return [(high << 16) + low for high, low in zip(highs, lows, strict=True)]


def _root_of_unity(prime: int, order: int) -> int:
    factors = [k for k in range(2, order + 1) if order % k == 0]
    roots = (pow(base, (prime - 1) // order, prime) for base in range(1, prime))
    return next(r for r in roots if all(pow(r, order // k, prime) != 1 for k in factors))
