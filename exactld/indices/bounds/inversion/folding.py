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
    if len(weights) < _FEWEST or unit <= 1 or quota > unit * 10**11:
        return Folding(np.ones(len(weights), bool))
    return Folding(weights % unit == 0, 2 * unit / (2 * quota - 1))
