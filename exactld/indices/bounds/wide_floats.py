"""Runs of non-negative floats with unlimited exponents and a proven relative error.

Each run counts its *roundings* r: every coefficient is the true one times a factor between
(1 - u)^r and (1 - u)^-r, where u = 2^-53. A sum takes the larger count plus one. A convolution
whose sums have L terms takes both counts plus L, in whatever order NumPy adds them. No value ever
underflows or overflows, so the counts hold without exception.
"""

from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Integers: TypeAlias = NDArray[np.int64]

NO_EXPONENT = -(2**40)  # of a zero: so low that it never is the largest
FLAT_BITS = 1000
_NEGLIGIBLE = -900


@dataclass(slots=True)
class Wide:
    """Coefficient k is values[k] * 2^exponent, with one exponent for all or one for each.

    A *flat* run has one exponent. Its values are 0 or at least 1 and sum to at most 2^bits;
    without roundings they are whole. A *steep* run has values that are 0 or in [1/2, 1).
    """

    values: Floats
    exponent: int | Integers
    bits: int
    roundings: int

    def __len__(self) -> int:
        return len(self.values)

    def cut(self, start: int, stop: int) -> "Wide":
        if isinstance(self.exponent, int):
            return Wide(self.values[start:stop], self.exponent, self.bits, self.roundings)
        return settled(self.values[start:stop], self.exponent[start:stop], self.roundings)

    def apart(self) -> tuple[Floats, Integers]:
        """A mantissa and an exponent for each coefficient."""
        if isinstance(self.exponent, int):
            return normalised(self.values, self.exponent)
        return self.values, self.exponent

    def tightened(self) -> "Wide":
        """The same run, with `bits` measured afresh."""
        if isinstance(self.exponent, int) and self.bits > FLAT_BITS // 2:
            return settled(*self.apart(), self.roundings)
        return self


def normalised(values: Floats, exponent: int | Integers) -> tuple[Floats, Integers]:
    """Move each value's own exponent into `exponent`."""
    mantissas, own = np.frexp(values)
    return mantissas, np.where(mantissas, own.astype(np.int64) + exponent, NO_EXPONENT)


def settled(mantissas: Floats, exponents: Integers, roundings: int) -> Wide:
    """A run from normalised coefficients: flat if their range allows."""
    high = int(exponents.max(initial=NO_EXPONENT))
    if high == NO_EXPONENT:
        return Wide(mantissas, 0, 0, roundings)
    low = int(exponents.min(where=mantissas > 0, initial=high)) - 1
    bits = high - low + len(mantissas).bit_length()
    if bits > FLAT_BITS // 2:
        return Wide(mantissas, exponents, FLAT_BITS + 1, roundings)
    # Scaling is exact but leaves values that are not whole, so it counts as a rounding.
    return Wide(scaled(mantissas, exponents - low), low, bits, roundings or 1)


def scaled(mantissas: Floats, exponents: Integers) -> Floats:
    """The floats themselves. Lifting the negligible ones costs a sum less than one rounding."""
    return np.ldexp(mantissas, np.maximum(exponents, _NEGLIGIBLE).astype(np.int32))


def overlay(a: Wide, b: Wide, gap: int) -> Wide:
    """The sum a + x^gap b."""
    length, roundings = max(len(a), gap + len(b)), max(a.roundings, b.roundings)
    places = slice(len(a)), slice(gap, gap + len(b))
    values = np.zeros(length)
    if isinstance(a.exponent, int) and isinstance(b.exponent, int):
        low = min(a.exponent, b.exponent)
        bits = max(a.bits + a.exponent, b.bits + b.exponent) - low + 1
        if bits <= FLAT_BITS:
            values[places[0]] = a.values * 2.0 ** (a.exponent - low)
            values[places[1]] += b.values * 2.0 ** (b.exponent - low)
            return Wide(values, low, bits, counted(roundings, bits, 1))
    parts = list(zip(places, (a.apart(), b.apart()), strict=True))
    high = np.full(length, NO_EXPONENT)
    for place, (_, exponents) in parts:
        np.maximum(high[place], exponents, out=high[place])
    for place, (mantissas, exponents) in parts:
        values[place] += scaled(mantissas, exponents - high[place])
    return settled(*normalised(values, high), roundings + 2)


def total(run: Wide) -> Wide:
    """The sum of the coefficients, as a run of one."""
    if isinstance(run.exponent, int):
        roundings = counted(run.roundings, run.bits, len(run))
        return Wide(run.values.sum(keepdims=True), run.exponent, run.bits, roundings)
    high = int(run.exponent.max())
    summed = scaled(run.values, run.exponent - high).sum(keepdims=True)
    return settled(*normalised(summed, high), run.roundings + len(run) + 1)


def counted(roundings: int, bits: int, more: int) -> int:
    """Whole numbers up to 2^53 add and multiply without rounding."""
    return roundings + more if roundings or bits > 53 else 0
