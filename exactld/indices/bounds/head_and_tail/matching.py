"""One grid: the head's undecided sums against the tail, and every error that this has.

docs/methods/head-and-tail.md has the argument.
"""

from collections.abc import Iterator
from math import e, exp, log, sqrt
from typing import NamedTuple

import numpy as np

from exactld.indices.bounds.floats import ROUNDING, Floats, Positions
from exactld.indices.bounds.head_and_tail.mixing import Mixer
from exactld.indices.bounds.head_and_tail.tail import Agents, Layout, Tail
from exactld.indices.bounds.intervals import Enclosure, Intervals, down, up
from exactld.indices.head import Head
from exactld.model.progress import advance

_MARGIN = 1.01  # covers the rounding of the error terms themselves
_UNDERFLOW = 1e-290
_NO_HOST = 0
_TILT = 2.6  # over the norm of the ranges. Then no tilted chance is above e^(2.6^2 / 8) < 3.
_MANY = 60  # agents in a tail for whom tilting pays


class Split:
    """A head, and the forests of the tail: first the free one, then one under each host."""

    def __init__(self, head: Head, chances: list[float]) -> None:
        self.head, members = head, head.members
        self.in_head = np.zeros(len(members), bool)
        self.in_head[[step.agent for step in head.steps]] = True
        delegators: dict[int, list[int]] = {}
        self.weight = 0
        for agent in np.flatnonzero(~self.in_head).tolist():
            delegators.setdefault(members.parents[agent], []).append(agent)
            self.weight += members.weights[agent]
        self.weight = max(self.weight, 1)
        weights = [weight / self.weight for weight in members.weights]
        held = [weight / self.weight for weight in members.held()]
        self.agents = Agents(delegators, weights, held, chances)
        hosts = {-1: _NO_HOST} | head.host_bits
        self.layouts = {bit: Layout(self.agents, delegators.get(v, ())) for v, bit in hosts.items()}


class _Group(NamedTuple):
    """Undecided sums with which the same forests count.

    With fewer cells than `lenient` a sum loses, and with `strict` it wins. Between is *doubt*.
    """

    forests: list[int]
    positions: Positions
    masses: Floats
    lenient: Positions
    strict: Positions

    def reached(self, mixer: Mixer) -> tuple[Floats, Floats]:
        """For each sum, the chances that the tail reaches the two."""
        at_least = np.append(np.cumsum(mixer.chances(self.forests)[::-1])[::-1], 0)
        return at_least[self.lenient], at_least[self.strict]

    def ending(self, length: int) -> Floats:
        """For each sum of the tail, the chance of a win, where a doubt counts half."""
        edges, halves = np.concatenate([self.lenient, self.strict]), np.tile(self.masses / 2, 2)
        return np.cumsum(np.bincount(edges, halves, length + 1)[:-1])


def enclose(split: Split, cells: float) -> Enclosure:
    """Bounds on every index and on their sum, from a grid of so many cells."""
    head, sums = split.head, split.head.sums
    tails = {bit: Tail(layout, cells) for bit, layout in split.layouts.items()}
    needed = (sums.gaps - 0.5) * (cells / split.weight)  # half a unit less, so that no sum ties
    for bit, tail in tails.items():
        needed -= tail.offset * (sums.hosts & bit == bit)
    reach, rarity = _reach_of_errors(list(tails.values()), cells)
    reach += cells * (2 * head.slack / split.weight + 8 * ROUNDING * (len(head.members) + 8))

    walks = {
        b: tail.walk for b, tail in tails.items() if b == _NO_HOST or len(tail.walk.chances) > 1
    }
    mixer = Mixer([walk.chances for walk in walks.values()])
    edges = [
        np.ceil(needed + side).clip(0, mixer.length).astype(np.intp) for side in (-reach, reach)
    ]
    groups = [
        _Group(forests, at, sums.masses[at], edges[0][at], edges[1][at])
        for forests, at in _by_forests(sums.hosts, list(walks))
    ]
    wins, doubt = np.empty(len(needed)), 0.0
    for done, group in enumerate(groups):
        advance("Matching sums", done, len(groups))
        perhaps, surely = group.reached(mixer)
        wins[group.positions] = (perhaps + surely) / 2
        doubt += float(group.masses @ (perhaps - surely))
        mixer.add(group.forests, group.ending(mixer.length))

    swings = head.swings(wins, 1.0)
    for walk, ending in zip(walks.values(), mixer.endings(), strict=True):
        swings |= walk.swings(ending)
    values, mass = np.zeros(len(head.members)), float(sums.masses.sum())
    values[list(swings)] = list(swings.values())

    operations = sum(len(step.masses) for step in head.steps) + len(needed) + 16 * len(values)
    operations += 2 * max(mixer.length, *(walk.longest for walk in walks.values()))
    rounding = 8 * ROUNDING * operations + mixer.error
    roundings = rounding * np.where(split.in_head, 2, mass) + _UNDERFLOW
    rarity += sum(tail.trimmed for tail in tails.values())
    # The outcome on the grid is off by a half in a doubt, and by up to 1 after a rare error.
    by_doubt, by_error = doubt / 2 + mass * rounding + _UNDERFLOW, mass * rarity
    chances = np.array(split.agents.chances)
    errors = (by_doubt + by_error) / np.minimum(chances, 1 - chances)

    ranges, in_tail = 1 / (chances * (1 - chances)), ~split.in_head
    of_sum = min(_mean_effect(by_doubt + by_error, ranges), errors.sum())
    if in_tail.sum() > _MANY and groups:
        tilt = _TILT / float(np.linalg.norm(ranges[in_tail]))
        tilted = sum(
            _doubt(groups, Mixer([w.tilted(t) for w in walks.values()])) for t in (-tilt, tilt)
        )
        unmoved = np.delete(ranges, list(swings))
        tilted = (tilted / 2 + 6 * mass * rounding) * exp(tilt**2 * (unmoved @ unmoved) / 8)
        of_tail = by_doubt * log(max(tilted / by_doubt, e)) / tilt
        of_head = _mean_effect(by_doubt, ranges[split.in_head])
        of_head = min(of_head, errors[split.in_head].sum())
        of_sum = min(of_sum, of_tail + of_head + _mean_effect(by_error, ranges))
    of_sum += roundings.sum() + ROUNDING * len(values) * np.abs(values).sum()
    return Enclosure(
        Intervals.near(values, _MARGIN * (errors + roundings), np.zeros(len(values))),
        _around(values.sum(), _MARGIN * of_sum),
    )


def _doubt(groups: list[_Group], mixer: Mixer) -> float:
    return sum(float(group.masses @ np.subtract(*group.reached(mixer))) for group in groups)


def _mean_effect(chance: float, ranges: Floats) -> float:
    """The most that an event of this chance adds to the sum of some indices (Hoeffding)."""
    chance = min(chance, 1)
    return chance and chance * sqrt(ranges @ ranges / 2 * log(2 / chance))


def _reach_of_errors(tails: list[Tail], cells: float) -> tuple[float, float]:
    """A distance, and a bound on the chance that the grid's error is greater (Hoeffding)."""
    residuals = np.abs(np.concatenate([tail.residuals for tail in tails]))
    slack, spread = sum(tail.slack for tail in tails), sqrt(residuals @ residuals)
    # That chance should be small beside the one of a doubt, which is about spread / cells.
    deviations = sqrt(log(20 + 20 * cells / (1 + 3 * spread)) / 2)
    if residuals.sum() <= deviations * spread:
        return _MARGIN * (slack + residuals.sum()), 0
    return _MARGIN * (slack + deviations * spread), 2 * exp(-2 * deviations**2)


def _by_forests(hosts: Positions, bits: list[int]) -> Iterator[tuple[list[int], Positions]]:
    """Each set of forests, with the positions of the sums with which just these count."""
    hosts = hosts & sum(bits)
    order = np.argsort(hosts, kind="stable")
    for positions in np.split(order, np.flatnonzero(np.diff(hosts[order])) + 1):
        if len(positions):
            present = int(hosts[positions[0]])
            yield [k for k, bit in enumerate(bits) if present & bit == bit], positions


def _around(total: float, error: float) -> Intervals:
    with np.errstate(divide="ignore"):
        least, most = np.log([[max(total - error, 0)], [total + error]])
    return Intervals(down(least), up(most))
