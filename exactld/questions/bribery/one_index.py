"""One agent's DB under fair coins, far quicker than everybody's.

Among the coalitions that hold the agent's chain, its swings are those that lose without it, less
those that lose with it. The coalitions that accrue 0, 1, ..., quota - 1 are counted in the slots
of one big integer.
"""

from collections.abc import Collection, Sequence

from gmpy2 import mpq, mpz

from exactld.model.forest import Forest


def seconds(count: int, quota: int) -> float:
    """A forecast of one call of `between`."""
    return count * (2e-6 + count * min(quota, 2**60) * 1e-10)


def between(
    forest: Forest, agent: int, without: Sequence[int], within: Sequence[int], quota: int
) -> mpq:
    """The agent's DB, if both lists hold the true weights.

    The coalitions without the agent are weighed by `without`, and those with it by `within`. So
    weights rounded down in the first and up in the second give an upper bound, and the other way
    round a lower bound.
    """
    chain = set(forest.chain(agent))
    if not chain:
        return mpq(0)
    sizes = forest.held([1] * len(within))
    swings = _losing(forest, sizes, without, quota, chain, agent)
    swings -= _losing(forest, sizes, within, quota, chain, None)
    return mpq(2 * swings, mpz(1) << len(forest.order))


def _losing(
    forest: Forest,
    sizes: Sequence[int],
    weights: Sequence[int],
    quota: int,
    chain: Collection[int],
    absent: int | None,
) -> mpz:
    """How many coalitions lose, of those that hold all of `chain` but `absent`."""
    order = forest.order
    slot = len(order) + 1
    below_quota = (mpz(1) << slot * quota) - 1
    counts = mpz(1)
    bypasses: list[tuple[int, mpz]] = []  # where a subtree ends, and the counts without its root
    rank = 0
    while rank < len(order):
        v = order[rank]
        if v == absent:
            counts <<= sizes[v] - 1
            rank += sizes[v]
        else:
            if v not in chain:
                bypasses.append((rank + sizes[v], counts << sizes[v] - 1))
            counts = (counts << slot * min(weights[v], quota)) & below_quota
            rank += 1
        while bypasses and bypasses[-1][0] == rank:
            counts += bypasses.pop()[1]
    return counts % ((mpz(1) << slot) - 1)  # the sum of the slots, as in casting out nines
