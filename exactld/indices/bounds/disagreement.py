"""Upper bounds on the chance that one condition of a double majority holds and the other fails.

Let A and B be what a coalition accrues towards each condition, as shares of their quotas. Where
A >= 1 and B < 1, the number e^(s (A - 1) - t (B - 1)) is at least 1, for any *tilts* s, t >= 0.
So its mean bounds that chance (Chernoff), and one pass through the forest gives that mean. Newton's
method looks for good tilts; any tilts give true bounds.

This sees what the two conditions do not show apart. Among 40,000 like holders, few coalitions have
55% of the members. Those few nearly all have half of the weight, though only half of all do.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from exactld.indices.bounds.floats import ROUNDING, Floats
from exactld.indices.bounds.inversion.circuit import Circuit
from exactld.indices.bounds.inversion.vote import ROOT, Vote
from exactld.indices.reduced import Reduced
from exactld.model.progress import advance

_MOST_STEPS = 25
_STEEPEST = 1e8  # past this, rounding takes over


class Condition(NamedTuple):
    amounts: Sequence[int]
    quota: int


class Disagreement(NamedTuple):
    """Logarithms of the bounds: in all, and given that each member is present, or absent.

    The last two count only coalitions that hold the member's chain of delegates.
    """

    in_all: float
    present: Floats
    absent: Floats


def bound(members: Reduced, holding: Condition, failing: Condition) -> Disagreement:
    mean = _Mean(members, holding, failing)
    tilts = _lowest(mean)
    present, absent, error = mean.sides(tilts)
    return Disagreement(present[ROOT] + error, present[1:] + error, absent[1:] + error)


class _Mean:
    """The logarithm of that mean, as a function of the two tilts. It is convex."""

    def __init__(self, members: Reduced, holding: Condition, failing: Condition) -> None:
        self.vote = Vote.of(members)
        self.circuit = Circuit(self.vote.parents)
        shares = [[0, *(int(a) / int(quota) for a in each)] for each, quota in (holding, failing)]
        self.signs = np.array([1.0, -1.0])
        self.shares = np.array(shares) * self.signs[:, None]

    def sides(self, tilts: Floats) -> tuple[Floats, Floats, float]:
        """Given each agent's presence, and its absence; and the most that rounding changed."""
        vote, circuit = self.vote, self.circuit
        own, at_quotas = tilts @ self.shares, tilts @ self.signs
        gates = circuit.logs(vote.log_stay, vote.log_join + own)
        sizes = len(vote) + vote.log_magnitude + tilts @ (np.abs(self.shares).sum(axis=1) + 1)
        return (
            gates[circuit.present_context] + own - at_quotas,
            gates[circuit.absent_context] - at_quotas,
            circuit.error(gates) + 32 * ROUNDING * sizes,
        )

    def with_slopes(self, tilts: Floats) -> tuple[float, Floats]:
        present = self.sides(tilts)[0]
        accrued = np.exp(self.vote.log_join + present - present[ROOT])
        return present[ROOT], self.shares @ accrued - self.signs


def _lowest(mean: _Mean) -> Floats:
    """Tilts near the least mean."""
    tilts = np.zeros(2)
    value, slopes = mean.with_slopes(tilts)
    nudges = np.diag(0.01 / np.maximum(np.linalg.norm(mean.shares, axis=1), 1e-6))
    for done in range(_MOST_STEPS):
        advance("Comparing the two conditions", done)
        bends = np.array([(mean.with_slopes(tilts + n)[1] - slopes) / n.sum() for n in nudges])
        free = (tilts > 0) | (slopes < 0)
        step = np.zeros(2)
        step[free] = -np.linalg.pinv(bends[free][:, free]) @ slopes[free]
        for _ in range(10):
            trial = np.clip(tilts + step, 0, _STEEPEST)
            lower, next_slopes = mean.with_slopes(trial)
            if lower < value:
                break
            step /= 4
        else:
            return tilts
        if lower > value - 0.01:
            return trial
        tilts, value, slopes = trial, lower, next_slopes
    return tilts
