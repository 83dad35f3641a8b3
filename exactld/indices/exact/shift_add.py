"""Swings by sparse multiplication, for small elections and for few trees with large weights.

The coalitions that accrue 0, 1, ..., quota - 1 are counted in the slots of one big integer,
so an agent is added with a shift and a sum. The counts up to the highest quota serve all others.
"""

from collections.abc import Iterator, Sequence
from itertools import accumulate
from operator import sub

from gmpy2 import mpz, unpack

from exactld.indices.cost import Cost
from exactld.indices.problem import Problem
from exactld.indices.reduced import Reduced
from exactld.model.progress import advance


def forecast(problem: Problem, limit: Cost) -> Cost:
    """One sweep over the trees for each agent that has delegators, and one more."""
    members = problem.members
    agents = len(members)
    passes = 1 + len(set(members.parents) - {-1})
    lone = sum(s == 1 and p < 0 for s, p in zip(members.sizes, members.parents, strict=True))
    steps = lone + passes * (agents - lone)
    slots = min(members.quota, 2**60)
    size = slots * (agents + 1) / 8
    seconds = steps * (4e-7 + 4e-10 * size) + passes * slots * 2e-7
    seconds += terms_of_sums(members) * (2e-7 + 1e-11 * agents)
    # Each open ancestor holds one integer, and there are fewer of those than sweeps.
    return Cost(seconds, size * (passes + 6) + slots * 130)


def terms_of_sums(members: Reduced) -> float:
    """How many terms the alternating sums have, where several quotas make them count."""
    if (quotas := len(members.quotas)) == 1:
        return 0
    leaves = zip(members.parents, members.weights, members.sizes, strict=True)
    divisors = {(parent, weight) for parent, weight, size in leaves if size == 1}
    each = (min(members.quota, quotas * (5 + members.quota // w)) for _, w in divisors)
    return float(min(sum(each), 2**60))


def count(problem: Problem) -> list[list[mpz]]:
    """Let A(v) be the losing coalitions that hold v's whole chain. Then v has A(parent) - 2 A(v)
    swings. A sweep gives A for an agent with delegators; a leaf is divided out of its parent's.
    """
    members = problem.members
    parents, weights, quotas = members.parents, members.weights, members.quotas
    swings = [[mpz(0)] * len(members) for _ in quotas]
    losing: dict[int, list[mpz]] = {}
    for v, leaves, at_most in _sweeps(members):
        losing[v] = [at_most[quota - 1] for quota in quotas]
        sums = {w: _alternating(at_most, w, quotas) for w in {weights[leaf] for leaf in leaves}}
        for k, lost in enumerate(losing[v]):
            if v >= 0:
                swings[k][v] = losing[parents[v]][k] - 2 * lost
            by_weight = {weight: 2 * each[k] - lost for weight, each in sums.items()}
            for leaf in leaves:
                swings[k][leaf] = by_weight[weights[leaf]]
    return swings


def _alternating(at_most: list[mpz], step: int, quotas: Sequence[int]) -> list[mpz]:
    """For each quota q, the sum at_most[q - 1] - at_most[q - 1 - step] + ..."""
    if step >= len(quotas):
        terms = [at_most[quota - 1 :: -step] for quota in quotas]
        return [sum(each[::2]) - sum(each[1::2]) for each in terms]
    # It is quicker to have the sum for every q. The map reads each just after it was appended.
    sums = at_most[:step]
    sums.extend(map(sub, at_most[step:], sums))
    return [sums[quota - 1] for quota in quotas]


def _sweeps(members: Reduced) -> Iterator[tuple[int, list[int], list[mpz]]]:
    """For -1, and then for each member with delegators: it, its leaves, and running sums.

    Those count the coalitions that hold its whole chain and accrue at most 0, 1, ..., quota - 1.
    """
    parents, sizes, weights, quota = members.parents, members.sizes, members.weights, members.quota
    slot = len(members) + 1
    below_quota = (mpz(1) << slot * quota) - 1
    leaves: dict[int, list[int]] = {-1: []}
    for v, size in enumerate(sizes):
        if size > 1:
            leaves[v] = []
        else:
            leaves[parents[v]].append(v)

    # Lone voters are the same in every sweep. Lightest first keeps the integer short for longest.
    lone = mpz(1)
    for weight in sorted([weights[v] for v in leaves[-1]]):
        lone = (lone + (lone << slot * weight)) & below_quota
    in_trees = [
        (v, sizes[v], slot * weights[v]) for v, p in enumerate(parents) if p >= 0 or v in leaves
    ]

    for done, (v, own_leaves) in enumerate(leaves.items()):
        advance("Counting swings", done, len(leaves))
        at_most = list(accumulate(unpack(_sweep(lone, in_trees, v, below_quota), slot)))
        yield v, own_leaves, at_most + at_most[-1:] * (quota - len(at_most))


def _sweep(packed: mpz, agents: list[tuple[int, int, int]], forced: int, mask: mpz) -> mpz:
    """Add the agents in preorder, counting only coalitions that hold the chain of `forced`."""
    absent: list[tuple[int, mpz]] = []  # where a subtree ends, and the counts without its root
    for v, size, shift in agents:
        if size == 1:
            packed = (packed + (packed << shift)) & mask
            while absent and absent[-1][0] == v + 1:
                packed += absent.pop()[1]
        else:
            if not v <= forced < v + size:
                absent.append((v + size, packed << (size - 1)))
            packed = (packed << shift) & mask
    return packed
