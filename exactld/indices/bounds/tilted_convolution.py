"""Convolution of wide runs, with every coefficient to full relative accuracy.

Multiplying coefficient k by 2^(-slope * k) commutes with convolution. With the right slope, the
terms that matter for one stretch of the product become the largest, fit in ordinary floats, and
all others can be dropped. A coefficient is accepted only if what was dropped is provably below
one rounding of it, so a badly chosen slope costs time and never accuracy.
"""

from collections.abc import Iterator
from typing import Any

import gmpy2
import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from exactld.indices.bounds.wide_floats import (
    FLAT_BITS,
    NO_EXPONENT,
    Floats,
    Integers,
    Wide,
    counted,
    normalised,
    overlay,
    scaled,
    settled,
)
from exactld.model.numbers import rounded

_STEP = 10  # slopes are multiples of 2^-10
_KEPT = 400  # bits below its largest value that a tilted run keeps
with rounded("nearest", 53):
    _ROOTS = np.array([float(gmpy2.exp2(j / 2**_STEP)) for j in range(2**_STEP)])


def convolve(a: Wide, b: Wide, start: int, stop: int) -> Wide:
    """Coefficients `start` up to `stop` of the product."""
    if len(a) < len(b):
        a, b = b, a
    if a.bits + b.bits > FLAT_BITS:
        a, b = a.tightened(), b.tightened()
    if isinstance(a.exponent, int) and isinstance(b.exponent, int):
        bits = a.bits + b.bits
        values = _floats(a.values, b.values, start, stop)
        roundings = counted(a.roundings + b.roundings, bits, len(b))
        return Wide(values, a.exponent + b.exponent, bits, roundings)
    if len(b) <= 3 or stop - start <= 3 or (stop - start) * len(b) <= 8000:
        return _term_by_term(a, b, start, stop)
    return _by_tilts(a, b, start, stop)


def _floats(a: Floats, b: Floats, start: int, stop: int) -> Floats:
    if len(a) < len(b):
        a, b = b, a
    if len(b) == 1:
        return a[start:stop] * float(b[0])
    if start >= len(b) - 1 and stop <= len(a):
        return np.correlate(a[start - len(b) + 1 : stop], b[::-1], "valid")
    if 2 * (stop - start) < len(a):
        return np.correlate(_padded(a, len(b), start, stop, 0), b[::-1], "valid")
    return np.correlate(a, b[::-1], "full")[start:stop]


def _padded(a: NDArray[Any], terms: int, start: int, stop: int, fill: int) -> NDArray[Any]:
    """The part of `a` that `terms` coefficients slide over to give degrees `start` to `stop`."""
    first = start - terms + 1
    padded = np.full(stop - first, fill, a.dtype)
    part = a[max(first, 0) : stop]
    padded[max(-first, 0) :][: len(part)] = part
    return padded


def _term_by_term(a: Wide, b: Wide, start: int, stop: int) -> Wide:
    (values_a, exponents_a), (values_b, exponents_b) = a.apart(), b.apart()
    width = stop - start
    values = sliding_window_view(_padded(values_a, len(b), start, stop, 0), width)
    exponents = sliding_window_view(_padded(exponents_a, len(b), start, stop, NO_EXPONENT), width)
    summed = exponents + exponents_b[::-1, None]
    high = summed.max(axis=0)
    terms = scaled(values * values_b[::-1, None], summed - high)
    return settled(*normalised(terms.sum(axis=0), high), a.roundings + b.roundings + len(b) + 1)


def _by_tilts(a: Wide, b: Wide, start: int, stop: int) -> Wide:
    runs = a.apart(), b.apart()
    pending = _support(runs[0][0], runs[1][0], start, stop)
    values, exponents = np.zeros(stop - start), np.full(stop - start, NO_EXPONENT)
    if not pending.any():
        return settled(values, exponents, 0)
    ends, slopes = _hull_of_product(runs[0][1], runs[1][1])
    roundings, position, stride = 0, start, (stop - start) // 2
    while position < stop:
        # Aim past the first open degree, so that it falls near the edge of what is accepted.
        edge = min(int(np.searchsorted(ends, position + stride)), len(ends) - 1)
        slope = round(slopes[edge] * 2**_STEP)
        (low_a, top_a, part_a), (low_b, top_b, part_b) = (_tilt(*run, slope) for run in runs)
        low = low_a + low_b
        first, last = max(position, low), min(stop, low + len(part_a) + len(part_b) - 1)
        good = np.zeros(0, np.int64)
        if first < last:
            sums = _floats(part_a, part_b, first - low, last - low)
            # Each dropped term is under 2^(1 - KEPT), and a sum has at most len(b) of them.
            good = np.flatnonzero(sums >= len(b) * 2.0 ** (56 - _KEPT))
        if len(good):
            untilt = (good + first) * slope
            mantissas = sums[good] * _ROOTS[untilt & (2**_STEP - 1)]
            good += first - start
            values[good], exponents[good] = normalised(mantissas, (untilt >> _STEP) + top_a + top_b)
            pending[good] = False
            roundings = max(roundings, min(len(part_a), len(part_b)) + 7)
        if stride and (not len(good) or good[0] + start > position + 8):
            stride = min(stride, int(good[-1] - good[0])) // 3 if len(good) else stride // 3
        elif len(good):
            position, stride = int(good[-1]) + start + 1, int(good[-1] - good[0]) // 3
        else:
            position = max(position, int(ends[edge])) + 1 if edge < len(ends) - 1 else stop
        position += int(pending[position - start :].argmax()) if position < stop else 0
        if not pending[position - start :].any():
            break
    roundings += a.roundings + b.roundings
    for first, last in _stretches(pending):
        part = _by_halves(a, b, first + start, last + start)
        values[first:last], exponents[first:last] = part.apart()
        roundings = max(roundings, part.roundings)
    return settled(values, exponents, roundings)


def _tilt(values: Floats, exponents: Integers, slope: int) -> tuple[int, int, Floats]:
    """The stretch that a slope makes largest: where it starts, its exponent, its values (< 1)."""
    levels = (exponents << _STEP) - slope * np.arange(len(values))
    top = (int(levels.max()) >> _STEP) + 1
    kept = levels >= (top - _KEPT) << _STEP
    low, high = int(kept.argmax()), len(kept) - int(kept[::-1].argmax())
    levels = levels[low:high]
    mantissas = values[low:high] * _ROOTS[levels & (2**_STEP - 1)] * kept[low:high]
    return low, top, scaled(mantissas, (levels >> _STEP) - top)


def _hull_of_product(a: Integers, b: Integers) -> tuple[Integers, Floats]:
    """Roughly the concave hull of the product's exponents: each edge's last degree and slope."""
    corners = [np.array(_hull(exponents)) for exponents in (a, b)]
    edges = np.concatenate([np.diff(points, axis=0) for points in corners] + [[(1, NO_EXPONENT)]])
    slopes = np.maximum(edges[:, 1] / edges[:, 0], -(2**22))
    order = np.argsort(-slopes)[: max(len(slopes) - 1, 1)]
    return corners[0][0, 0] + corners[1][0, 0] + np.cumsum(edges[order, 0]), slopes[order]


def _hull(exponents: Integers) -> list[tuple[int, int]]:
    # The curve bends most at its ends, so they are sampled densely.
    spacing = 1 - np.cos(np.linspace(0, np.pi, int(len(exponents) ** 0.5) + 2)[:-1])
    starts = np.unique((spacing * len(exponents) / 2).astype(np.int64))
    shift = len(exponents).bit_length()
    tagged = np.maximum(exponents, -(2**36)) << shift | np.arange(len(exponents))
    hull: list[tuple[int, int]] = []
    for peak in np.maximum.reduceat(tagged, starts).tolist():
        y, x = divmod(peak, 1 << shift)
        if y > -(2**36):
            while len(hull) > 1:
                (x0, y0), (x1, y1) = hull[-2:]
                if (y1 - y0) * (x - x1) > (y - y1) * (x1 - x0):
                    break
                hull.pop()
            hull.append((x, y))
    return hull


def _support(a: Floats, b: Floats, start: int, stop: int) -> NDArray[np.bool_]:
    """Which coefficients of the product are not zero, found exactly."""
    if a.all() and b.all():
        return np.ones(stop - start, bool)
    x, y = (gmpy2.mpz.from_bytes((run > 0).astype("<u4").tobytes(), "little") for run in (a, b))
    counts = np.frombuffer((x * y).to_bytes(4 * (len(a) + len(b)), "little"), "<u4")
    return counts[start:stop] > 0


def _stretches(pending: NDArray[np.bool_]) -> Iterator[tuple[int, int]]:
    """Ranges that cover all pending degrees, bridging small gaps."""
    degrees = np.flatnonzero(pending)
    if len(degrees):
        for group in np.split(degrees, np.flatnonzero(np.diff(degrees) > 200) + 1):
            yield int(group[0]), int(group[-1]) + 1


def _by_halves(a: Wide, b: Wide, start: int, stop: int) -> Wide:
    """For a valley that no slope can raise: the halves of the longer run are nearer to concave."""
    result = Wide(np.zeros(stop - start), 0, 0, 0)
    for low, high in ((0, len(a) // 2), (len(a) // 2, len(a))):
        low, high = max(low, start - len(b) + 1), min(high, stop)
        if low < high:
            skip = max(start - high + 1, 0)
            half, other = a.cut(low, high), b.cut(skip, stop - low)
            low += skip
            first, last = max(start, low), min(stop, low + len(half) + len(other) - 1)
            result = overlay(result, convolve(half, other, first - low, last - low), first - start)
    return result
