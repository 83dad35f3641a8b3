"""Bounds under a double majority of any size, where one condition nearly always decides.

Ask for 100 members among 20,000 holders, and hardly a coalition lacks them. Call that the *easy*
condition and the other the *hard* one. An agent's index is then close to its index under the
hard condition alone, which the methods for a plain rule can bound.

The two differ only where the hard condition holds with the agent and the easy one fails: with the
agent, which costs it a swing, or without it, which may add one. More agents joining can only help
the first event and only harm the second. So by Harris's inequality, both happen with at most the
product of their chances, and each of those has a Chernoff bound. A condition that often fails may
still be easy among the few coalitions that meet the hard one; `disagreement` bounds that.
"""

from math import log
from typing import NamedTuple

from exactld.indices import planner
from exactld.indices.bounds import disagreement
from exactld.indices.bounds.disagreement import Condition
from exactld.indices.bounds.goal import Goal
from exactld.indices.bounds.intervals import Enclosure, Intervals
from exactld.indices.bounds.inversion.cases import Case
from exactld.indices.bounds.inversion.distinctions import LOSES, WINS
from exactld.indices.bounds.inversion.effort import Effort
from exactld.indices.bounds.inversion.vote import Vote
from exactld.indices.cost import Cost
from exactld.indices.problem import Problem
from exactld.indices.reduced import Reduced

_RARE = log(0.01)  # where the hard condition holds, an easy one fails with at most this chance
_NEGLIGIBLE = log(1e-100)


class _Alone(NamedTuple):
    """One condition as a vote of its own, with rough bounds."""

    condition: Condition
    members: Reduced
    holds: Intervals
    fails: Intervals
    indices: Intervals

    def ease(self) -> tuple[float, float]:
        return self.holds.upper[0], -self.fails.upper[0]


def forecast(problem: Problem, goal: Goal) -> Cost:
    """It soon sees whether a condition is easy, so it is worth trying before a grid."""
    return Cost(0.5 + 2e-5 * len(problem.members), 0)


def enclose(problem: Problem, goal: Goal) -> Enclosure | None:
    """None if neither condition is easy."""
    members = problem.members
    by_weight = _alone(members, Condition(members.weights, members.quota))
    by_heads = _alone(members, Condition(members.heads, members.min_members))
    hard, easy = sorted((by_weight, by_heads), key=_Alone.ease)
    lost = gained = Intervals.unknown(len(members))
    if easy.fails.upper[0] > _NEGLIGIBLE:
        both = disagreement.bound(members, hard.condition, easy.condition)
        if min(easy.fails.upper[0], both.in_all - hard.holds.upper[0]) > _RARE:
            return None
        lost, gained = Intervals.at_most(both.present), Intervals.at_most(both.absent)

    indices = Intervals.zeros(len(members)).replaced(
        hard.members.agents, _plain(hard.members, goal)
    )
    # To fix an agent's choice moves a chance by at most that agent's index.
    holds_with, fails_without = hard.holds + indices, easy.fails + easy.indices
    lost &= Intervals.at_most((holds_with * easy.fails).upper)
    gained &= Intervals.at_most((holds_with * fails_without).upper) & Intervals.at_most(
        easy.indices.upper
    )
    found = Intervals((indices - lost).lower, (indices + gained).upper)
    return Enclosure(found) if found.has_lower_bounds() else None


def _plain(members: Reduced, goal: Goal) -> Intervals:
    """The indices under one condition."""
    problem = Problem(members)
    own_goal = Goal.of(problem, goal.tolerance, goal.digits, seconds=goal.seconds)
    bounded = planner.enclose(problem, own_goal)
    assert bounded is not None  # inversion takes any vote with one condition
    return bounded.found.powers


def _alone(members: Reduced, condition: Condition) -> _Alone:
    fewer = members.with_weights(*condition)
    bounds = Case(Vote.of(fewer), Effort(1, allowed=0)).bounds
    indices = Intervals.zeros(len(members)).replaced(fewer.agents, bounds.at(slice(1, -1)))
    return _Alone(condition, fewer, bounds.at([WINS]), bounds.at([LOSES]), indices)
