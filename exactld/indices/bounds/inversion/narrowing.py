"""Narrowing until the goal is met, no step is left, or the time is used up."""

from collections.abc import Callable

from exactld.indices.bounds.goal import BULK_WIDTH, Goal
from exactld.indices.bounds.intervals import Intervals
from exactld.indices.bounds.inversion.cases import Case
from exactld.indices.bounds.inversion.effort import Effort
from exactld.indices.bounds.inversion.vote import Vote
from exactld.model.deadline import OutOfTimeError

_LONG = 25  # seconds, for what the user asked for in so many words
_SOON = 5  # seconds, for a goal that is in sight, or for the first digits
_FIRST_DIGITS = 0.002  # a relative width that the strongest agent should have in any table
_DEFAULT_DIGITS = 4


def patience(agents: int, goal: Goal) -> float:
    """The seconds to spend on digits. A small table should not keep anybody waiting for them."""
    seconds = min(0.1 + (agents / 1000) ** 2, _LONG) + 2e-5 * agents
    return max(seconds, _LONG) if goal.digits > _DEFAULT_DIGITS else seconds


def enclose(vote: Vote, goal: Goal) -> Intervals:
    """Every member's chance of being a swing."""
    effort = Effort(min(goal.width, goal.tolerance), patience(len(vote), goal))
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
    while not goal.is_met(reached := goal.reached(powers)):
        effort.allowed = usual
        if not goal.is_tolerated(reached):
            effort.allowed = max(usual, _LONG)
        elif reached.strongest > _FIRST_DIGITS:
            effort.allowed = max(usual, _SOON)
        elif effort.spent * max(reached.leaders / goal.width, reached.bulk / BULK_WIDTH) < _SOON:
            effort.allowed = max(usual, _SOON)  # time grows at most in step with precision
        try:
            effort.spend(effort.of_judging(len(powers)))
            if not any(narrow(*miss) for miss in goal.misses(powers, reached)):
                break
        except OutOfTimeError:
            if (powers := current()).has_lower_bounds():
                break
            raise
        powers = current()
    return powers
