"""A lattice that holds most weights but not all, such as whole tokens beside a few fractions.

A weight on the lattice has the same phase at frequencies a whole *cycle* apart. If only such
agents are witnesses, or in the crowd, every peak of the transform looks to them like the first. So
only half a cycle is examined, and at each peak only the few other agents take time.
"""

from math import ceil, gcd, inf, pi
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from exactld.indices.bounds.floats import Floats

_SAMPLES, _SAMPLE_SIZE = 7, 16
_NEARLY_ALL = 0.97
_FEWEST = 500  # weights; fewer gain little, and mislead the samples


class Folding(NamedTuple):
    """Who is on the lattice, and its unit as a share of the threshold. Without one, all are on."""

    is_on: NDArray[np.bool_]
    unit: float = 0

    @property
    def cycle(self) -> float:
        return 2 * pi / self.unit if self.unit else inf

    def fitted(self, period: float) -> float:
        """A period no shorter, at which half a cycle is a whole number of frequencies."""
        return 2 * self.unit * ceil(period / (2 * self.unit)) if self.unit else period

    def offsets(self, frequencies: Floats) -> Floats:
        """How far each frequency lies from the nearest whole cycle."""
        if not self.unit:
            return frequencies
        offsets: Floats = frequencies - self.cycle * np.rint(frequencies / self.cycle)
        return offsets


def common_lattice(weights: NDArray[np.object_], quota: int) -> Folding:
    """Guess the unit from samples. Whether a weight lies on it is then decided exactly."""
    spread = weights[:: len(weights) // (_SAMPLES * _SAMPLE_SIZE) + 1]
    unit = sorted(gcd(*spread[k::_SAMPLES]) for k in range(_SAMPLES))[_SAMPLES // 2]
    if len(weights) >= _FEWEST and unit > 1 and quota <= unit * 10**11:
        is_on = weights % unit == 0
        if is_on.mean() >= _NEARLY_ALL:
            return Folding(is_on, 2 * unit / (2 * quota - 1))
    return Folding(np.ones(len(weights), bool))
