"""What the transform is integrated against, so that the result is a chance of winning."""

from dataclasses import dataclass
from math import ceil, pi, sqrt

import numpy as np

from exactld.indices.bounds.floats import Complexes, Floats, Positions, unit_circle


@dataclass(frozen=True)
class Kernel:
    """The midpoint rule on the frequencies (k + 1/2) spacing, for k below `count`.

    With a `blur`, the quota's step is smoothed by a Gaussian of that width, and the rest of the
    frequencies are bounded. Without, the weights are multiples of `unit`, and there is no rest.
    """

    tilt: float
    period: float
    count: int
    blur: float = 0
    unit: float = 0

    @staticmethod
    def on_lattice(tilt: float, period: float, unit: float) -> "Kernel":
        count = ceil(period / (2 * unit) * (1 - 1e-14))  # a period that fits stays as it is
        return Kernel(tilt, 2 * unit * count, count, unit=unit)

    @staticmethod
    def blurred(tilt: float, period: float, count: int, rarity: float) -> "Kernel":
        """The least blur that makes the frequencies past `count` weigh about e^-rarity."""
        return Kernel(tilt, period, count, blur=sqrt(2 * rarity) * period / (2 * pi * count))

    @property
    def spacing(self) -> float:
        return 2 * pi / self.period

    def frequencies(self, numbers: Positions) -> Floats:
        return (numbers + 0.5) * self.spacing

    def at(self, frequencies: Floats) -> tuple[Complexes, Complexes]:
        """The weights that give the chance of winning, and those that bound the blur's effect."""
        arguments = self.tilt + 1j * frequencies
        # Twice the real part stands for the negative frequencies too.
        common = unit_circle(-frequencies) * (self.spacing / pi)
        if not self.blur:
            half = self.tilt * self.unit / 2
            angles = frequencies * self.unit / 2
            sinh = (np.expm1(half) - np.expm1(-half)) / 2
            cosh = (np.exp(half) + np.exp(-half)) / 2
            step = common * self.unit / (2 * (sinh * np.cos(angles) + 1j * cosh * np.sin(angles)))
            return step, np.zeros_like(step)
        exponents = (self.blur * arguments) ** 2 / 2
        common *= np.exp(exponents.real) * unit_circle(exponents.imag)
        return common / arguments, common * (self.blur * sqrt(pi / 2))

    def mass(self) -> float:
        """At least the sum of both weights' moduli over all `count` frequencies."""
        # The moduli fall with the frequency, so the first of a stretch bounds the stretch.
        starts = np.unique(np.geomspace(1, self.count, 200).astype(np.intp)) - 1
        return float(self._moduli(starts) @ np.diff(starts, append=self.count))

    def rest(self) -> float:
        """At least the same sum over all later frequencies."""
        if not self.blur:
            return 0
        decay_per_step = (self.blur * self.spacing) ** 2 * self.count
        return float(self._moduli(np.array([self.count]))[0] * (1 + 1 / decay_per_step))

    def _moduli(self, numbers: Positions) -> Floats:
        step, doubt = self.at(self.frequencies(numbers))
        moduli: Floats = np.abs(step) + np.abs(doubt)
        return moduli
