"""From counts of swings to indices."""

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

from gmpy2 import fac, mpq, mpz, unpack

_Value = TypeVar("_Value")


def banzhaf_values(counts: Sequence[mpz]) -> list[mpq]:
    """Swings over the 2^(n-1) coalitions of the others."""
    coalitions = mpz(1) << len(counts)
    return each_distinct(counts, lambda count: mpq(2 * count, coalitions))


def shapley_values(counts: Sequence[mpz], slot: int) -> list[mpq]:
    """A swing that makes k members is the pivot of (k-1)! (n-k)! of the n! orderings."""
    n = len(counts)
    orderings = [mpz(0), *(fac(k - 1) * fac(n - k) for k in range(1, n + 1))]

    def value(packed: mpz) -> mpq:
        by_size = zip(unpack(packed, slot), orderings, strict=False)
        return mpq(sum(count * each for count, each in by_size), fac(n))

    return each_distinct(counts, value)


def each_distinct(values: Sequence[Any], convert: Callable[[Any], _Value]) -> list[_Value]:
    """Convert each object once. Symmetric agents share one, and it may be huge."""
    distinct = {id(value): value for value in values}
    converted = {key: convert(value) for key, value in distinct.items()}
    return [converted[id(value)] for value in values]
