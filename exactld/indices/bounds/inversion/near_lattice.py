"""Weights near a lattice, with errors that seldom add up to much.

A coalition accrues K units and an error E. The transform has a peak at every multiple of one
frequency, and about as many peaks matter as E's deviation goes into the unit. So *squeeze* the
unit down to a window that E hardly ever leaves. Inside the window both votes have the same winners.

Say the quota lies at k units, and E is a distance d outside the window. The two votes can then
differ only if |K - k| <= 1 + d / (the new unit). Chernoff's inequality bounds that chance.
"""

from dataclasses import replace
from math import isqrt, sqrt
from typing import NamedTuple

import numpy as np
from gmpy2 import mpq
from numpy.typing import NDArray

from exactld.indices.bounds.intervals import Intervals, up
from exactld.indices.bounds.inversion.distinctions import WINS, Narrowable
from exactld.indices.bounds.inversion.transform import Transform
from exactld.indices.bounds.inversion.vote import Vote
from exactld.indices.coarse_unit import guess_units

_WINDOWS = (10, 20, 40)  # deviations to each side
_STEEPNESS = 8  # of the tilt on the errors, in inverse deviations
_RARITY = 40  # the votes may differ with a tilted chance of e^-this
_LEAST_GAIN = 3


class Squeezed(NamedTuple):
    """A vote with a smaller unit, and how far each of its slots may be off."""

    vote: Vote
    errors: Intervals


class Squeeze:
    """The bounds of a vote, from those of its squeezed form."""

    def __init__(self, squeezed: Squeezed, case: Narrowable) -> None:
        self._squeezed, self._case = squeezed, case

    @property
    def bounds(self) -> Intervals:
        return self._case.bounds - self._squeezed.errors + self._squeezed.errors

    def narrow(self, vote: Vote, slot: int, factor: float) -> bool:
        return self._case.narrow(self._squeezed.vote, slot, factor)


class _Lattice(NamedTuple):
    """Each weight is count * unit + error, on the scale of this quota."""

    counts: NDArray[np.object_]
    errors: NDArray[np.object_]
    unit: int
    quota: int


def squeezed(centre: Transform) -> Squeezed | None:
    """None unless the weights are that near a lattice."""
    for lattice in _lattices(centre.vote):
        errors = np.array(lattice.errors / lattice.unit, float)
        mean, deviation = centre.accrued @ errors, sqrt(centre.accrued @ errors**2)
        for width in _WINDOWS:
            if not 0 < 2 * width * deviation < 1 / _LEAST_GAIN:
                break
            low, high = (
                int(mpq(mean + side * width * deviation) * lattice.unit) for side in (-1, 1)
            )
            found = _within(centre, lattice, low, high, _STEEPNESS / deviation)
            if found and found.errors.upper[WINS] < centre.whole - _RARITY:
                return found
    return None


def _lattices(vote: Vote) -> list[_Lattice]:
    weights, lattices = vote.whole_weights, []
    for guess in guess_units(weights.tolist(), fineness=4 * isqrt(len(vote)) + 20):
        counts = (2 * guess.denominator * weights + guess.numerator) // (2 * guess.numerator)
        # With the mean weight of a count as the unit, the errors add up to 0.
        scale, unit = counts.sum(), weights.sum()
        lattices.append(_Lattice(counts, scale * weights - counts * unit, unit, scale * vote.quota))
    return lattices


def _within(
    centre: Transform, lattice: _Lattice, low: int, high: int, steepness: float
) -> Squeezed | None:
    """Squeeze to the window from low to high. `steepness` is the tilt on an error of one unit."""
    vote, (counts, errors, unit, quota) = centre.vote, lattice
    fewest, smaller = -((high - quota) // unit), high - low + 1
    weights = counts * smaller + errors
    new_quota = fewest * smaller + max(quota - fewest * unit, low)

    # Both tilts in whole numbers: one count is worth `per_count` errors of 1.
    tilt_per_count = centre.tilt * (unit / quota)
    per_count = int(mpq(tilt_per_count / steepness) * unit)
    if abs(per_count) > smaller or weights.min() < 0 or new_quota <= 0:
        return None
    differences = Intervals.zeros(len(vote))
    for side, edge in (-1, low), (1, high):
        least = per_count * fewest - abs(per_count) + side * edge
        outside = replace(vote, whole_weights=per_count * counts + side * errors, quota=least)
        transform = Transform(outside, steepness * ((2 * least - 1) / (2 * unit)))
        chances = Intervals(differences.lower, up(transform.larger + 2 * transform.error))
        differences += chances + chances  # with the agent and without it
    rest = replace(
        vote, whole_weights=np.minimum(weights, np.array(new_quota, object)), quota=new_quota
    )
    return Squeezed(rest, Intervals.joined([differences, differences.at([WINS])]))
