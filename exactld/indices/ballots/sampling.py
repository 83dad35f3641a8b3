"""Estimates for any poll. One draw of all ballots serves every member.

A member decides a sample if the weight that goes with it is at least a *bar*, which depends only on
the tally and on where that weight goes now. Members whom others follow are the *core*, and are
worked out in every sample. The others are looked at only in samples with a bar low enough for them.

Weights are cut to fit a machine word, and the *dust* is drawn only where it might decide. So a
tally is known within an error, and there is a bar that surely suffices and one that may. The lower
end of an interval comes from the first, and the upper end from the second.
"""

from itertools import groupby
from typing import Any

import numpy as np

from exactld.indices.answers import Request
from exactld.indices.ballots.draws import DRIFT, Array, Block, Cast, rate_of
from exactld.indices.ballots.poll import NO, SILENT, STATES, YES, Found, Poll
from exactld.indices.bounds.values import BoundedValues
from exactld.indices.cost import Cost
from exactld.indices.sampling.chernoff import Counts, sampled
from exactld.model.progress import advance

_BITS = 58  # of a margin
_TRIAL, _DOUBTFUL = 1000, 0.002  # samples, and the share of them that may be in doubt
_DUST = 1e-4  # of the margin's standard deviation
_BLOCK, _BATCH = 50_000, 4e6  # ballots; the first stay in the processor's cache
_BALLOT, _CORE, _CALL = 2e-8, 6e-8, 2e-5  # seconds
_ON_LONG_NUMBERS = 10  # times as long


def forecast(poll: Poll, request: Request) -> Cost:
    """It takes as many samples as it has time for."""
    return Cost(0, 0)


def solve(poll: Poll, request: Request) -> Found:
    sampler = sharp_sampler(poll, request.seed)
    heaviest = np.argsort(-np.array(poll.opened.held(sampler.weights.tolist())), kind="stable")
    found = sampled(sampler.count, [len(poll), *heaviest.tolist()], sampler.seconds, request)
    values = BoundedValues.spread(found.chances.at(slice(-1)), poll.agents, poll.size)
    return Found(values, found.chances[-1], found.notices, found.guarantee)


def sharp_sampler(poll: Poll, seed: int) -> "Sampler":
    """The quickest that leaves few samples in doubt. Ties among large weights leave many."""
    for skips_dust in (True, False):
        sampler = Sampler(poll, skips_dust=skips_dust)
        if not sampler.is_rough:
            return sampler
        trial = sampler.count(samples := min(_TRIAL, int(0.2 / sampler.seconds) + 20), seed + 2**65)
        if (trial.possible - trial.sure).max() <= _DOUBTFUL * samples + 1:
            return sampler
    return Sampler(poll, skips_dust=False, cuts_weights=False)


class Sampler:
    """`seconds` is the forecast for one sample."""

    def __init__(self, poll: Poll, *, skips_dust: bool, cuts_weights: bool = True) -> None:
        self._poll, spread = poll, poll.margins[YES] - poll.margins[NO]
        cuts_weights &= spread.bit_length() < _BITS // 2
        bits = (sum(poll.weights) * spread).bit_length()
        shift = max(bits - _BITS, 0) if cuts_weights else 0
        self._kind: Any = np.int64 if cuts_weights else object
        self._never = 8 << (bits - shift)  # a bar above every weight
        self.weights = np.array([weight >> shift for weight in poll.weights], self._kind)
        self._quorum = poll.quorum >> shift
        self._error = len(poll) + 1 if shift else 0
        turnouts, supports = (np.array(list(map(float, x))) for x in (poll.turnouts, poll.supports))

        parents, forest = np.array(poll.parents), poll.opened
        is_core = np.isin(np.arange(len(poll)), parents)
        core = np.array(sorted(np.flatnonzero(is_core), key=forest.depths.__getitem__), np.int64)
        self._core = Block(core, turnouts, supports) if len(core) else None
        self._row = np.full(len(poll) + 1, len(core))  # the last row stands for nobody
        self._row[core] = np.arange(len(core))
        self._above = self._row[parents]
        self._levels = [self._row[list(v)] for _, v in groupby(core, forest.depths.__getitem__)]
        self._tree_above = self._row[np.array(forest.parents)[core]]
        self._rings = [self._row[cycle] for cycle in poll.cycles]
        # Each one's own weight, and that of its followers outside the core.
        self._at_rest = np.zeros(len(core) + 1, self._kind)
        np.add.at(self._at_rest, np.where(is_core, self._row[:-1], self._above), self.weights)

        leaves = np.flatnonzero(~is_core)
        leaves = np.array(sorted(leaves, key=poll.weights.__getitem__, reverse=True), np.int64)
        alone = leaves[parents[leaves] < 0][::-1]
        dust = alone[:0]
        if skips_dust and cuts_weights:
            deviation = np.sqrt((self.weights.astype(float) ** 2 * turnouts).sum())
            dust = alone[np.cumsum(self.weights[alone]) < _DUST * deviation][::-1]
        self.is_rough = bool(shift or len(dust))
        leaves = leaves[~np.isin(leaves, dust)]
        ballots = sum(map(rate_of, turnouts[leaves].tolist()))
        self._batch = int(np.clip(_BATCH / (ballots + 10 * len(core) + 1), 16, 2**14))
        self._blocks = _blocks(leaves, turnouts, supports, self._batch)
        self._dust = _blocks(dust, turnouts, supports, 16)
        self._dust_weights = self.weights[dust]
        calls = 4 * len(self._blocks) + len(self._levels) + sum(map(len, self._rings))
        self.seconds = _BALLOT * (ballots + 10) + _CORE * len(core) + _CALL * calls / self._batch
        self.seconds *= 1 if cuts_weights else _ON_LONG_NUMBERS

    def count(self, samples: int, seed: int) -> Counts:
        """How often each member decides and, last, how often the proposal passes."""
        stream, counts = np.random.PCG64(seed), np.zeros((2, len(self._poll) + 1))
        for done in range(0, samples, self._batch):
            advance("Sampling ballots", done, samples)
            self._add_batch(stream, min(self._batch, samples - done), counts)
        return Counts(counts[0], counts[1], DRIFT * len(self._poll))

    def _add_batch(self, stream: np.random.PCG64, samples: int, counts: Array) -> None:
        tally = np.zeros((3, samples), self._kind)  # by state; the silent row means nothing
        carried = np.repeat(self._at_rest[:, None], samples, axis=1)
        drawn = [self._cast(block, stream, tally, carried) for block in self._blocks]
        states = self._follow(stream, tally, carried)
        errors = np.full(samples, self._error + self._dust_weights.sum(), self._kind)
        if self._dust:
            close = np.flatnonzero(self._bars(tally, errors, 1).min(0) <= self._dust_weights[0])
            part, errors[close] = tally.take(close, axis=1), self._error
            of_dust = [self._cast(block, stream, part, None) for block in self._dust if len(close)]
            tally[:, close] = part
        bars = np.stack([self._bars(tally, errors, side) for side in (-1, 1)])
        for side, row in zip((-1, 1), counts, strict=True):
            margin, weight = self._surpluses(tally, errors, side)
            row[-1] += np.count_nonzero((margin >= 0) & (weight >= 0))
        if self._core:
            counts[:, self._core.members] += _cleared(carried[:-1], states[:-1], bars)
        for block, cast in zip(self._blocks, drawn, strict=True):
            self._add_leaves(block, cast, states, bars, counts)
        for block, cast in zip(self._dust, of_dust if self._dust else (), strict=False):
            self._add_leaves(block, cast, states[:, close], bars[:, :, close], counts)

    def _cast(
        self, block: Block, stream: np.random.PCG64, tally: Array, carried: Array | None
    ) -> Cast:
        """Draw the ballots of members whom nobody follows, and move their weights."""
        samples = tally.shape[1]
        cast, weights = block.draw(stream, samples), self.weights[block.members]
        moved = weights.take(cast.members)
        np.add.at(tally.ravel(), cast.states.astype(np.int64) * samples + cast.samples, moved)
        if carried is not None and self._core:
            moved *= cast.states != SILENT
            rows = (self._above[block.members] * samples).take(cast.members)
            np.subtract.at(carried.ravel(), rows + cast.samples, moved)
        return cast

    def _follow(self, stream: np.random.PCG64, tally: Array, carried: Array) -> Array:
        """The core's states. `carried` becomes the weight that would go with each one's ballot."""
        samples = tally.shape[1]
        states = np.zeros(carried.shape, np.int8)
        if not self._core:
            return states
        states[:-1] = self._core.states(
            self._core.draw(stream, samples), samples, np.arange(samples)
        )
        is_silent = states == SILENT
        for ring in self._rings:  # its first member has no parent below, so it looks round here
            for row in ring[1:]:
                states[ring[0]] += states[row] * (states[ring[0]] == SILENT)
        for level in self._levels[1:]:
            states[level] += states[self._tree_above[level]] * is_silent[level]
        for state in (YES, NO):
            tally[state] += (carried * (states == state)).sum(axis=0)
        on_ring = np.isin(np.arange(len(states)), np.concatenate([[], *self._rings]))
        for level in self._levels[:0:-1]:
            level = level[~on_ring[level]]
            cells = self._tree_above[level, None] * samples + np.arange(samples)
            np.add.at(carried.ravel(), cells.ravel(), (carried[level] * is_silent[level]).ravel())
        for ring in self._rings:  # twice round, as a silent run may pass its first member
            own, passed = carried[ring], np.zeros(samples, self._kind)
            whole = own.sum(axis=0)
            for place in 2 * list(range(len(ring))):
                carried[ring[place]] = np.minimum(own[place] + passed, whole)
                passed = carried[ring[place]] * is_silent[ring[place]]
        return states

    def _add_leaves(
        self, block: Block, cast: Cast, states: Array, bars: Array, counts: Array
    ) -> None:
        weights = self.weights[block.members]
        if len(close := np.flatnonzero(bars[1].min(0) <= weights[0])):
            own = block.states(cast, bars.shape[2], close)
            if self._core:
                own = own + states[:, close][self._above[block.members]] * (own == SILENT)
            counts[:, block.members] += _cleared(weights[:, None], own, bars[:, :, close])

    def _surpluses(self, tally: Array, errors: Array, side: int) -> tuple[Array, Array]:
        """By how much the margin and the quorum are met: at least, or for side 1 at most."""
        margins, counted = self._poll.margins, self._poll.counted
        margin = margins[YES] * tally[YES] + margins[NO] * tally[NO] - 1
        weight = tally[YES] + counted[NO] * tally[NO] - self._quorum
        if not self._poll.quorum:
            weight = weight + self._never
        return margin + side * errors * max(margins[YES], -margins[NO]), weight + side * errors

    def _bars(self, tally: Array, errors: Array, side: int) -> Array:
        """By state, the least weight that surely decides or, for side 1, that may."""
        margins, counted = self._poll.margins, self._poll.counted
        margin, weight = self._surpluses(tally, errors, side)
        worst_margin, worst_weight = self._surpluses(tally, errors, -side)
        bars = []
        for state in STATES:
            passes = np.maximum(
                self._least(margin, margins[YES] - margins[state]),
                self._least(weight, 1 - counted[state]),
            )
            fails = self._least(-1 - worst_margin, margins[state] - margins[NO])
            if not counted[NO]:  # else a no brings the quorum as a yes does
                fails = np.minimum(fails, self._least(-1 - worst_weight, counted[state]))
            bars.append(np.maximum(passes, fails))
        return np.stack(bars)

    def _least(self, surplus: Array, gain: int) -> Array:
        """The least weight w with surplus + gain * w >= 0."""
        least: Array = np.maximum(-(surplus // (gain or 1)), 0)
        if not gain:
            least[surplus < 0] = self._never
        return least


def _cleared(weights: Array, states: Array, bars: Array) -> Array:
    """For each member, in how many samples its weight clears the sure bar, and the other."""
    cells = states.astype(np.int64) * bars.shape[2] + np.arange(bars.shape[2])
    return np.stack([np.count_nonzero(weights >= bar.ravel().take(cells), axis=1) for bar in bars])


def _blocks(members: Array, turnouts: Array, supports: Array, samples: int) -> list[Block]:
    """Members of like turnout, the heaviest first, in blocks of like cost."""
    rates = np.array(list(map(rate_of, turnouts[members].tolist())))
    classes, blocks = np.ceil(2 * np.log2(rates)), []
    for kind in np.unique(classes):
        own = members[classes == kind]
        size = int(_BLOCK / (samples * rates[classes == kind].max())) + 1
        blocks += [Block(own[k : k + size], turnouts, supports) for k in range(0, len(own), size)]
    return blocks
