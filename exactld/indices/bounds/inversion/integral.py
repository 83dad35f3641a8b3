"""The integral itself, and every error that it has."""

from math import exp, log
from typing import NamedTuple

import numpy as np

from exactld.indices.bounds.floats import (
    ROUNDING,
    Complexes,
    Floats,
    Positions,
    log_add,
    unit_circle,
)
from exactld.indices.bounds.intervals import Intervals
from exactld.indices.bounds.inversion.circuit import Mixture
from exactld.indices.bounds.inversion.crowd import TERMS, WIDEST_ANGLE, Crowd
from exactld.indices.bounds.inversion.decay import LOST_TO_A_CHAIN
from exactld.indices.bounds.inversion.kernels import Kernel
from exactld.indices.bounds.inversion.transform import Transform
from exactld.indices.bounds.inversion.vote import ROOT, Skeleton, Vote
from exactld.model.progress import advance

LARGEST_ERROR, _LARGEST_ANGLE_ERROR = 1e-5, 1e-3  # below these, MARGIN covers all their products
MARGIN = 1.01
_UNDERFLOW = 1e-200  # above the effect of all weights that are too light for a relative error
_BLOCK = 1 << 17  # gates times frequencies that are computed together


class Sums(NamedTuple):
    """Each agent's index over the computed frequencies, in units of its larger transform.

    The errors cover rounding, the crowd's series and the blur.
    """

    transform: Transform
    values: Floats
    errors: Floats


def integrate(vote: Vote, kernel: Kernel, numbers: Positions) -> Sums | None:
    """Sum over the frequencies with these numbers. None if rounding would spoil the result."""
    frequencies = kernel.frequencies(numbers)
    offsets = vote.folding.offsets(frequencies)
    highest = float(np.abs(offsets).max())
    is_light = vote.weights * highest <= WIDEST_ANGLE
    skeleton = Skeleton(vote, vote.is_leaf & vote.folding.is_on & is_light)
    transform = Transform(vote, kernel.tilt, skeleton)
    crowd = Crowd(transform, highest)
    common_error = 2 * transform.error + crowd.error + ROUNDING * (len(numbers) + 2000)
    error = common_error + 16 * ROUNDING * (vote.total + 1) * frequencies  # angles grow with t
    if not (common_error < LARGEST_ERROR and error[-1] < _LARGEST_ANGLE_ERROR):
        return None

    steps, doubts = kernel.at(frequencies)
    present, absent, of_hosts = _accumulate(
        transform, crowd, np.array([frequencies, offsets / highest, steps, doubts])
    )
    values, errors = np.empty(len(vote)), np.empty(len(vote))
    step_moduli, doubt_moduli = np.abs(steps), np.abs(doubts)

    agents = skeleton.agents
    with_agent, without = (
        relative(side[agents], transform.larger[agents]) for side in transform.sides
    )
    values[agents] = with_agent * present[:, 0] - without * absent[:, 0]
    rounding = error @ (step_moduli + doubt_moduli)
    errors[agents] = with_agent * (present[:, 1] + rounding) + without * (absent[:, 1] + rounding)

    leaves = skeleton.folded
    values[leaves] = crowd.indices(of_hosts[:, : TERMS + 1])
    errors[leaves] = crowd.doubts(of_hosts[:, TERMS + 1 :])
    errors[leaves] += crowd.errors(2 * error, step_moduli, doubt_moduli, np.abs(offsets) / highest)
    return Sums(transform, values, errors)


def _accumulate(
    transform: Transform, crowd: Crowd, nodes: Complexes
) -> tuple[Floats, Floats, Floats]:
    """Integrate each agent's two transforms against both kernels, and each host's times (i t)^j.

    The rows of `nodes` are the frequencies, the same as the crowd sees them, and the two kernels.
    """
    skeleton = transform.skeleton
    weights = transform.vote.weights[skeleton.agents]
    count = nodes.shape[1]
    width = min(max(_BLOCK // skeleton.circuit.size, 2), 1024, count)
    mixture = Mixture(skeleton.circuit, transform.gates, width)
    present, absent = np.zeros((2, len(weights), 2))
    of_hosts = np.zeros((len(crowd.hosts), 2 * TERMS + 2))
    padded = np.pad(nodes, [(0, 0), (0, -count % width)])
    for start in range(0, count, width):
        advance("Integrating", start, count)
        block = padded[:, start : start + width]
        (frequencies, for_the_crowd), kernels = block[:2].real, block[2:]
        powers = np.vander(1j * for_the_crowd, TERMS + 2, increasing=True).T
        carried = unit_circle(np.outer(weights, frequencies))
        logs = crowd.logs(powers)
        carried[crowd.hosts] *= np.exp(logs.real) * unit_circle(logs.imag)

        without, with_agent = mixture.contexts(carried)
        with_agent *= carried
        present += _real_products(with_agent, kernels)
        absent += _real_products(without, kernels)
        moments = (kernels[:, None] * powers[:-1]).reshape(-1, width)
        of_hosts += _real_products(with_agent[crowd.hosts], moments)
    return present, absent, of_hosts


def _real_products(rows: Complexes, others: Complexes) -> Floats:
    """The real part of the sum of products of each row with each other row."""
    return rows.view(np.float64) @ np.ascontiguousarray(others.conj()).view(np.float64).T


def relative(logs: Floats, log_units: Floats) -> Floats:
    """e^logs in those units. Zero is zero in any unit."""
    with np.errstate(invalid="ignore", over="ignore"):
        return np.where(np.isneginf(logs), 0, np.exp(logs - log_units))


def aliasing(sums: Sums, kernel: Kernel, other: Transform) -> Floats:
    """The midpoint rule also counts coalitions whole periods away. Bound those on one side."""
    per_period = abs(other.tilt - kernel.tilt) * kernel.period
    all_periods = -per_period - log(-np.expm1(-per_period))
    widened = (kernel.blur * other.tilt) ** 2 / 2 + other.error + 16 * ROUNDING * per_period
    return 2 * relative(other.larger + all_periods + widened, sums.transform.larger)


def skipping(sums: Sums, kernel: Kernel, decay: float, log_losses: Floats) -> Floats:
    """Bound the frequencies that were not computed because they have this decay."""
    transform = sums.transform
    decay -= LOST_TO_A_CHAIN
    with_agent = relative(transform.present - decay, transform.larger)
    without = relative(transform.absent + log_losses - decay, transform.larger)
    return (with_agent + without) * kernel.mass()


def enclosed(sums: Sums, errors: Floats, kernel: Kernel, straddles: bool) -> Intervals:
    """The chance of winning, each agent's index, and the chance of losing.

    The root's integral is the chance of the outcome that the tilt leans to. If the two tails'
    tilts straddle 0, the periods on the far side hold nearly that whole outcome, and not nearly
    nothing. Their alternating sum is known, and is put back.
    """
    transform, values = sums.transform, sums.values.copy()
    if kernel.tilt < 0:
        values[ROOT] *= -1
    errors = errors + 4 * transform.error * np.abs(values) + _UNDERFLOW
    if straddles:
        exponent = np.array([abs(kernel.tilt) * kernel.period])
        far_periods = exp(min(-log_add(np.zeros(1), exponent)[0] - transform.whole, 700))
        values[ROOT] += far_periods
        errors[ROOT] += far_periods * (2 * transform.error + ROUNDING * (64 + 8 * exponent[0]))
    return with_both_outcomes(
        Intervals.near(values, MARGIN * errors, transform.larger), kernel.tilt
    )


def chernoff(transform: Transform) -> Intervals:
    """The same, from upper bounds alone."""
    found = Intervals.at_most(transform.larger + 2 * transform.error)
    return with_both_outcomes(found, transform.tilt)


def with_both_outcomes(found: Intervals, tilt: float) -> Intervals:
    leaned_to = found.at([ROOT])
    outcomes = [leaned_to, leaned_to.complement()]
    wins, loses = outcomes if tilt >= 0 else outcomes[::-1]
    return Intervals.joined([wins, found.at(slice(1, None)), loses])
