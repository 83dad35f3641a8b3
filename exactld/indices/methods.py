"""Exact indices: forecast each way of counting swings, and run the cheapest."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from gmpy2 import mpq, mpz

from exactld.indices.cost import LIMIT, Cost
from exactld.indices.exact import recurrence, shift_add
from exactld.indices.exact.counts import each_distinct
from exactld.indices.exact.tally import FAIR_COINS, Tally
from exactld.indices.reduced import Reduced
from exactld.model.errors import LimitError

if TYPE_CHECKING:
    from exactld.indices.polynomials.subtrees import Subtrees

_INSTANT = 0.001  # seconds
_IMPORT = 0.02  # less than it takes to load NumPy or FLINT
_TABLES = 0.1  # the least that the size table and the forward-backward pass take


class Method(NamedTuple):
    """A way to count the swings of one election.

    `run` gives a whole number for each member, which `tally.indices` turns into its index. For
    DB with fair coins these are the counts of swings.
    """

    cost: Cost
    name: str
    run: Callable[[], list[mpz]]
    tally: Tally = FAIR_COINS


def cheapest(members: Reduced, limit: Cost, *, by_size: bool = False) -> Method | None:
    """The cheapest method within `limit`: for Banzhaf, or with `by_size` for Shapley-Shubik."""
    if not members:
        return Method(Cost(0, 0), "inspection", list)
    assert not (by_size and members.chances), "orderings have no use for chances"
    tally = Tally.by_size(members) if by_size else Tally.by_chance(members)
    if tally is None:
        return None
    methods: list[Method] = []

    def offer(cost: Cost, name: str, run: Callable[..., list[mpz]], *arguments: object) -> None:
        if cost.within(limit):
            methods.append(Method(cost, name, partial(run, *arguments), tally))

    def to_beat() -> float:
        return min([limit, *(method.cost for method in methods)]).seconds

    # A forecast takes time too, so a method that cannot win is neither loaded nor asked.
    is_fair_banzhaf = not (by_size or members.chances or members.min_members)
    if is_fair_banzhaf:
        offer(shift_add.cost(members), "shift-add", shift_add.swings, members)
        if to_beat() > _INSTANT:
            offer(recurrence.cost(members), "recurrence", recurrence.swings, members)
        if methods and to_beat() <= _IMPORT:
            return min(methods, key=lambda method: method.cost)

    from exactld.indices.exact import meet_in_the_middle, shift_add_on_words, tree_forecast
    from exactld.indices.polynomials.subtrees import Subtrees

    if is_fair_banzhaf:
        offer(shift_add_on_words.cost(members), "shift-add", shift_add_on_words.swings, members)
    offer(meet_in_the_middle.cost(members, tally), "meet in the middle", _by_halves, members, tally)
    if not members.min_members and to_beat() > tree_forecast.LEAST:
        shapes = Subtrees(members)
        cost = tree_forecast.cost(shapes, tally, Cost(to_beat(), limit.memory))
        offer(cost, "product tree", tree_numerators, shapes, tally)
    if not is_fair_banzhaf and to_beat() > _TABLES:
        from exactld.indices.exact import residues, size_table

        offer(size_table.cost(members), "size table", size_table.numerators, members, tally)
        if members.min_members or members.chances:
            cost = residues.cost(members, tally)
            offer(cost, "forward-backward", residues.numerators, members, tally)
    return min(methods, key=lambda method: method.cost, default=None)


def _by_halves(members: Reduced, tally: Tally) -> list[mpz]:
    from exactld.indices.exact import meet_in_the_middle

    return tally.numerators(meet_in_the_middle.swings(members, tally))


def tree_numerators(shapes: "Subtrees", tally: Tally = FAIR_COINS) -> list[mpz]:
    """Run the product tree on exact integers."""
    from exactld.indices.exact.integer_tree import IntegerAlgebra
    from exactld.indices.polynomials import product_tree

    members = shapes.members
    counts = product_tree.swings(shapes, IntegerAlgebra(members.quota, tally))
    if tally.slot or members.chances:
        own = {id(n): present for n, (present, _) in zip(counts, tally.coins(members), strict=True)}
        counts = each_distinct(counts, lambda count: count // (own[id(count)] or 1))
    return tally.numerators(counts)


def exact_banzhaf(members: Reduced) -> list[mpq]:
    """The members' exact DB, for callers that have no use for bounds."""
    method = cheapest(members, LIMIT)
    if method is None:
        raise LimitError(
            f"exact indices for {len(members):,} agents with these weights would take over "
            f"{LIMIT.seconds:.0f} s or 2 GB. Use fewer agents, or round the weights."
        )
    return method.tally.indices(method.run())
