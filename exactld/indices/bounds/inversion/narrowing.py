"""Narrowing until the goal is met, no step is left, or the time is used up."""

from collections import Counter
from collections.abc import Callable

from exactld.indices.bounds.goal import BULK_WIDTH, Goal, Widths
from exactld.indices.bounds.intervals import Intervals
from exactld.indices.bounds.inversion.cases import Case
from exactld.indices.bounds.inversion.effort import Effort
from exactld.indices.cost import Cost
from exactld.indices.problem import Problem
from exactld.model.deadline import OutOfTimeError

_LONG = 25  # seconds, for what the user asked for in so many words
_SOON = 5  # seconds, for a goal that is in sight, or for the first digits
_IN_SIGHT = 2  # seconds, by a rough guess
_FIRST_DIGITS = 0.005  # a relative width that the strongest agent should have in any table
_DEFAULT_DIGITS = 4
_MOST_HOPELESS = 12  # agents for whom no step is left


def patience(goal: Goal) -> float:
    """The seconds to spend on digits. A small table should not keep anybody waiting for them."""
    seconds = min(0.1 + (goal.agents / 1000) ** 3, _LONG) + 2e-5 * goal.agents
    return max(seconds, _LONG) if goal.digits > _DEFAULT_DIGITS else seconds


def forecast(problem: Problem, goal: Goal) -> Cost:
    seconds = 20 if goal.digits > 6 else 1 + 2e-5 * len(problem.members)
    return Cost(seconds, 0)


def enclose(problem: Problem, goal: Goal) -> Intervals:
    """Every member's chance of being a swing."""
    vote = problem.vote
    effort = Effort(min(goal.width, goal.tolerance), patience(goal))
    case = Case(vote, effort)
    return pursue(
        goal,
        effort,
        lambda: case.bounds.at(slice(1, -1)),
        lambda agent, factor: case.narrow(vote, agent + 1, factor),
    )


def pursue(
    goal: Goal,
    effort: Effort,
    current: Callable[[], Intervals],
    narrow: Callable[[int, float], bool],
) -> Intervals:
    """At a time-out, give what there is, unless that is no more than upper bounds."""
    usual, powers = effort.allowed, current()
    steps: Counter[int] = Counter()
    hopeless: set[int] = set()
    while not goal.is_met(reached := goal.reached(powers)):
        effort.allowed = min(max(usual, _warranted(goal, reached, effort.spent)), goal.seconds)
        misses = goal.misses(powers, reached, hopeless)
        if not misses or effort.is_used_up or len(hopeless) >= _MOST_HOPELESS:
            break
        # Taking turns keeps one hard agent from using up the time of the easy ones.
        agent, factor = min(misses, key=lambda miss: steps[miss.agent])
        steps[agent] += 1
        try:
            effort.spend(effort.of_judging(len(powers)))
            if not narrow(agent, factor):
                hopeless.add(agent)
        except OutOfTimeError:
            if (powers := current()).has_lower_bounds():
                break
            raise
        powers = current()
    return powers


def _warranted(goal: Goal, reached: Widths, spent: float) -> float:
    """The seconds that even a small table may take, given how far its bounds have come."""
    if not goal.is_tolerated(reached):
        return _LONG
    # Time grows at most in step with precision.
    to_the_goal = spent * max(reached.leaders / goal.width, reached.bulk / BULK_WIDTH)
    return _SOON if reached.strongest > _FIRST_DIGITS or to_the_goal < _IN_SIGHT else 0
