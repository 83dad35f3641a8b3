"""Intervals for chances from how often they came up, and how many samples that takes.

Chernoff's bound: a share s of n samples is as far from the chance p as it is, on its side, with a
probability of at most exp(-n KL(s, p)). That is sharper than Hoeffding's, and far sharper near 0.
"""

from collections.abc import Callable, Sequence
from time import monotonic
from typing import NamedTuple

import numpy as np

from exactld.indices.answers import Request
from exactld.indices.bounds.floats import Floats
from exactld.indices.bounds.intervals import Intervals, down, up
from exactld.indices.cost import Cost, announce_if_long
from exactld.indices.result import Guarantee
from exactld.model.notice import Notice, option

_FAVOURED = 50  # so many share half of the chance of failure, and the rest the other half
_PILOT = 2000  # samples
_LEAST_SECONDS, _USUAL_SECONDS, _MOST_SECONDS = 0.3, 20, 100  # by the forecast
_ROUNDING = 1e-9  # far above the error of the floats here


class Counts(NamedTuple):
    """For each event, the samples in which it surely happened, and those in which it may have."""

    sure: Floats
    possible: Floats
    drift: float = 0  # how far the chances that were drawn from may lie from the true ones


class Sampled(NamedTuple):
    chances: Intervals
    guarantee: Guarantee
    notices: tuple[Notice, ...]


def sampled(
    count: Callable[[int, int], Counts], heaviest: Sequence[int], seconds: float, request: Request
) -> Sampled:
    """Sample until the intervals are narrow enough, or that has taken long.

    `count` takes the samples and a seed, and needs about so many `seconds` a sample. A pilot run of
    its own fixes the number, since stopping when the result looks good would void the guarantee.
    `heaviest` lists the events, with those first that deserve the narrowest intervals.
    """
    exponents = np.empty(len(heaviest))
    for part in (heaviest[:_FAVOURED], heaviest[_FAVOURED:]):
        parts = 1 + (len(heaviest) > _FAVOURED)
        exponents[list(part)] = np.log(
            2 * parts * max(len(part), 1) / float(1 - request.confidence)
        )
    trial, started = min(_PILOT, int(1 / seconds) + 50), monotonic()
    shares = count(trial, request.seed + 2**64).possible / trial
    pace = (monotonic() - started) / trial
    # An interval reaches about sqrt(2 p (1 - p) exponent / n) to each side.
    nearest = np.maximum(abs(shares - 0.5) - 1.5 / np.sqrt(trial), 0)
    half = request.sampled_width / 2
    needed = (exponents * (2 * (0.25 - nearest**2) / (0.94 * half) ** 2 + 2 / half)).max()
    longest = _MOST_SECONDS if request.wants_narrow_samples else _USUAL_SECONDS
    samples = min(max(needed, min(_LEAST_SECONDS / seconds, 4e6)), longest / seconds)
    allowed = min(request.deadline.remaining(), request.seconds)
    samples = max(int(float(f"{min(samples, 0.6 * allowed / pace):.2g}")), 1)
    announce_if_long("Sampling", Cost(samples * pace, 0))
    lower, upper = intervals(count(samples, request.seed), samples, exponents)
    notices = []
    if (widest := (upper - lower).max()) > request.sampled_width:
        text = (
            f"The widest interval is {widest * 1.06:.2g}, and not {request.sampled_width:g}. "
            f"More samples would take long; {option('tolerance')} asks for them."
        )
        notices.append(Notice("wide-estimates", text))
    with np.errstate(divide="ignore"):
        chances = Intervals(down(np.log(lower)), np.minimum(up(np.log(upper)), 0))
    return Sampled(chances, Guarantee(request.confidence, samples, request.seed), tuple(notices))


def intervals(counts: Counts, samples: int, exponents: Floats | float) -> tuple[Floats, Floats]:
    """Each end fails with a probability of at most exp(-exponent).

    >>> [round(float(end[0]), 5) for end in intervals(Counts(np.zeros(1), np.zeros(1)), 10**5, 5)]
    [0.0, 5e-05]
    """
    reach, slack = exponents / samples * (1 + _ROUNDING), counts.drift + _ROUNDING**1.5
    lower = 1 - _highest(1 - counts.sure / samples, reach) - slack
    return np.maximum(lower, 0), np.minimum(_highest(counts.possible / samples, reach) + slack, 1)


def _highest(shares: Floats, reach: Floats | float) -> Floats:
    """By halving: a chance above each share at which the divergence has passed `reach`."""
    low, high = shares, np.ones(len(shares))
    with np.errstate(divide="ignore", invalid="ignore"):
        for _ in range(36):
            middle = (low + high) / 2
            for_it = np.where(shares > 0, -shares * np.log1p((middle - shares) / shares), 0)
            against = -(1 - shares) * np.log1p((shares - middle) / (1 - shares))
            is_past = for_it + against > reach
            low, high = np.where(is_past, low, middle), np.where(is_past, middle, high)
    return high
