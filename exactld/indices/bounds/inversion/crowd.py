"""The light leaves, in bulk.

A leaf of weight w, present with the tilted chance p, has the transform 1 - p + p e^x at
x = i t w. The derivative of its logarithm is a sigmoid, p + p (1 - p) (b_1 x + b_2 x^2 + ...), and
|b_j| <= 2^(1-j). So for small x a few sums of powers of the weights stand for any number of
leaves, and the same series gives each leaf's index from integrals that its host has made.
"""

import numpy as np

from exactld.indices.bounds.floats import ROUNDING, Complexes, Floats, grouped_sums, log_add
from exactld.indices.bounds.inversion.transform import Transform

TERMS = 16
WIDEST_ANGLE = 1 / 3  # a leaf is light if t w stays below this
_SERIES_SUM = 1.2  # the sum of (x/2)^j for j from 0, at the widest angle
_CHUNK = 1 << 14  # leaves whose coefficients stay in the processor's cache together


class Crowd:
    """The leaves that a skeleton folds. Frequencies are given as shares of the `highest`."""

    def __init__(self, centre: Transform, highest: float) -> None:
        vote, skeleton = centre.vote, centre.skeleton
        leaves = skeleton.folded
        self.hosts, self._host_of = np.unique(skeleton.hosts, return_inverse=True)
        self._angles = angles = vote.weights[leaves] * highest
        self._tilted = centre.tilt * vote.weights[leaves]
        self._log_join, self._log_stay = vote.log_join[leaves], vote.log_stay[leaves]

        self._log_mean = log_add(self._log_stay, self._log_join + self._tilted)
        joins = np.exp(self._log_join + self._tilted - self._log_mean)
        stays = np.exp(self._log_stay - self._log_mean)
        self._series = np.empty((TERMS, len(leaves)))  # row j - 1 is b_j angle^j
        for start in range(0, len(leaves), _CHUNK):
            part = slice(start, start + _CHUNK)
            self._series[:, part] = _sigmoid_series(joins[part], stays[part], angles[part])

        factor = joins * stays * angles
        sums = [self._by_host(joins * angles)]
        sums += [self._by_host(factor * row) / power for power, row in enumerate(self._series, 2)]
        self._log_series = np.array(sums, np.complex128).T
        truncation = ((angles / 2) ** (TERMS + 2)).sum()
        self.error = float(truncation + 128 * ROUNDING * angles.sum())

    def logs(self, powers: Complexes) -> Complexes:
        """The logarithm of the product of each host's leaves. Row j of `powers` is (i t)^j."""
        return self._log_series @ powers[1:]

    def indices(self, steps: Floats) -> Floats:
        """Each leaf's index, over its larger transform, from its host's integrals of (i t)^j."""
        first_terms: Floats = self._difference() * steps[self._host_of, 0]
        return first_terms + self._higher_terms(steps)

    def doubts(self, doubts: Floats) -> Floats:
        """The same for the sum of the leaf's two transforms, in place of their difference."""
        both: Floats = 1 + np.exp(-np.abs(self._tilted))
        unfairness: Floats = np.exp(self._log_stay) - np.exp(self._log_join)
        first_terms: Floats = both * doubts[self._host_of, 0]
        return first_terms + unfairness * self._higher_terms(doubts)

    def errors(self, error: Floats, steps: Floats, doubts: Floats, frequencies: Floats) -> Floats:
        """What the hosts' error at each frequency does. The kernel's weights are moduli here."""
        masses = steps + doubts
        higher = _SERIES_SUM * self._angles
        in_first_term = np.abs(self._difference()) * (error @ steps) + 2 * (error @ doubts)
        in_the_others = higher * ((error * masses) @ frequencies)
        truncation = higher * (self._angles / 2) ** TERMS
        errors: Floats = in_first_term + in_the_others + truncation * masses.sum()
        return errors

    def _difference(self) -> Floats:
        return -np.sign(self._tilted) * np.expm1(-np.abs(self._tilted))

    def _higher_terms(self, integrals: Floats) -> Floats:
        total = np.zeros(len(self._angles))
        for power, row in enumerate(self._series, 1):
            total += row * integrals[:, power].take(self._host_of)
        return total * np.exp(np.minimum(self._tilted, 0) - self._log_mean)

    def _by_host(self, values: Floats) -> Floats:
        return grouped_sums(self._host_of, values, len(self.hosts))


def _sigmoid_series(joins: Floats, stays: Floats, angles: Floats) -> Floats:
    """The coefficients follow from the sigmoid's equation, y' = y (1 - y)."""
    series = np.empty((TERMS, len(angles)))
    series[0] = angles
    lean, spread = stays - joins, joins * stays
    for j in range(1, TERMS):
        square = np.einsum("ij,ij->j", series[: j - 1], series[: j - 1][::-1])
        series[j] = (lean * series[j - 1] - spread * square) * angles / (j + 1)
    return series
