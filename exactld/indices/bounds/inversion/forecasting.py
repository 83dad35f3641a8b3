"""How long inversion would take to reach a width. This is a guess, and never touches a bound."""

from math import inf, pi

import numpy as np

from exactld.indices.bounds.inversion import frequencies, one_pass
from exactld.indices.bounds.inversion.transform import Transform
from exactld.indices.bounds.inversion.vote import ROOT, Vote

_DECAY = 17  # from which on most frequencies can be skipped
_OF_LIGHT, _OF_HEAVY = 0.1, 0.13  # what a witness adds, times (w t)^2 while that is below 1
_SAMPLE = 4000
_FINEST = 1e-11  # the relative width that rounding allows, for each agent


def seconds(vote: Vote, width: float) -> float:
    """Frequencies are computed up to the one at which enough light voters cancel each other."""
    untilted = Transform(vote, 0)
    period = min(0.7 * vote.total, 8 * untilted.deviation)
    highest = min(6 / max(one_pass.blur_for(untilted, width), 1e-300), pi / max(vote.unit, 1e-300))
    step = len(vote) // _SAMPLE + 1
    weights = np.sort(vote.weights)[::step]
    trials = np.geomspace(1 / period, max(highest, 2 / period), 60)
    angles = np.minimum(np.outer(trials, weights), 10)
    decays = step * np.minimum(_OF_LIGHT * angles**2, _OF_HEAVY).sum(axis=1)
    last = int(np.argmax(decays >= _DECAY)) if decays[-1] >= _DECAY else len(trials) - 1
    delegates = len(vote) - vote.is_leaf.sum()
    computed = delegates + step * np.count_nonzero(angles[last] > 1 / 3)
    each = frequencies.PER_FREQUENCY + frequencies.PER_AGENT_AND_FREQUENCY * computed
    cases = 1 if (vote.parents == ROOT).mean() > 0.5 else 8  # delegators decay only in cases
    passes = 0.01 + 3e-6 * len(vote) + 1.5e-5 * delegates
    if width < _FINEST * len(vote):
        return inf
    return float(passes + cases * trials[last] * period / (2 * pi) * each)
