"""How small the tilted transform is at a frequency t, without computing it.

A voter who casts weight w with chance p, and else nothing, shrinks the modulus by a factor of at
most exp(-p (1 - p) (1 - cos wt)). Call such an agent a *witness*, and the factor in front of the
cosine its *strength*. The sum over all witnesses is the *decay*.

An agent with delegators can be a witness too, by the two outcomes in which it is absent or alone.
That uses up its delegators' absence, so they cannot be witnesses as well. Either way it *relays*
the decay from below, weakened by its own chance of being absent.
"""

from math import exp, log1p, pi
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from exactld.indices.bounds.floats import (
    FFT_ERROR,
    LIBRARY,
    Complexes,
    Floats,
    Positions,
    log_add,
    unit_circle,
)
from exactld.indices.bounds.inversion.transform import Transform
from exactld.indices.bounds.inversion.vote import ROOT

LOST_TO_A_CHAIN = 0.5  # the most decay that the witnesses on one chain have together
_DEEPEST = 64  # agents further down a chain are not asked
_SAFETY = 0.99  # covers the rounding of the tilted chances, and of all sums here
_LEAST_STAY = -7.0  # a relay that is never absent counts as absent this rarely, as a logarithm
_FAINT = 1e-9  # a strength that is not worth relaying
_STEP = 0.8  # radians between the points of a grid: interpolation then costs 8% of the strength


class Cells(NamedTuple):
    """Lower bounds on the decay, each for the frequencies between two neighboring edges."""

    edges: Floats
    decays: Floats


class Witnesses:
    """The witnesses of one tilted vote, lightest first."""

    def __init__(self, centre: Transform) -> None:
        self._vote = vote = centre.vote
        self._log_join = -log_add(np.zeros(1), -centre.log_odds)
        self._log_stay = -log_add(np.zeros(1), centre.log_odds)
        self._own = self._own_strengths()
        always_joins = np.maximum(vote.log_stay, self._log_stay) < _LEAST_STAY
        self._log_stay[always_joins] = _LEAST_STAY
        self._log_join[always_joins] = log1p(-exp(_LEAST_STAY))
        self._levels = self._find_levels()
        self._own *= self._choose_witnesses()
        passed_on = self._shares_passed_on()
        self._relays = passed_on > 0
        strengths = self._own * self._shares_heard(passed_on)

        chosen = np.flatnonzero(strengths > 0)
        chosen = chosen[np.argsort(vote.weights[chosen])]
        self.weights, self.strengths = vote.weights[chosen], _SAFETY * strengths[chosen]
        self.running_strength = _running(self.strengths)
        self._squares = _running(self.strengths * self.weights**2)
        self._fourths = _running(self.strengths * self.weights**4)

    @property
    def has_relays(self) -> bool:
        return bool(self._relays.any())

    def log_losses(self) -> Floats:
        """How much more of the decay is lost if an agent is absent: all that it relays."""
        return np.where(self._relays, -self._log_stay, 0)

    def light(self, low: float, high: float) -> int:
        """How many witnesses have their least decay in this range at its low end."""
        return int(np.searchsorted(self.weights, 2 * pi / (low + high)))

    def by_series(self, low: float, high: float) -> float:
        """The light witnesses' decay, since 1 - cos x is at least x^2/2 - x^4/24."""
        light = self.light(low, high)
        return float(self._squares[light] * low**2 / 2 - self._fourths[light] * low**4 / 24)

    def by_relaying(self, low: float, high: float) -> float:
        """The light witnesses' decay, with each relay's true effect in place of a linear bound."""
        vote = self._vote
        is_light = vote.weights < 2 * pi / (low + high)
        squares = np.where(is_light, vote.weights * low, 0) ** 2
        decays = self._own * np.maximum(squares / 2 - squares**2 / 24, 0)
        below = np.zeros(len(vote))
        for level in reversed(self._levels):
            relays = level[self._relays[level]]
            decays[relays] += self._relayed(relays, below[relays])
            np.add.at(below, vote.parents[level], decays[level])
        return float(_SAFETY * below[ROOT])

    def by_fft(self, heavy: slice, low: float, high: float, length: int) -> Cells:
        """These witnesses' decay on a grid of frequencies. The length is `fft_length` or more."""
        weights, strengths = self.weights[heavy], self.strengths[heavy]
        edges, sums, slack = _phase_sums(weights, strengths, low, high, length)
        largest = np.maximum(sums.real[:-1], sums.real[1:]) + slack
        return Cells(edges, np.maximum(strengths.sum() - largest, 0))

    def by_scatter(self, heavy: slice, low: float, high: float) -> float:
        """Their least decay, from how their phases scatter. Cheap if the weights are close."""
        offsets, strengths = self.weights[heavy] - self.weights[heavy.start], self.strengths[heavy]
        _, sums, slack = _phase_sums(
            offsets, strengths, low, high, fft_length(offsets[-1], low, high)
        )
        slack += strengths.sum() * LIBRARY * self.weights[heavy.stop - 1] * high
        return float(strengths.sum() - np.abs(sums).max() - slack)

    def _own_strengths(self) -> Floats:
        vote = self._vote
        all_stay = np.bincount(vote.parents[1:], self._log_stay[1:], len(vote))
        can_witness = (vote.weights > 0) & vote.folding.is_on
        absent, alone = np.exp(self._log_stay), np.exp(self._log_join + all_stay)
        return np.where(can_witness, absent * alone / (absent + alone + 1e-300), 0)

    def _find_levels(self) -> list[Positions]:
        count = len(self._vote)
        depths = np.arange(count) - np.cumsum(np.bincount(self._vote.ends, minlength=count))[:count]
        order = np.argsort(np.minimum(depths, _DEEPEST + 1).astype(np.uint8), kind="stable")
        ends = np.cumsum(np.bincount(depths))[: _DEEPEST + 1]
        return np.split(order, ends)[1 : len(ends)]

    def _choose_witnesses(self) -> NDArray[np.bool_]:
        """The strongest set in which nobody delegates to another. Any such set would be sound."""
        count, parents = len(self._vote), self._vote.parents
        best_below, below_a_witness = np.zeros(count), np.zeros(count)
        is_witness = np.zeros(count, bool)
        for level in reversed(self._levels):
            as_witness, as_relay = self._own[level], np.zeros(len(level))
            inner = best_below[level] > _FAINT
            relays = level[inner]
            as_relay[inner] = self._chord(relays, best_below[relays])
            as_witness[inner] += self._chord(relays, below_a_witness[relays])
            is_witness[level] = as_witness > as_relay
            np.add.at(best_below, parents[level], np.maximum(as_witness, as_relay))
            np.add.at(below_a_witness, parents[level], as_relay)
        for level in self._levels:
            is_witness[level] &= ~is_witness[parents[level]]
        return is_witness

    def _shares_passed_on(self) -> Floats:
        """The share of its delegators' decay that each agent is sure to relay."""
        below, passed_on = np.zeros(len(self._vote)), np.zeros(len(self._vote))
        for level in reversed(self._levels):
            relays = level[below[level] > _FAINT]
            passed_on[relays] = np.clip(self._chord(relays, below[relays]) / below[relays], 0, 1)
            strengths = self._own[level] + passed_on[level] * below[level]
            np.add.at(below, self._vote.parents[level], strengths)
        return passed_on

    def _shares_heard(self, passed_on: Floats) -> Floats:
        """The share of each agent's own decay that reaches the root."""
        heard, through = np.zeros(len(self._vote)), np.ones(len(self._vote))
        for level in self._levels:
            heard[level] = through[self._vote.parents[level]]
            through[level] = heard[level] * passed_on[level]
        return heard

    def _chord(self, relays: Positions, strengths: Floats) -> Floats:
        """What is relayed is concave in the decay, which is at most twice the strength."""
        return self._relayed(relays, 2 * strengths) / 2

    def _relayed(self, relays: Positions, decays: Floats) -> Floats:
        return np.maximum(-log_add(self._log_stay[relays], self._log_join[relays] - decays), 0)


def fft_length(heaviest: float, low: float, high: float) -> int:
    return 1 << max(int(heaviest / heaviest_for(1, low, high)).bit_length(), 6)


def heaviest_for(length: int, low: float, high: float) -> float:
    return length * _STEP**2 / (pi * (high - low))


def _phase_sums(
    weights: Floats, strengths: Floats, low: float, high: float, length: int
) -> tuple[Floats, Complexes, float]:
    """The sum of strength * e^(i w t) on a grid of t, by one FFT of the weights' histogram.

    At any t, the true sum is within the slack of the chord between the two nearest points.
    """
    middle, radius = (low + high) / 2, (high - low) / 2
    # Share the length evenly between fine bins and a fine grid.
    steps = max(int(np.sqrt(length * weights[-1] * radius / (2 * pi))), 1)
    spacing = radius / steps
    bin_width = 2 * pi / (length * spacing)

    turned = strengths * unit_circle(weights * middle)
    fractions, bins = np.modf(weights / bin_width)
    histogram = np.zeros(length, np.complex128)
    np.add.at(histogram, bins.astype(np.intp), turned * (1 - fractions))
    np.add.at(histogram, bins.astype(np.intp) + 1, turned * fractions)
    offsets = np.arange(-steps, steps + 1)

    # Between two points, a function leaves its chord by at most curvature * distance^2 / 8.
    strength = strengths.sum()
    binning = strength * (bin_width * radius) ** 2 / 8
    between = strengths @ weights**2 * spacing**2 / 8
    rounding = strength * (2 * FFT_ERROR + 8 * LIBRARY * weights[-1] * high)
    slack = float(binning + between + rounding)
    return middle + spacing * offsets, np.fft.fft(histogram)[-offsets], slack


def _running(values: Floats) -> Floats:
    return np.concatenate([[0], np.cumsum(values)])
