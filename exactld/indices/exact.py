"""Exact indices: forecast each way of counting swings, and run the cheapest."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple, TypeVar

from gmpy2 import fac, mpq, mpz, unpack

from exactld.indices import forecast, halves, limbs, product_tree, shift_add
from exactld.indices.cost import LIMIT, Cost
from exactld.indices.reduced import Reduced
from exactld.model.errors import LimitError

_Value = TypeVar("_Value")
_INSTANT = Cost(0.02, 1e8)  # cheaper than loading the libraries that the other methods need


class Method(NamedTuple):
    """A way to count the swings of one election."""

    cost: Cost
    name: str
    run: Callable[[], list[mpz]]


def cheapest(members: Reduced, limit: Cost, slot: int = 0) -> Method | None:
    """The cheapest method within `limit`. With `slot`, it counts by coalition size."""
    if not members:
        return Method(Cost(0, 0), "inspection", list)
    methods = []
    if not slot:
        methods.append(
            Method(shift_add.cost(members), "shift-add", partial(shift_add.swings, members))
        )
        if methods[0].cost.within(_INSTANT):
            return methods[0]
        methods.append(Method(limbs.cost(members), "shift-add", partial(limbs.swings, members)))
    by_halves = partial(halves.swings, members, slot)
    methods.append(Method(halves.cost(members, slot), "meet in the middle", by_halves))
    shapes = product_tree.Shapes(members)
    to_beat = min([limit.seconds, *(m.cost.seconds for m in methods if m.cost.within(limit))])
    cost = forecast.cost(shapes, slot, Cost(to_beat, limit.memory))
    methods.append(Method(cost, "product tree", partial(tree_swings, shapes, slot)))
    return min((m for m in methods if m.cost.within(limit)), key=lambda m: m.cost, default=None)


def tree_swings(shapes: product_tree.Shapes, slot: int = 0) -> list[mpz]:
    """Run the product tree on exact integers."""
    from exactld.indices.integer_algebra import IntegerAlgebra

    return product_tree.swings(shapes, IntegerAlgebra(shapes.members.quota, slot))


def banzhaf(members: Reduced) -> list[mpq]:
    """The members' exact DB, for callers that have no use for bounds."""
    method = cheapest(members, LIMIT)
    if method is None:
        raise LimitError(
            f"exact indices for {len(members):,} agents with these weights would take over "
            f"{LIMIT.seconds:.0f} s or 2 GB. Use fewer agents, or round the weights."
        )
    return banzhaf_values(method.run())


def banzhaf_values(counts: Sequence[mpz]) -> list[mpq]:
    """Swings over the 2^(n-1) coalitions of the others."""
    coalitions = mpz(1) << len(counts)
    return each_distinct(counts, lambda count: mpq(2 * count, coalitions))


def shapley_values(counts: Sequence[mpz], slot: int) -> list[mpq]:
    """A swing that makes k members is the pivot of (k-1)! (n-k)! of the n! orderings."""
    n = len(counts)
    orderings = [mpz(0), *(fac(k - 1) * fac(n - k) for k in range(1, n + 1))]

    def value(packed: mpz) -> mpq:
        by_size = zip(unpack(packed, slot), orderings, strict=False)
        return mpq(sum(count * each for count, each in by_size), fac(n))

    return each_distinct(counts, value)


def each_distinct(values: Sequence[Any], convert: Callable[[Any], _Value]) -> list[_Value]:
    """Convert each object once. Symmetric agents share one, and it may be huge."""
    distinct = {id(value): value for value in values}
    converted = {key: convert(value) for key, value in distinct.items()}
    return [converted[id(value)] for value in values]
