"""Whether a coalition wins, as a sum of waves: exactly, or with few waves from one side.

"The accrued weight s reaches the quota" is a step in s. With half as many waves as there are units
of weight, the discrete Fourier transform gives it exactly. For longer weights, Selberg's
polynomials give, with any number of waves, a curve that never lies below the step and one that
never lies above it. Judging the coalitions with the agent by one curve, and those without it by
the other, bounds its DB. More waves make a tighter bound.

Under min_members each wave is multiplied by every wave of the exact step in heads.
"""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from exactld.questions.bribery.problem import Problem

_Array: TypeAlias = NDArray[Any]

_FEWEST, _GROWTH = 32, 3  # waves in the first spectrum, and the factor to the next
_MOST_CELLS = 4e6  # of a table of two agents and a wave


class Spectrum(NamedTuple):
    """`own[v]` has each wave's value at agent v's weight and head. Waves multiply as those add.

    Weighed by `within` and summed, the waves' real part scores a coalition with the agent, and by
    `without` one without it. The two scores together are no less than the swing's true score.
    """

    own: _Array
    within: _Array
    without: _Array
    chances: _Array  # a column: each agent's chance of joining

    def rounding_error(self) -> float:
        """A bound on the error of a score in floats, as `placements` argues it."""
        agents, waves = self.own.shape
        moduli = 27 * float(np.abs(self.within).sum() + np.abs(self.without).sum())
        return float(100 * agents + 2 * waves) / 2**52 * moduli


def spectra(problem: Problem) -> Iterator[Spectrum]:
    """Ever more waves, until they are exact or too many."""
    count, total = len(problem.weights), sum(problem.weights)
    most = _MOST_CELLS / max(count, 20) ** 2 / (count + 1 if problem.election.min_members else 1)
    waves = _FEWEST
    while 2 * _GROWTH * waves < total and waves <= most:
        period = total * 9 // 8 | 1  # the gap keeps the step's other edge away from all coalitions
        above, below = selberg(problem.quota, total, period, waves)
        yield _spectrum(problem, period, above, below)
        waves *= _GROWTH
    if total // 2 <= most:
        period = _odd_above(total)
        step = exact_step(problem.quota, period)[: period // 2 + 1]
        yield _spectrum(problem, period, step, step)


def exact_step(least: int, period: int) -> _Array:
    """Wave k's part in the step that is 1 from `least` up to the period, and 0 below."""
    return np.fft.fft(np.arange(period) >= least) / period


def selberg(quota: int, total: int, period: int, waves: int) -> tuple[_Array, _Array]:
    """The same for waves 0 to `waves` in a curve above the step, and in one below it.

    The step is the sum of two sawteeth. Vaaler's damping of a sawtooth's waves misses it by no more
    than a Fejer kernel at its edge, which is then added or taken away.
    """
    edges = [2 * quota - 1, total + period]  # in half units
    rise, fall = waves_at(edges, 2 * period, waves + 1).conj()
    ranks = np.arange(1, waves + 1)
    part = ranks / (waves + 1)
    damping = np.pi * part * (1 - part) / np.tan(np.pi * part) + part
    mean = (edges[1] - edges[0]) / (2 * period)
    middle = np.append(mean, damping * (rise - fall)[1:] / (2j * np.pi * ranks))
    margin = (1 - np.append(0, part)) * (rise + fall) / (2 * waves + 2)
    return middle + margin, middle - margin


def waves_at(amounts: Sequence[int], period: int, waves: int) -> _Array:
    """[v, k]: wave k at amount v. Whole turns are taken off in integers, which loses nothing."""
    turns = [[amount * k % period / period for k in range(waves)] for amount in amounts]
    values: _Array = np.exp(2j * np.pi * np.array(turns))
    return values


def _spectrum(problem: Problem, period: int, above: _Array, below: _Array) -> Spectrum:
    own = waves_at(problem.weights, period, len(above))
    # Each wave but the constant one also stands for its conjugate.
    times = np.append(1, np.full(len(above) - 1, 2))
    within, without = (-below, above) if problem.minimize else (above, -below)
    within, without = within * times, without * times
    if least := problem.election.min_members:
        heads = _odd_above(len(own))
        own = np.kron(own, waves_at([1], heads, heads))
        within, without = (np.kron(side, exact_step(least, heads)) for side in (within, without))
    return Spectrum(own, within, without, np.array([[float(p)] for p in problem.chances]))


def _odd_above(number: int) -> int:
    """With an odd period no wave is -1, where a fair coin's transform would vanish."""
    return number + 1 | 1
