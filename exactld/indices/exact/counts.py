"""Working once on a count that symmetric agents share."""

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

_Value = TypeVar("_Value")


def each_distinct(values: Sequence[Any], convert: Callable[[Any], _Value]) -> list[_Value]:
    """Convert each object once. Symmetric agents share one, and it may be huge."""
    distinct = {id(value): value for value in values}
    converted = {key: convert(value) for key, value in distinct.items()}
    return [converted[id(value)] for value in values]
