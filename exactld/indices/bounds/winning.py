"""Bounds on the chance that independent voters reach a quota, for weights of any size."""

from collections.abc import Sequence
from dataclasses import replace

from gmpy2 import mpq
from threadpoolctl import threadpool_limits

from exactld.indices.bounds.inversion.cases import Case
from exactld.indices.bounds.inversion.distinctions import LOSES, WINS
from exactld.indices.bounds.inversion.effort import Effort
from exactld.indices.bounds.inversion.vote import Vote
from exactld.indices.coarse_unit import coarsened
from exactld.indices.reduced import reduce
from exactld.model.forest import Forest

_WIDTH = 1e-6  # relative to the rarer outcome


def winning_chance(weights: Sequence[int], chances: Sequence[mpq], quota: int) -> tuple[mpq, mpq]:
    """Each voter casts its weight with its own chance. It aims at six digits, for a few seconds.

    >>> lower, upper = winning_chance([3, 2, 2], [mpq(1, 2)] * 3, 4)
    >>> lower <= mpq(1, 2) <= upper < lower + mpq(1, 10**6)
    True
    """
    quota -= sum(weight for weight, chance in zip(weights, chances, strict=True) if chance == 1)
    if quota <= 0:
        return mpq(1), mpq(1)
    unsure = [weight * (0 < chance < 1) for weight, chance in zip(weights, chances, strict=True)]
    members = reduce(Forest(range(len(weights))), unsure, quota)
    if not members:
        return mpq(0), mpq(0)
    members = replace(members, chances=tuple(chances[agent] for agent in members.agents))
    vote = Vote.of(coarsened(members))
    with threadpool_limits(1, "blas"):
        # The chance itself is far less sensitive to the blur than a light voter's index is.
        case = Case(vote, Effort(100 * _WIDTH, allowed=2 + 1e-5 * len(vote)))
        while True:
            rarer = min(WINS, LOSES, key=lambda slot: case.bounds.upper[slot])
            factor = float(case.bounds.at([rarer]).relative_widths()[0]) / _WIDTH
            if factor <= 1 or not case.narrow(vote, rarer, factor):
                break
    wins, loses = ([mpq(end) for end in case.bounds[slot]] for slot in (WINS, LOSES))
    return max(wins[0], 1 - loses[1]), min(wins[1], 1 - loses[0])
