"""From counts of swings to indices."""

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

from gmpy2 import mpq, mpz

_Value = TypeVar("_Value")


def shares_of(counts: Sequence[mpz]) -> list[mpq]:
    """Each count over their sum. If nobody ever swings, every share is 0."""
    total = sum(counts, mpz(0)) or 1
    return each_distinct(counts, lambda count: mpq(count, total))


def each_distinct(values: Sequence[Any], convert: Callable[[Any], _Value]) -> list[_Value]:
    """Convert each object once. Symmetric agents share one, and it may be huge."""
    distinct = {id(value): value for value in values}
    converted = {key: convert(value) for key, value in distinct.items()}
    return [converted[id(value)] for value in values]
