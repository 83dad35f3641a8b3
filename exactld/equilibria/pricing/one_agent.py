"""One agent's swings under every other agent at once, and under -1 as a voter.

The agent votes in the given forest. So its subtree stands apart, and any place can receive it.
"""

from collections.abc import Sequence

from gmpy2 import mpq, mpz

from exactld.indices import planner
from exactld.indices.reduced import reduce
from exactld.model.forest import Forest


def packed(forest: Forest, agent: int, weights: Sequence[int], quota: int) -> dict[int, int]:
    """For a small total weight.

    Polynomials in accrued weight are integers with one slot a coefficient. Forcing v to be
    present removes the coalitions without it, which an exact division by v's factor finds.
    """
    parents, slot = forest.parents, len(weights)
    products, sizes = [mpz(1)] * (slot + 1), [0] * (slot + 1)
    factors = {}
    for v in reversed(forest.order):
        present = products[v] << slot * weights[v]
        if v == agent:
            # Degree t counts the coalitions of its subtree that bring at least t >= 1.
            factor = ((present - (1 << sizes[v])) << slot) // ((1 << slot) - 1)
        else:
            factor = factors[v] = present + (1 << sizes[v])
        products[parents[v]] *= factor
        sizes[parents[v]] += sizes[v] + 1
    counts = {-1: products[-1] << slot - len(forest.order)}
    for v in forest.order:
        if (above := counts.get(parents[v])) is not None and v != agent:
            counts[v] = above - (above // factors[v] << sizes[v])
    at_quota, mask = slot * quota, (1 << slot) - 1
    return {v: int(count >> at_quota & mask) for v, count in counts.items()}


def by_two_indices(
    forest: Forest, agent: int, weights: Sequence[int], quota: int
) -> dict[int, int]:
    """For large weights, from everyone's DB with the agent voting and abstaining.

    Twice its DB under v is its DB under v's delegate, plus what v gains by its voting.
    """
    count = len(weights)
    absent = Forest([None if v == agent else to for v, to in enumerate(forest.choices)])
    voting, abstaining = (
        members.spread(planner.exact_banzhaf(members), count, mpq(0))
        for members in (reduce(each, weights, quota) for each in (forest, absent))
    )
    powers = {-1: voting[agent]}
    for v in absent.order:
        powers[v] = (powers[absent.parents[v]] + voting[v] - abstaining[v]) / 2
    return {v: int(power * 2 ** (count - 1)) for v, power in powers.items()}
