"""The sum of several forests' weights. Which of them count depends on the head's coalition."""

from collections.abc import Sequence
from math import sqrt

import numpy as np

from exactld.indices.bounds.floats import FFT_NORM_ERROR, Complexes, Floats


class Mixer:
    """Convolves by FFT. A single forest needs none."""

    def __init__(self, chances: Sequence[Floats]) -> None:
        self._chances = chances
        self.length = sum(map(len, chances)) - len(chances) + 1
        self._ending = np.zeros(self.length)
        self._spectra: list[Complexes] = []
        if len(chances) > 1:
            self.length = _smooth_length(self.length)
            self._spectra = [np.fft.rfft(each, self.length) for each in chances]
        self._contexts = [np.zeros_like(spectrum) for spectrum in self._spectra]

    @property
    def error(self) -> float:
        """The most that the FFTs change any chance of winning."""
        forests = len(self._spectra)
        return 2 * (forests + 3) * FFT_NORM_ERROR * sqrt(self.length) if forests else 0

    def chances(self, forests: Sequence[int]) -> Floats:
        """Of each sum of these forests."""
        if not self._spectra:
            return self._chances[0]
        product = self._spectra[forests[0]].copy()
        for forest in forests[1:]:
            product *= self._spectra[forest]
        return np.fft.irfft(product, self.length)

    def add(self, forests: Sequence[int], ending: Floats) -> None:
        """Take in the chance that just these forests count, and that each sum of theirs wins."""
        if not self._spectra:
            self._ending = ending
            return
        # A forest's context is the ending times the conjugates of all the other spectra.
        earlier = [np.fft.rfft(ending).conj()]
        for forest in forests[:-1]:
            earlier.append(earlier[-1] * self._spectra[forest])
        later = np.ones_like(earlier[0])
        for forest in reversed(forests):
            self._contexts[forest] += np.multiply(earlier.pop(), later)
            later *= self._spectra[forest]

    def endings(self) -> list[Floats]:
        """For each forest, the chance that it counts and that each sum of its own wins."""
        if not self._spectra:
            return [self._ending]
        return [np.fft.irfft(context.conj(), self.length) for context in self._contexts]


def _smooth_length(least: int) -> int:
    """One for which an FFT is quick."""
    step = 1 << max(least.bit_length() - 4, 1)
    return next(k * step for k in (2, 4, 8, 9, 10, 12, 15, 16) if k * step >= least)
