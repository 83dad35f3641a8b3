"""Why one tilt fails an agent. These are guesses: they choose cases, and never touch a bound."""

from math import sqrt
from typing import NamedTuple

import numpy as np

from exactld.indices.bounds.floats import Positions
from exactld.indices.bounds.inversion.distinctions import NOBODY
from exactld.indices.bounds.inversion.transform import Transform
from exactld.indices.bounds.inversion.vote import ROOT

_NUDGE = 0.1  # of the tilt, in inverse deviations
_OFF_CENTRE = 2  # tilted deviations
_LARGE, _GREAT = 1 / 8, 1 / 2  # shares of the tilted variance
_MOST_TWINS = 300
_SURE = 1e-6  # a tilted chance this near 0 or 1 is taken as settled
_LONG_CHAIN = 4


class Whales(NamedTuple):
    """The guru whose tree varies most under the tilt, with any twins."""

    gurus: Positions
    is_large: bool
    is_great: bool  # so large that the rest is far easier


def off_centre_chain(centre: Transform, agent: int) -> Positions:
    """The agent's top delegates, if their presence moves the tilted mean far from the quota."""
    if not len(chain := centre.vote.ancestors(agent)):
        return NOBODY
    # The derivatives of a transform's logarithm are the tilted mean and variance.
    before, here, after = (_nudged(centre, side).present[chain] for side in (-1, 0, 1))
    with np.errstate(invalid="ignore", divide="ignore"):
        variance = max(after[-1] - 2 * here[-1] + before[-1], _NUDGE**2 / 1e4)
        shifts = (after - before) / 2 / sqrt(variance)
    if not abs(shifts[-1]) > _OFF_CENTRE:
        return NOBODY
    return chain[: np.argmax(np.abs(shifts - shifts[-1]) < _OFF_CENTRE / 2) + 1]


def whales(centre: Transform) -> Whales:
    vote = centre.vote
    gurus = np.flatnonzero(vote.parents == ROOT)[1:]
    variances = np.add.reduceat(centre.variances, gurus) + 1e-300
    whale = gurus[variances.argmax()]
    twins = gurus[vote.is_leaf[gurus] & (vote.weights[gurus] == vote.weights[whale])]
    for trait in vote.whole_weights, vote.coins:
        twins = twins[trait[twins] == trait[whale]]
    if not vote.is_leaf[whale] or len(twins) > _MOST_TWINS:
        twins = np.array([whale])
    share = len(twins) * variances.max() / variances.sum()
    return Whales(twins, is_large=share >= _LARGE, is_great=share >= _GREAT)


def contested_link(centre: Transform, guru: int) -> int | None:
    """The middle of the stretch in which a long chain may break, if the guru's tree has one."""
    tree = slice(guru, centre.vote.ends[guru])
    accrued = centre.accrued[tree]
    is_open = (accrued > _SURE) & (accrued < 1 - _SURE)
    # The part of the variance that knowing whether an agent is accrued would explain.
    slopes = (_nudged(centre, 1).accrued[tree] - _nudged(centre, -1).accrued[tree])[is_open]
    explained = slopes**2 / (accrued * (1 - accrued))[is_open]
    telling = np.flatnonzero(is_open)[explained >= explained.max(initial=0) / 4] + guru
    if not len(telling):
        return None
    middle = int(telling[len(telling) // 2])
    return middle if len(centre.vote.ancestors(middle)) >= _LONG_CHAIN else None


def _nudged(centre: Transform, side: int) -> Transform:
    return (
        Transform(centre.vote, centre.tilt + side * _NUDGE / centre.deviation) if side else centre
    )
