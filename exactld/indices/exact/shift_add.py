"""Swings by sparse multiplication, for small elections and for few trees with large weights.

The coalitions that accrue 0, 1, ..., quota - 1 are counted in the slots of one big integer,
so an agent is added with a shift and a sum.
"""

from collections.abc import Iterator
from itertools import accumulate

from gmpy2 import mpz, unpack

from exactld.indices.cost import Cost
from exactld.indices.reduced import Reduced
from exactld.model.progress import advance


def cost(members: Reduced) -> Cost:
    """One sweep over the trees for each agent that has delegators, and one more."""
    count = len(members)
    passes = 1 + len(set(members.parents) - {-1})
    lone = sum(s == 1 and p < 0 for s, p in zip(members.sizes, members.parents, strict=True))
    steps = lone + passes * (count - lone)
    slots = min(members.quota, 2**60)
    size = slots * (count + 1) / 8
    # Each open ancestor holds one integer, and there are fewer of those than sweeps.
    return Cost(
        steps * (4e-7 + 4e-10 * size) + passes * slots * 2e-7, size * (passes + 6) + slots * 130
    )


def swings(members: Reduced) -> list[mpz]:
    """Count each member's swings.

    Let A(v) be the losing coalitions that hold v's whole chain. Then v has A(parent) - 2 A(v)
    swings. A sweep gives A for an agent with delegators; a leaf is divided out of its parent's.
    """
    parents, weights = members.parents, members.weights
    counts = [mpz(0)] * len(members)
    losing: dict[int, mpz] = {}
    for v, leaves, at_most in sweeps(members):
        at_most.reverse()
        losing[v] = at_most[0]
        if v >= 0:
            counts[v] = losing[parents[v]] - 2 * losing[v]
        by_weight = {
            w: 2 * (sum(at_most[:: 2 * w]) - sum(at_most[w :: 2 * w])) - losing[v]
            for w in {weights[leaf] for leaf in leaves}
        }
        for leaf in leaves:
            counts[leaf] = by_weight[weights[leaf]]
    return counts


def sweeps(members: Reduced) -> Iterator[tuple[int, list[int], list[mpz]]]:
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
