"""How long inversion would take to reach a width. This is a guess, and never touches a bound."""

from math import inf, pi

import numpy as np

from exactld.indices.bounds.floats import Floats
from exactld.indices.bounds.inversion import frequencies, one_pass
from exactld.indices.bounds.inversion.transform import Transform
from exactld.indices.bounds.inversion.vote import ROOT, Vote

_DECAY = 17  # from which on most frequencies can be skipped
_OF_LIGHT, _OF_HEAVY = 0.1, 0.13  # what a witness adds, times (w t)^2 while that is below 1
_RELAYED = 0.5  # the most that a guru passes on of its delegators' decay
_SAMPLE = 4000
_FINEST = 1e-11  # the relative width that rounding allows, for each agent


def seconds(vote: Vote, width: float) -> float:
    """Frequencies are computed up to the one at which enough light voters cancel each other."""
    if width < _FINEST * len(vote):
        return inf
    untilted = Transform(vote, 0)
    period = min(0.7 * vote.total, 8 * untilted.deviation)
    highest = min(6 / max(one_pass.blur_for(untilted, width), 1e-300), pi / max(vote.unit, 1e-300))
    trials = np.geomspace(1 / period, max(highest, 2 / period), 60)

    step = len(vote) // _SAMPLE + 1
    gurus = np.flatnonzero(vote.parents == ROOT)[1:]
    trees = np.searchsorted(gurus, np.arange(1, len(vote), step), "right") - 1
    angles = np.minimum(np.outer(trials, vote.weights[1::step]), 10)
    each = step * np.minimum(_OF_LIGHT * angles**2, _OF_HEAVY)
    seen, firsts = np.unique(trees, return_index=True)
    by_tree, is_host = np.add.reduceat(each, firsts, axis=1), ~vote.is_leaf[gurus[seen]]
    hosts, delegates = int(is_host.sum()), len(vote) - vote.is_leaf.sum()
    relayed = np.where(is_host, np.minimum(by_tree, _RELAYED * step), by_tree).sum(axis=1)

    def computing(decays: Floats) -> float:
        last = int(np.argmax(decays >= _DECAY)) if decays[-1] >= _DECAY else len(trials) - 1
        agents = delegates + step * np.count_nonzero(angles[last] > 1 / 3)
        one = frequencies.PER_FREQUENCY + frequencies.PER_AGENT_AND_FREQUENCY * agents
        return float(trials[last] * period / (2 * pi) * one)

    # In the case that a few gurus are present, their delegators count in full.
    in_cases = relayed + by_tree[:, is_host].sum(axis=1) * min(3 / max(hosts, 1), 1)
    least = min(computing(relayed), (1 + hosts) * computing(in_cases))
    return float(0.01 + 3e-6 * len(vote) + 1.5e-5 * delegates + least)
