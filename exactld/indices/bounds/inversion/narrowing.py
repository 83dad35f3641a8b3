"""Narrowing until the goal is met, no step is left, or the time is used up."""

from collections import Counter
from collections.abc import Callable

from exactld.indices.bounds.goal import Goal
from exactld.indices.bounds.intervals import Enclosure, Intervals
from exactld.indices.bounds.inversion import forecasting
from exactld.indices.bounds.inversion.cases import Case
from exactld.indices.bounds.inversion.effort import Effort
from exactld.indices.cost import Cost
from exactld.indices.problem import Problem
from exactld.model.deadline import OutOfTimeError

_MOST_HOPELESS = 12  # agents for whom no step is left


def forecast(problem: Problem, goal: Goal) -> Cost:
    return Cost(forecasting.seconds(problem.vote, min(goal.width, goal.tolerance)), 0)


def enclose(problem: Problem, goal: Goal) -> Enclosure:
    """Every member's chance of being a swing."""
    vote, effort = problem.vote, Effort(min(goal.width, goal.tolerance), goal.usual_seconds)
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
) -> Enclosure:
    """At a time-out, give what there is, unless that is no more than upper bounds."""
    usual, found = effort.allowed, Enclosure(current())
    steps: Counter[int] = Counter()
    hopeless: set[int] = set()
    while not goal.is_met(reached := goal.reached(found)):
        if steps or effort.is_used_up:  # the first step is taken however short the time
            effort.allowed = min(max(usual, goal.patience(reached, effort.spent)), goal.seconds)
        misses = goal.misses(found, reached, hopeless)
        if not misses or effort.is_used_up or len(hopeless) >= _MOST_HOPELESS:
            break
        # Taking turns keeps one hard agent from using up the time of the easy ones.
        agent, factor = min(misses, key=lambda miss: steps[miss.agent])
        steps[agent] += 1
        try:
            effort.spend(effort.of_judging(len(found.powers)))
            if not narrow(agent, factor):
                hopeless.add(agent)
        except OutOfTimeError:
            if (powers := current()).has_lower_bounds():
                return Enclosure(powers)
            raise
        found = Enclosure(current())
    return found
