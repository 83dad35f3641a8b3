"""Generating polynomials in accrued weight, over any kind of coefficient.

A subclass says how dense runs of coefficients are stored and multiplied. This class adds what
the quota allows: all degrees at or above it fall into one, and a context needs only the degrees
just under it. Nothing is ever subtracted, so floats keep their relative accuracy.
"""

from abc import ABC, abstractmethod
from collections.abc import Sized
from typing import Any, Generic, TypeAlias, TypeVar

from gmpy2 import mpq

Run = TypeVar("Run", bound=Sized)

# The lowest degree, and the coefficients from there up.
Series: TypeAlias = tuple[int, Run]


class Algebra(ABC, Generic[Run]):
    """Arithmetic on series for one quota."""

    def __init__(self, quota: int) -> None:
        self.quota = quota

    @abstractmethod
    def constant(self, present: int, free: int) -> Run:
        """The count of coalitions in which some agents are present and others do as they like."""

    def coin(self, chance: mpq, free: int) -> tuple[Run, Run]:
        """What an agent with this support counts for if present, and if absent above `free` others.

        Either may be empty. An algebra that leaves this out takes only fair coins.
        """
        raise NotImplementedError

    @abstractmethod
    def cut(self, run: Run, start: int, stop: int) -> Run:
        """The coefficients from `start` up to `stop`, both zero or more."""

    @abstractmethod
    def convolve(self, a: Run, b: Run, start: int, stop: int) -> Run:
        """A non-empty part of the product of two non-empty runs."""

    @abstractmethod
    def overlay(self, a: Run, b: Run, gap: int) -> Run:
        """The sum a + x^gap b."""

    @abstractmethod
    def total(self, run: Run) -> Run:
        """The sum of the coefficients, as a run of one."""

    @abstractmethod
    def number(self, run: Run) -> Any:
        """A run of at most one coefficient as a number that can be added to others."""

    def add(self, a: Series[Run], b: Series[Run]) -> Series[Run]:
        if not len(a[1]) or not len(b[1]):
            return a if len(a[1]) else b
        (low, first), (high, second) = (a, b) if a[0] <= b[0] else (b, a)
        return low, self.overlay(first, second, high - low)

    def multiply(self, a: Series[Run], b: Series[Run]) -> Series[Run]:
        if not len(a[1]) or not len(b[1]):
            return 0, self.cut(a[1], 0, 0)
        length = len(a[1]) + len(b[1]) - 1
        return self._capped(a[0] + b[0], self.convolve(a[1], b[1], 0, length))

    def power(self, base: Series[Run], exponent: int) -> Series[Run]:
        result = base
        for bit in bin(exponent)[3:]:
            result = self.multiply(result, result)
            if bit == "1":
                result = self.multiply(result, base)
        return result

    def window(self, context: Series[Run], part: Series[Run], span: int) -> Series[Run]:
        """The product's degrees that lose, but by no more than `span`."""
        return self._product(context, part, self.quota - span, self.quota)

    def crossing(self, context: Series[Run], part: Series[Run]) -> Run:
        """How many pairs reach the quota together. The context alone never does."""
        return self.total(self._product(context, part, self.quota, 2 * self.quota)[1])

    def _capped(self, low: int, run: Run) -> Series[Run]:
        losing = self.quota - low
        if losing <= 0:
            return self.quota, self.total(run)
        if len(run) <= losing + 1:
            return low, run
        winning = self.total(self.cut(run, losing, len(run)))
        return low, self.overlay(self.cut(run, 0, losing), winning, losing)

    def _product(self, a: Series[Run], b: Series[Run], start: int, stop: int) -> Series[Run]:
        (low_a, run_a), (low_b, run_b) = a, b
        low = low_a + low_b
        return self._part(low, run_a, run_b, start - low, stop - low)

    def _part(self, low: int, a: Run, b: Run, start: int, stop: int) -> Series[Run]:
        """Part of x^low a b, with `start` and `stop` counted from `low`."""
        length_a, length_b = len(a), len(b)
        start, stop = max(start, 0), min(stop, length_a + length_b - 1)
        if start >= stop or not length_a or not length_b:
            return 0, self.cut(a, 0, 0)
        skip_a, skip_b = max(start - length_b + 1, 0), max(start - length_a + 1, 0)
        if skip_a or stop < length_a:
            a = self.cut(a, skip_a, stop)
        if skip_b or stop < length_b:
            b = self.cut(b, skip_b, stop)
        if not len(a) or not len(b):
            return 0, self.cut(a, 0, 0)
        skipped = skip_a + skip_b
        return low + start, self.convolve(a, b, start - skipped, stop - skipped)
