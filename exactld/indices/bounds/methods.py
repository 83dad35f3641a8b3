"""Proven bounds: forecast each method, and run the one that suits."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from threadpoolctl import threadpool_limits

from exactld.indices import methods as exact
from exactld.indices.bounds import double_majority, float_tree, one_condition
from exactld.indices.bounds.goal import BULK, BULK_WIDTH, LEADERS, Goal, Widths
from exactld.indices.bounds.intervals import Intervals
from exactld.indices.bounds.inversion import narrowing
from exactld.indices.bounds.inversion.vote import Vote
from exactld.indices.bounds.values import BoundedValues
from exactld.indices.cost import AFFORDABLE, LIMIT, Cost, announce_if_long
from exactld.indices.reduced import Reduced
from exactld.model.errors import LimitError

_INVERSION = "Fourier inversion"
_COUNTING = Cost(0.3, LIMIT.memory)  # so quick that nothing is gained by approximating
_MOST_COUNTED = 25_000
_INVERTED_DIGITS = 6


class Request(NamedTuple):
    """What is asked. `seconds` is what a time-out leaves for one method."""

    by_size: bool
    tolerance: float
    digits: int
    seconds: float


class Bounded(NamedTuple):
    algorithm: str
    values: BoundedValues
    notices: tuple[str, ...]


def enclose(members: Reduced, agents: int, request: Request) -> Bounded:
    """Bound the indices of an election with so many agents, of whom the members may matter."""
    nothing = Intervals.zeros(agents)
    if not members:
        return Bounded("inspection", BoundedValues(nothing, nothing), ())
    vote = Vote.of(members)
    goal = Goal.of(vote.weights[1:], request.tolerance, request.digits, request.by_size, agents)
    # The products here are small, and on a busy machine threads spend their time waiting.
    with threadpool_limits(1, "blas"):
        choose = _shapley_shubik if request.by_size else _banzhaf
        algorithm, powers = choose(members, vote, goal, request.seconds)
    spread = [nothing.replaced(members.agents, each) for each in (powers, goal.shares(powers))]
    return Bounded(algorithm, BoundedValues(*spread), _shortfalls(goal, goal.reached(powers)))


def _banzhaf(members: Reduced, vote: Vote, goal: Goal, seconds: float) -> tuple[str, Intervals]:
    has_float_tree = len(members) > 1 and not members.chances and not members.min_members
    on_floats = float_tree.cost(members) if has_float_tree else None
    # It gives about nine digits, so it may take somewhat longer than an inversion.
    worth = AFFORDABLE.seconds if goal.digits > _INVERTED_DIGITS else 1 + 2e-5 * len(members)
    if on_floats and on_floats.within(LIMIT.at_most(min(worth, seconds))):
        return "product tree on floats", _announced(on_floats, lambda: float_tree.enclose(members))
    if found := _counted(members, _COUNTING):
        return found
    if members.min_members:
        return _double_majority(members, goal, seconds)

    powers = narrowing.enclose(vote, goal)
    if goal.is_met(goal.reached(powers)) or seconds < AFFORDABLE.seconds:
        return _INVERSION, powers
    if on_floats and on_floats.within(AFFORDABLE):
        return "product tree on floats", _announced(on_floats, lambda: float_tree.enclose(members))
    return _INVERSION, powers


def _double_majority(members: Reduced, goal: Goal, seconds: float) -> tuple[str, Intervals]:
    def plain(alone: Reduced) -> Intervals:
        vote = Vote.of(alone)
        own_goal = Goal.of(vote.weights[1:], goal.tolerance, goal.digits)
        return _banzhaf(alone, vote, own_goal, seconds)[1]

    rough = one_condition.enclose(members, plain)
    if rough is not None and not rough.has_lower_bounds():
        rough = None
    has_grid = double_majority.is_useful(members)
    if rough is not None and (not has_grid or goal.is_tolerated(goal.reached(rough))):
        return "one condition alone", rough
    if not has_grid:
        raise LimitError(
            f"under --min-members, {len(members):,} agents with these weights are too many to "
            "count or bound. What would work: `exactld estimate`, for indices above about 0.01; "
            f"or a --min-members well below the {_usual_heads(members):,.0f} that a coalition "
            "accrues on average."
        )
    found = double_majority.enclose(members, goal)
    return "forward-backward on a grid", found if rough is None else found & rough


def _usual_heads(members: Reduced) -> float:
    accrued = {-1: 1.0}
    for v, chance in enumerate(members.chances or [0.5] * len(members)):
        accrued[v] = accrued[members.parents[v]] * float(chance)
    return sum(accrued[v] * heads for v, heads in enumerate(members.heads))


def _shapley_shubik(
    members: Reduced, vote: Vote, goal: Goal, seconds: float
) -> tuple[str, Intervals]:
    from exactld.indices.bounds.shapley import Quadrature

    if found := _counted(members, LIMIT if members.min_members else _COUNTING, by_size=True):
        return found
    if members.min_members:
        raise LimitError(
            f"shapley-shubik has no bounds under --min-members, and {len(members):,} agents with "
            "these weights are too many to count. The Banzhaf indices reach further."
        )
    quadrature = Quadrature(members, vote, goal)
    if not (cost := quadrature.cost()).within(Cost(LIMIT.seconds, LIMIT.memory / 2)):
        raise LimitError(
            f"bounds on shapley-shubik for these {len(members):,} agents would take about "
            f"{cost.seconds:,.0f} s and {cost.memory / 1e9:.1f} GB, past the limit of "
            f"{LIMIT.seconds:.0f} s or 1 GB. The Banzhaf indices reach much further."
        )
    return "quadrature", _announced(cost, quadrature.enclose)


def _counted(members: Reduced, limit: Cost, by_size: bool = False) -> tuple[str, Intervals] | None:
    if len(members) <= _MOST_COUNTED and (
        method := exact.cheapest(members, limit, by_size=by_size)
    ):
        announce_if_long("Counting", method.cost)
        return method.name, Intervals.around(method.tally.indices(method.run()))
    return None


def _announced(cost: Cost, run: Callable[[], Intervals]) -> Intervals:
    announce_if_long("Bounding the indices", cost)
    return run()


def _shortfalls(goal: Goal, reached: Widths) -> tuple[str, ...]:
    def at_most(width: float) -> str:
        return f"{width * 1.06:.2g}"

    def relatively(width: float) -> str:
        return (
            "include 0" if np.isinf(width) else f"have a relative width of up to {at_most(width)}"
        )

    if not goal.is_tolerated(reached):
        return (
            f"The tolerance {goal.tolerance:.3g} could not be met: the widest interval is "
            f"{at_most(reached.of_index)} for an index and {at_most(reached.of_share)} for a "
            "share. All bounds hold.",
        )
    if reached.leaders > goal.width:
        return (
            f"{goal.digits} digits were not reached for all of the {LEADERS} leading agents: "
            f"some intervals {relatively(reached.leaders)}. All bounds hold.",
        )
    if reached.bulk >= BULK_WIDTH:
        return (
            f"Among the holders of {BULK:.0%} of the weight, some intervals "
            f"{relatively(reached.bulk)}. All bounds hold.",
        )
    return ()
