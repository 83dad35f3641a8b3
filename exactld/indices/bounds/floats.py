"""What the proofs assume of floating point, and sums that stay within it.

The basic operations round correctly, with a relative error of at most ROUNDING. NumPy's exp,
expm1, log, log1p, sin and cos are taken to be within LIBRARY of the truth, relatively, and each
output of its FFT within FFT_ERROR times the sum of the inputs' moduli. As a whole, its
output is taken to be within FFT_NORM_ERROR, relatively, in the Euclidean norm. Tests check
all three.
"""

from math import frexp, ldexp
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Complexes: TypeAlias = NDArray[np.complex128]
Positions: TypeAlias = NDArray[np.intp]

ROUNDING = 2.0**-53
LIBRARY = 8 * ROUNDING
FFT_ERROR, FFT_NORM_ERROR = 1e-9, 1e-13
LOG_ADD_ERROR = 2 * LIBRARY  # absolute, on top of one rounding of the result


def log_add(a: Floats, b: Floats) -> Floats:
    """log(e^a + e^b), where minus infinity stands for zero."""
    larger = np.maximum(a, b)
    with np.errstate(invalid="ignore"):
        gap = np.fmax(np.minimum(a, b) - larger, -np.inf)  # two zeros give no number
    sums: Floats = larger + np.log1p(np.exp(gap))
    return sums


def magnitudes(logs: Floats) -> Floats:
    """What a rounding of each logarithm is relative to. The logarithm of zero is exact."""
    return np.where(np.isinf(logs), 0, np.abs(logs))


def grouped_sums(groups: Positions, values: Floats, count: int) -> Floats:
    """Each group's sum. Together they are off by under two roundings of the sum of moduli.

    Adding a million terms in turn could cost a million roundings. So each is split into a
    multiple of one quantum, and those add up exactly, and a rest too small to matter.
    """
    quantum = ldexp(1, max(frexp(float(np.abs(values).sum()))[1] - 52, -1000))
    coarse = np.rint(values / quantum) * quantum
    return np.add(np.bincount(groups, coarse, count), np.bincount(groups, values - coarse, count))


def unit_circle(angles: Floats) -> Complexes:
    """e^(i angle)."""
    points = np.empty(angles.shape, np.complex128)
    np.cos(angles, out=points.real)
    np.sin(angles, out=points.imag)
    return points
