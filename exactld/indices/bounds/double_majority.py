"""Bounds under a double majority, for up to some hundreds of agents with weights of any size.

Heads are counted exactly. Weights are rounded to a coarse unit, and the forward-backward pass
runs on floats. The rounding errors of any set of agents add up to between the sum of the negative
errors and that of the positive ones. So there is a *strict* budget of lost units, within which a
coalition surely has the weight, and a *lenient* one, past which it surely has not. An index is at
least the chance of a strict win with the agent less that of a lenient win without it, and at most
the reverse.

Each of those chances is a sum of products of non-negative floats, so its relative error is at
most the number of roundings on the longest way to it, times 2^-52.
"""

from typing import NamedTuple

import numpy as np
from gmpy2 import mpq

from exactld.indices.bounds.goal import Goal
from exactld.indices.bounds.intervals import Enclosure, Intervals
from exactld.indices.cost import UNAFFORDABLE, Cost, announce_if_long
from exactld.indices.polynomials.forward_backward import Table, Walk, overlap
from exactld.indices.problem import Problem
from exactld.indices.reduced import Reduced
from exactld.model.deadline import OutOfTimeError
from exactld.model.progress import advance
from exactld.model.rules import FAIR

_FIRST_CELLS = 1e7
_MOST_CELLS = 2e9
_FOR_DIGITS = 0.2  # the part of those that is spent once the tolerance is met
_CELL_SECONDS = 1e-8
_MOST_GROWTH = 20  # of the columns in one step, so that a time-out finds useful bounds
_MOST_MEMBERS = 2000
_WIDEST_GAP = 0.02  # of the budget
_MOST_MEMORY = 1.2e9
_UNDERFLOW = mpq(1, 2**1000)  # above all that 2^70 operations can lose, at 2^-1074 each


class _Grid(NamedTuple):
    walk: Walk
    gap: int  # the lenient budget less the strict one


def forecast(problem: Problem, goal: Goal) -> Cost:
    """There must be room for a grid on which the rounding errors are small beside the budget."""
    members = problem.members
    if len(members) > _MOST_MEMBERS or not (columns := _most_columns(members)):
        return UNAFFORDABLE
    if _grid(members, columns).gap > _WIDEST_GAP * columns:
        return UNAFFORDABLE
    return Cost(_MOST_CELLS * _FOR_DIGITS * _CELL_SECONDS, _MOST_MEMORY)


def enclose(problem: Problem, goal: Goal) -> Enclosure:
    """Refine the grid until the goal is met, no finer one is affordable, or time is up."""
    members = problem.members
    most = _most_columns(members)
    columns = max(int(most * _FIRST_CELLS / _MOST_CELLS), 1)
    found = Enclosure(Intervals.unknown(len(members)))
    while True:
        grid = _grid(members, columns)
        announce_if_long("Bounding on a finer grid", Cost(grid.walk.cells * _CELL_SECONDS, 0))
        try:
            found &= Enclosure(_on_grid(members, grid))
        except OutOfTimeError:
            if found.powers.has_lower_bounds():
                return found
            raise
        reached = goal.reached(found)
        if goal.is_tolerated(reached):
            excess, finest = reached.leaders / goal.width, int(most * _FOR_DIGITS)
        else:
            excess, finest = max(reached.of_index, reached.of_share) / goal.tolerance, most
        is_late = 2 * grid.walk.cells * _CELL_SECONDS > goal.seconds
        is_futile = reached.of_index * columns / most > goal.useless
        if excess <= 1 or columns >= finest or not grid.gap or is_late or is_futile:
            return found
        columns = int(columns * min(max(1.3 * excess, 2), _MOST_GROWTH))
        columns = finest if 2 * columns > finest else columns


def _most_columns(members: Reduced) -> int:
    walk = Walk(members, [0] * len(members), 0, frugal=True)
    return int(min(_MOST_CELLS / walk.cells, _MOST_MEMORY / walk.memory()))


def _grid(members: Reduced, columns: int) -> _Grid:
    budget = sum(members.weights) - members.quota
    unit = budget // columns + 1
    # A weight past the budget is never lost in a win, so it needs no more precision than that.
    weights = [min(weight, (budget // unit + 1) * unit) for weight in members.weights]
    units = [(weight + unit // 2) // unit for weight in weights]
    errors = [weight - unit * count for weight, count in zip(weights, units, strict=True)]
    strict = (budget - sum(error for error in errors if error > 0)) // unit
    lenient = (budget - sum(error for error in errors if error < 0)) // unit
    return _Grid(Walk(members, units, lenient, margin=lenient - strict), lenient - strict)


def _on_grid(members: Reduced, grid: _Grid) -> Intervals:
    count, (walk, gap) = len(members), grid
    coins = [(float(chance), float(1 - chance)) for chance in members.chances or [FAIR] * count]
    rows, columns = walk.shapes[-1]
    # A step rounds a chance and a product, and adds one term to each sum that it joins.
    error = mpq(8 * count + rows * columns + 8, 2**52)

    def chance(arriving: Table, winning: Table) -> tuple[mpq, mpq]:
        computed = mpq(float(np.einsum("ij,ij->", *overlap(arriving, winning))))
        return computed * (1 - error) - _UNDERFLOW, computed * (1 + 2 * error) + _UNDERFLOW

    lowers, uppers = [mpq(0)] * count, [mpq(1)] * count
    for v, arriving, with_it, without in walk.visits(coins, np.float64, lambda _: None):
        advance("Bounding swings", count - 1 - v, count)
        lower = chance(arriving, with_it[:, gap:])[0] - chance(arriving, without)[1]
        upper = chance(arriving, with_it)[1] - chance(arriving, without[:, gap:])[0]
        lowers[v], uppers[v] = max(lower, lowers[v]), min(upper, uppers[v])
    return Intervals.between(lowers, uppers)
