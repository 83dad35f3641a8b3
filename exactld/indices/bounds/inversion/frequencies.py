"""Which frequencies to compute. All others are proved to have a given decay."""

from typing import NamedTuple

import numpy as np

from exactld.indices.bounds.floats import LIBRARY, Positions
from exactld.indices.bounds.inversion.crowd import WIDEST_ANGLE
from exactld.indices.bounds.inversion.decay import Cells, Witnesses, fft_length, heaviest_for
from exactld.indices.bounds.inversion.vote import Vote
from exactld.model.progress import advance

_FIRST = 16  # so many frequencies are always computed
_RUNG = 1.5  # the frequencies are examined in rungs, each this much longer than the last
_LONGEST_FFT = 1 << 21

# Rough seconds. They decide where to stop, and never touch a bound's truth.
PER_FREQUENCY = 3e-6
PER_AGENT_AND_FREQUENCY = 6e-8
_PER_FFT, _PER_FFT_POINT = 1.5e-4, 8e-8
_PER_AGENT_RELAYING = 4e-8


class Plan(NamedTuple):
    """Of the first `covered` frequencies, those with these numbers are to be computed."""

    numbers: Positions
    covered: int
    examining: float
    computing: float

    @property
    def seconds(self) -> float:
        return self.examining + self.computing


class Planner:
    """Climbs the frequencies until it has enough of them, or they would take too long."""

    def __init__(self, vote: Vote, witnesses: Witnesses, spacing: float, decay: float) -> None:
        self._vote, self._witnesses, self._spacing, self._decay = vote, witnesses, spacing, decay
        self._leaf_weights = np.sort(vote.weights[vote.is_leaf & vote.folding.is_on])
        self._spent = 0.0  # on examining
        self._chosen = 0

    def plan(self, wanted: int, budget: float) -> Plan:
        half_cycle = self._vote.folding.cycle / 2 / self._spacing
        if (
            wanted <= half_cycle + 1
            or abs(half_cycle - round(half_cycle)) > 4 * LIBRARY * half_cycle
        ):
            return self._climb(wanted, budget)
        first = self._climb(round(half_cycle), budget)
        return first if first.covered < round(half_cycle) else _repeated(first, wanted, budget)

    def _climb(self, wanted: int, budget: float) -> Plan:
        start = self._chosen = min(_FIRST, wanted)
        parts, seconds = [np.arange(start)], self.computing(start, start)
        while start < wanted:
            advance("Choosing frequencies", start.bit_length(), wanted.bit_length())
            stop = min(int(start * _RUNG), wanted)
            if self._decays_throughout(start, stop, budget - seconds - self._spent):
                start = stop
                continue
            stop = self._within_one_fft(start, stop)
            firsts, lengths = self._doubtful(start, stop, budget - seconds - self._spent)
            if count := int(lengths.sum()):
                with_these = self.computing(self._chosen + count, int(firsts[-1] + lengths[-1]))
                if with_these + self._spent > budget:
                    start = int(firsts[0])
                    break
                offsets = np.repeat(firsts - np.cumsum(lengths) + lengths, lengths)
                parts.append(offsets + np.arange(count))
                self._chosen, seconds = self._chosen + count, with_these
            start = stop
        return Plan(np.concatenate(parts), start, self._spent, seconds)

    def computing(self, count: int, highest: int) -> float:
        """The seconds for so many frequencies, up to the one with the `highest` number."""
        light = np.searchsorted(self._leaf_weights, WIDEST_ANGLE / (highest * self._spacing))
        return float(count * (PER_FREQUENCY + PER_AGENT_AND_FREQUENCY * (len(self._vote) - light)))

    def _decays_throughout(self, start: int, stop: int, budget: float) -> bool:
        """Try the two cheap proofs for a whole rung."""
        witnesses, low, high = self._witnesses, start * self._spacing, stop * self._spacing
        if (missing := self._decay - witnesses.by_series(low, high)) <= 0:
            return True
        heavy = self._heavy(witnesses.light(low, high), effort=3)
        if heavy.start == heavy.stop:
            return False
        lightest, heaviest = witnesses.weights[[heavy.start, heavy.stop - 1]]
        spread = heaviest - lightest
        seconds = _fft_seconds(heavy, fft_length(spread, low, high))
        if 3 * spread > heaviest or seconds > min(budget, _PER_FFT_POINT * _LONGEST_FFT):
            return False
        self._spent += seconds
        return witnesses.by_scatter(heavy, low, high) >= missing

    def _within_one_fft(self, start: int, stop: int) -> int:
        low, high = start * self._spacing, stop * self._spacing
        heavy = self._heavy(self._witnesses.light(low, high), effort=4)
        if heavy.start == heavy.stop:
            return stop
        excess = fft_length(self._witnesses.weights[heavy.stop - 1], low, high) / _LONGEST_FFT
        return start + max(int((stop - start) / max(excess, 1)), 1)

    def _heavy(self, light: int, effort: float) -> slice:
        """The next lightest witnesses, with so many times the strength that the decay needs."""
        running = self._witnesses.running_strength
        enough = int(np.searchsorted(running, running[light] + effort * self._decay))
        return slice(light, min(enough, len(running) - 1))

    def _doubtful(self, start: int, stop: int, budget: float) -> tuple[Positions, Positions]:
        """The stretches of this rung whose decay is not proved, by first number and length."""
        witnesses, low, high = self._witnesses, start * self._spacing, stop * self._spacing
        doubtful, none = (np.array([start]), np.array([stop - start])), np.zeros(0, np.intp)

        def worthwhile(seconds: float) -> bool:
            extra = self.computing(self._chosen + int(doubtful[1].sum()), stop)
            return seconds < min(budget, extra - self.computing(self._chosen, start))

        proved = witnesses.by_series(low, high)
        light, previous = witnesses.light(low, high), None
        relaying = _PER_AGENT_RELAYING * len(self._vote)
        if light and witnesses.has_relays and worthwhile(relaying):
            self._spent += relaying
            if witnesses.by_relaying(low, high) >= self._decay:
                return none, none
        for effort in 2, 4, 16, 64, 256, 1024, np.inf:
            heavy = self._heavy(light, effort)
            if heavy.start == heavy.stop or heavy == previous or not len(doubtful[0]):
                break
            heavy, previous = self._affordable(heavy, low, high), heavy
            length = self._length_for(heavy, low, high)
            if heavy.start == heavy.stop or not worthwhile(seconds := _fft_seconds(heavy, length)):
                break
            self._spent, budget = self._spent + seconds, budget - seconds
            cells = witnesses.by_fft(heavy, low, high, length)
            doubtful = self._stretches(cells, self._decay - proved, start, stop)
        return doubtful

    def _affordable(self, heavy: slice, low: float, high: float) -> slice:
        """Leave out the few heaviest, who lengthen the FFT most, and any who make it too long."""
        heaviest = heaviest_for(2 * _LONGEST_FFT, low, high)
        stop = min(heavy.stop, int(np.searchsorted(self._witnesses.weights, heaviest)))
        return slice(heavy.start, max(stop - (stop - heavy.start) // 8, heavy.start))

    def _length_for(self, heavy: slice, low: float, high: float) -> int:
        """Strong witnesses get a finer grid, or its slack would hide how narrow their peaks are."""
        running = self._witnesses.running_strength
        finer = int((running[heavy.stop] - running[heavy.start]) / (8 * self._decay))
        least = fft_length(self._witnesses.weights[heavy.stop - 1], low, high)
        return max(least, min(least << finer.bit_length(), _LONGEST_FFT))

    def _stretches(
        self, cells: Cells, decay: float, start: int, stop: int
    ) -> tuple[Positions, Positions]:
        bounds = np.ceil(cells.edges / self._spacing - 0.5).astype(np.intp).clip(start, stop)
        bounds[0], bounds[-1] = start, stop
        lengths = np.diff(bounds)
        short = ~(cells.decays >= decay) & (lengths > 0)  # a NaN proves nothing
        return bounds[:-1][short], lengths[short]


def _repeated(half: Plan, wanted: int, budget: float) -> Plan:
    """The decay is even and has the lattice's cycle, so the plan for half of one serves for all."""
    cycle = 2 * half.covered
    halves = max(int((budget - half.examining) / half.computing), 1)
    covered = min(wanted, halves * half.covered)
    in_one = np.concatenate([half.numbers, cycle - 1 - half.numbers[::-1]])
    numbers = (np.arange(0, covered, cycle)[:, None] + in_one).ravel()
    computing = half.computing * covered / half.covered
    return Plan(numbers[numbers < covered], covered, half.examining, computing)


def _fft_seconds(heavy: slice, length: int) -> float:
    points: int = length + heavy.stop - heavy.start
    return _PER_FFT + _PER_FFT_POINT * points
