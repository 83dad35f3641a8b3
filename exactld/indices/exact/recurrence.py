"""Swings in a plain weighted vote with many voters and few different weights.

Let P(t) count the coalitions of weight t, and Q(w, t) those among them that lack one chosen voter
of weight w. Two facts give both, for t = 0, 1, 2, ... in turn:

- A coalition has that voter or lacks it, so P(t) = Q(w, t) + Q(w, t - w).
- Add up the weight of those coalitions voter by voter: t P(t) is the sum of w Q(w, t - w).

For the weights 1, 1, 2, P(0) = 1 and P(1) = 2, so Q(1, 1) = 1. Then 2 P(2) = 1 + 1 + 2.
A step costs one product for each different weight, however many voters have it.
"""

from collections import Counter, deque
from operator import mul

from gmpy2 import mpz

from exactld.indices.cost import UNAFFORDABLE, Cost
from exactld.indices.exact.plain_vote import count_bits, nearer_quotas
from exactld.indices.problem import Problem
from exactld.model.progress import advance


def forecast(problem: Problem, limit: Cost) -> Cost:
    """One step for each total below the quota and each different weight."""
    members = problem.members
    if (quota := max(nearer_quotas(members))) > 2**40:
        return UNAFFORDABLE
    weights, bits = set(members.weights), count_bits(members, quota)
    seconds = quota * (1e-6 + len(weights) * (2.8e-7 + 1e-10 * bits))
    return Cost(seconds, sum(min(weight, quota) for weight in weights) * (60 + bits / 8))


def count(problem: Problem) -> list[list[mpz]]:
    """A voter's swings are the sum of the last w values of its Q below the quota."""
    members = problem.members
    stops = nearer_quotas(members)
    wanted, last = set(stops), max(stops)
    voters = Counter(members.weights)
    held = [mpz(weight * alike) for weight, alike in voters.items()]
    latest = [deque([mpz(0)] * (min(weight, last + 1) - 1) + [mpz(1)]) for weight in voters]
    by_weight = {}
    for total in range(1, last + 1):
        if total % 64 == 0:
            advance("Counting swings", total, last)
        if total in wanted:
            by_weight[total] = dict(zip(voters, map(sum, latest), strict=True))
        with_voter = list(map(deque.popleft, latest))
        coalitions = sum(map(mul, held, with_voter)) // total
        for without_voter, having_it in zip(latest, with_voter, strict=True):
            without_voter.append(coalitions - having_it)
    return [[by_weight[stop][weight] for weight in members.weights] for stop in stops]
