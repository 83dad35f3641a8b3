"""Exact indices: forecast each way of counting swings, and run the cheapest."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from gmpy2 import mpq, mpz

from exactld.indices.cost import LIMIT, Cost
from exactld.indices.exact import meet_in_the_middle, shift_add, shift_add_on_words, tree_forecast
from exactld.indices.exact.counts import banzhaf_values
from exactld.indices.polynomials import product_tree
from exactld.indices.polynomials.subtrees import Subtrees
from exactld.indices.reduced import Reduced
from exactld.model.errors import LimitError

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
        methods.append(
            Method(
                shift_add_on_words.cost(members),
                "shift-add",
                partial(shift_add_on_words.swings, members),
            )
        )
    by_halves = partial(meet_in_the_middle.swings, members, slot)
    methods.append(Method(meet_in_the_middle.cost(members, slot), "meet in the middle", by_halves))
    shapes = Subtrees(members)
    to_beat = min([limit.seconds, *(m.cost.seconds for m in methods if m.cost.within(limit))])
    cost = tree_forecast.cost(shapes, slot, Cost(to_beat, limit.memory))
    methods.append(Method(cost, "product tree", partial(tree_swings, shapes, slot)))
    return min((m for m in methods if m.cost.within(limit)), key=lambda m: m.cost, default=None)


def tree_swings(shapes: Subtrees, slot: int = 0) -> list[mpz]:
    """Run the product tree on exact integers."""
    from exactld.indices.exact.integer_tree import IntegerAlgebra

    return product_tree.swings(shapes, IntegerAlgebra(shapes.members.quota, slot))


def exact_banzhaf(members: Reduced) -> list[mpq]:
    """The members' exact DB, for callers that have no use for bounds."""
    method = cheapest(members, LIMIT)
    if method is None:
        raise LimitError(
            f"exact indices for {len(members):,} agents with these weights would take over "
            f"{LIMIT.seconds:.0f} s or 2 GB. Use fewer agents, or round the weights."
        )
    return banzhaf_values(method.run())
