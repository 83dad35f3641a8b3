"""One inversion: from a tilted vote to bounds on everybody's index."""

from math import ceil, log, pi, sqrt
from typing import NamedTuple

import numpy as np

from exactld.indices.bounds.goal import BULK, BULK_WIDTH, LEADERS
from exactld.indices.bounds.intervals import Intervals
from exactld.indices.bounds.inversion import integral, tuning
from exactld.indices.bounds.inversion.decay import Witnesses
from exactld.indices.bounds.inversion.frequencies import Plan, Planner
from exactld.indices.bounds.inversion.kernels import Kernel
from exactld.indices.bounds.inversion.transform import Transform
from exactld.indices.bounds.inversion.vote import Vote

_MOST_FREQUENCIES = 10**13
_ROOM = 4  # in a roomy pass, errors are so much smaller, as a logarithm
_WIDTH_PER_BLUR = 16  # an agent's share is about 10 blur / weight wide, relatively


class Pass(NamedTuple):
    """`is_complete` is false if time did not allow as small a blur as was wanted."""

    bounds: Intervals | None
    is_complete: bool
    seconds: float


def blur_for(centre: Transform, width: float) -> float:
    """A guess at the blur that gives the leaders this relative width, and serves the bulk too."""
    heaviest_first = np.sort(centre.vote.weights[centre.vote.weights > 0])[::-1]
    running = np.cumsum(heaviest_first)
    last_leader = heaviest_first[:LEADERS][-1]
    last_of_bulk = heaviest_first[np.searchsorted(running, BULK * running[-1])]
    # Past this weight, more weight gives hardly more power.
    saturation = centre.deviation / max(abs(centre.tilt) * centre.deviation, 1)
    mean = np.minimum(heaviest_first, saturation).mean()
    return float(min(width * min(last_leader, mean), BULK_WIDTH * last_of_bulk)) / _WIDTH_PER_BLUR


class _Design(NamedTuple):
    """Everything that is settled before the integral."""

    kernel: Kernel
    tails: tuple[Transform, Transform]
    decay: float
    plan: Plan
    is_complete: bool


def invert(centre: Transform, blur: float, budget: float, budget_for_all: float = 0) -> Pass:
    """Integrate with this blur, or the least that about `budget` seconds allow.

    If computing every frequency takes at most `budget_for_all`, that is the budget.
    """
    if not centre.error < integral.LARGEST_ERROR:
        return Pass(None, True, 0)
    witnesses = Witnesses(centre)
    design = _design(centre, witnesses, blur, budget, budget_for_all)
    is_complete, seconds = design.is_complete, design.plan.seconds
    if not is_complete and (within_reach := design.kernel.blur / 4) > 4 * blur:
        # A wider blur needs less of everything else, and so the same time goes further.
        seconds -= design.plan.computing
        design = _design(centre, witnesses, within_reach, budget, 0)
        seconds += design.plan.seconds
    return Pass(_integrate(centre.vote, witnesses, design), is_complete, seconds)


def invert_for(vote: Vote, guide: Transform, blur: float, budget: float) -> Pass:
    """Integrate for agents whose swings are typical under `guide`, a transform of a like vote.

    The pass is roomy, so that it serves their neighbours too. It is complete or left out.
    """
    centre = Transform(vote, guide.tilt)
    if not centre.error < integral.LARGEST_ERROR:
        return Pass(None, False, 0)
    witnesses = Witnesses(centre)
    design = _design(guide, witnesses, blur, budget, 0, is_roomy=True)
    if not design.is_complete:
        return Pass(None, False, design.plan.examining)
    below, above = (Transform(vote, tail.tilt) for tail in design.tails)
    bounds = _integrate(vote, witnesses, design._replace(tails=(below, above)))
    return Pass(bounds, True, design.plan.seconds)


@np.errstate(over="ignore")  # an agent that the tilt does not suit has an infinite error
def _integrate(vote: Vote, witnesses: Witnesses, design: _Design) -> Intervals | None:
    kernel, (below, above) = design.kernel, design.tails
    if kernel.blur * abs(kernel.tilt) > 5:
        return None
    if not (sums := integral.integrate(vote, kernel, design.plan.numbers)):
        return None
    errors = sums.errors + 2 * kernel.rest()
    errors += integral.aliasing(sums, kernel, below) + integral.aliasing(sums, kernel, above)
    if len(design.plan.numbers) < kernel.count:
        errors += integral.skipping(sums, kernel, design.decay, witnesses.log_losses())
    straddles = below.tilt < 0 if kernel.tilt >= 0 else above.tilt > 0
    return integral.enclosed(sums, errors, kernel, straddles)


def _design(
    centre: Transform,
    witnesses: Witnesses,
    blur: float,
    budget: float,
    budget_for_all: float,
    is_roomy: bool = False,
) -> _Design:
    vote, tilt = centre.vote, centre.tilt
    # Every other error is made a small part of the blur's, which is about blur / deviation.
    rarity = min(max(log(centre.deviation / blur), 8), 30) + 4 + _ROOM * is_roomy
    decay = rarity + 2
    below, above = (tuning.tail(centre, side, rarity * (1 + is_roomy)) for side in (-1, 1))
    period = vote.folding.fitted(1.15 * max(below.reach, above.reach))

    wanted = ceil(min(sqrt(2 * rarity) * period / (2 * pi * blur), _MOST_FREQUENCIES))
    if period <= 2 * vote.unit * wanted:
        kernel = Kernel.on_lattice(tilt, period, vote.unit)
    else:
        kernel = Kernel.blurred(tilt, period, wanted, rarity)
    planner = Planner(vote, witnesses, kernel.spacing, decay)
    if planner.computing(kernel.count, kernel.count) <= budget_for_all:
        budget = max(budget, 2 * budget_for_all)
    plan = planner.plan(kernel.count, budget)
    if not (is_complete := plan.covered == kernel.count):
        kernel = Kernel.blurred(tilt, kernel.period, plan.covered, rarity)
    return _Design(kernel, (below.transform, above.transform), decay, plan, is_complete)
