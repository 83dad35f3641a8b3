"""Where to end the head and how fine to make the grid. Any choice gives true bounds."""

from math import inf, sqrt

import numpy as np

from exactld.indices.bounds.floats import Floats
from exactld.indices.bounds.goal import Goal, Widths
from exactld.indices.bounds.head_and_tail import matching
from exactld.indices.bounds.head_and_tail.tail import WINDOW
from exactld.indices.bounds.intervals import Enclosure
from exactld.indices.bounds.inversion.transform import Transform
from exactld.indices.cost import UNAFFORDABLE, Cost
from exactld.indices.head import Head, guesses
from exactld.indices.problem import Problem
from exactld.model.deadline import OutOfTimeError

# Forecasts in seconds, so that the same input always gives the same bounds.
_STEPS = (0.01, 0.1, 1.8, 8)  # no grid takes longer than the next of these
_PER_AGENT, _PER_SUM, _PER_TABLE_CELL, _PER_CELL = 2e-5, 2.5e-7, 6e-9, 2e-7
_PER_MIX, _PER_MIXED_CELL = 4e-4, 2e-7  # a mix is one set of hosts
_HEAD = 0.3  # its part of the time
_HEADLINE = 1.8  # times the width wanted: near enough, if the whole goal is out of sight
_MOST_CELLS = 8e6
_FARTHEST = 3.5  # deviations from the mean; further out, the indices drown in the errors
_RAREST = 1e-3  # support


def forecast(problem: Problem, goal: Goal) -> Cost:
    members, agents = problem.members, len(problem.members)
    if not all(_RAREST <= chance <= 1 - _RAREST for chance in set(members.chances or ())):
        return UNAFFORDABLE
    untilted = Transform(problem.vote, 0)
    if abs(untilted.mean - 1) > _FARTHEST * untilted.deviation:
        return UNAFFORDABLE
    # The sum of all indices is off by about this many times the weight of one cell.
    blur = (4 + 0.3 * sqrt(agents)) * (100 + 4 * sqrt(agents))
    cells, tables = blur / min(goal.width, goal.tolerance), _tables(problem)
    least, sums, mixes = inf, 0.0, 1.0
    for size, guess in enumerate(guesses(members), 1):
        sums, mixes = sums + guess.sums, min(2 * mixes, guess.sums, 2.0**guess.hosts)
        grid = cells * _seconds_a_cell(tables[size], guess.rest, mixes, guess.hosts)
        least = min(least, max(grid + _PER_MIX * mixes, _PER_SUM * sums / _HEAD))
    seconds = _STEPS[0] + 3 * _PER_AGENT * agents + 1.5 * least
    # It stops after one long step. Past that, the forecast only says how far from the goal.
    return Cost(min(seconds, _STEPS[2] + seconds / 20), 0)


def enclose(problem: Problem, goal: Goal) -> Enclosure:
    """Refine until the goal is met, or a finer grid is not worth its time."""
    chances = [float(chance) for chance in problem.members.chances or [0.5] * len(problem.members)]
    seconds, found = _STEPS[0], None
    while True:
        try:
            split = matching.Split(_head(problem, chances, seconds), chances)
            latest = matching.enclose(split, _cells(split, seconds))
        except OutOfTimeError:
            if found:
                return found
            raise
        found = found & latest if found else latest
        reached = goal.reached(found)
        wanted = _next_seconds(goal, reached, seconds)
        if goal.is_met(reached) or wanted < 2 * seconds:
            return found
        seconds = wanted


def _next_seconds(goal: Goal, reached: Widths, seconds: float) -> float:
    """Widths fall in step with the time, or at once when the head has room for all whales."""
    ceiling = next((step for step in _STEPS if step >= 2 * seconds), 0)
    if not goal.is_insistent(reached):
        ceiling = min(ceiling, _STEPS[2])
    for_all = seconds * max(1.3 * goal.excess(reached), 3)
    if not (goal.is_pressing(reached) or seconds < _STEPS[1] or for_all <= _STEPS[2]):
        # The whole goal is out of sight, but the strongest agent is still worth one step.
        excess = reached.strongest / (_HEADLINE * goal.width)
        for_all = seconds * max(excess, 2) if excess > 1 and seconds <= _STEPS[1] else 0
    return min(for_all, ceiling, goal.seconds)


def _head(problem: Problem, chances: list[float], seconds: float) -> Head:
    """The head within this time that leaves the finest grid."""
    head = Head(problem.members, [(chance, 1 - chance) for chance in chances], float)
    tables = _tables(problem)
    best, least = head.snapshot(), _seconds_a_cell(tables[0], 1, 1, 0)
    rest = total = sum(head.members.weights)
    sums, mixes = 0, 1
    while head.can_grow() and _PER_SUM * (sums + 2 * len(head.sums.gaps)) <= _HEAD * seconds:
        head.grow()
        agent, count, hosts = head.steps[-1].agent, len(head.sums.gaps), len(head.host_bits)
        sums, rest = sums + count, rest - head.members.weights[agent]
        mixes = min(mixes * (1 + (agent in head.host_bits)), count, 2**hosts)
        each = _seconds_a_cell(tables[len(head.steps)], rest / total, mixes, hosts) if count else 0
        left = seconds - _PER_SUM * sums - _PER_MIX * mixes * bool(hosts)
        if left > 0 and each * seconds / left < least:
            best, least = head.snapshot(), each * seconds / left
    return best


def _tables(problem: Problem) -> Floats:
    """For each size of the head, a guess at the length of all tables, as a part of all weight."""
    weights = np.sort(problem.vote.weights[1:]) / problem.vote.total
    spans = np.minimum(np.cumsum(weights), WINDOW * np.sqrt(np.cumsum(weights**2)))
    return np.append(np.cumsum(spans * 1.5)[::-1], 0)


def _cells(split: matching.Split, seconds: float) -> float:
    sums, hosts, layouts = split.head.sums, len(split.head.host_bits), split.layouts.values()
    if not len(sums.gaps):
        return 1
    mixes = len(np.unique(sums.hosts)) if hosts else 1
    work, span = sum(each.work for each in layouts), sum(each.span for each in layouts) + 1e-9
    return max(min(seconds / _seconds_a_cell(work, span, mixes, hosts), _MOST_CELLS / span), 1)


def _seconds_a_cell(tables: float, span: float, mixes: float, hosts: int) -> float:
    mixing = _PER_MIXED_CELL * (mixes * (1 + hosts / 16) + hosts + 1) if hosts else 0
    return tables * _PER_TABLE_CELL + span * (_PER_CELL + mixing)
