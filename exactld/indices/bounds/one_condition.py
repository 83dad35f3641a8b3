"""Bounds under a double majority of any size, where one condition nearly always holds.

Ask for 100 members among 20,000 holders, and hardly a coalition lacks them. Call that the *easy*
condition and the other the *hard* one. An agent's index is then close to its index under the
hard condition alone, which the methods for a plain rule can bound.

The two differ only where the hard condition holds with the agent and the easy one fails: with the
agent, which costs it a swing, or without it, which may add one. More agents joining can only help
the first event and only harm the second. So by Harris's inequality, both happen with at most the
product of their chances, and each of those has a Chernoff bound.
"""

from collections.abc import Callable, Sequence
from math import log
from typing import NamedTuple

import numpy as np

from exactld.indices.bounds.intervals import Intervals
from exactld.indices.bounds.inversion.cases import Case
from exactld.indices.bounds.inversion.distinctions import LOSES, WINS
from exactld.indices.bounds.inversion.effort import Effort
from exactld.indices.bounds.inversion.vote import Vote
from exactld.indices.reduced import Reduced

_RARE = log(0.01)  # an easy condition fails with at most this chance


class _Condition(NamedTuple):
    """One condition as a vote of its own, with rough bounds."""

    members: Reduced
    holds: Intervals
    fails: Intervals
    indices: Intervals


def enclose(members: Reduced, plain: Callable[[Reduced], Intervals]) -> Intervals | None:
    """Bound the indices through `plain`, or give None if neither condition is easy."""
    by_weight = _condition(members, members.weights, members.quota)
    by_heads = _condition(members, members.heads, members.min_members)
    easy, hard = sorted((by_weight, by_heads), key=lambda condition: condition.fails.upper[0])
    if easy.fails.upper[0] > _RARE:
        return None
    alone = Intervals.zeros(len(members)).replaced(hard.members.agents, plain(hard.members))
    # To fix an agent's choice moves a chance by at most that agent's index.
    holds_with = hard.holds + alone
    lost = holds_with * easy.fails
    gained = (holds_with * (easy.fails + easy.indices)) & _at_most(easy.indices)
    return Intervals((alone - lost).lower, (alone + gained).upper)


def _condition(members: Reduced, amounts: Sequence[int], quota: int) -> _Condition:
    alone = members.with_weights(amounts, quota)
    bounds = Case(Vote.of(alone), Effort(1, allowed=0)).bounds
    indices = Intervals.zeros(len(members)).replaced(alone.agents, bounds.at(slice(1, -1)))
    return _Condition(alone, bounds.at([WINS]), bounds.at([LOSES]), indices)


def _at_most(chances: Intervals) -> Intervals:
    return Intervals(np.full(len(chances), -np.inf), chances.upper)
