"""Forecast each way of counting swings at many quotas, and pick the cheapest."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from math import gcd
from typing import NamedTuple

from gmpy2 import mpq, mpz

from exactld.indices.cost import Cost
from exactld.indices.exact import (
    meet_in_the_middle,
    recurrence,
    shift_add,
    shift_add_on_words,
    tree_forecast,
)
from exactld.indices.exact.many_quotas import division
from exactld.indices.exact.tally import Tally
from exactld.indices.polynomials.subtrees import Subtrees
from exactld.indices.reduced import Reduced, reduce
from exactld.model.election import Election
from exactld.model.forest import Forest
from exactld.model.numbers import common_denominator


class Method(NamedTuple):
    """`run` gives, for each quota, the numbers that `tally.indices` turns into indices."""

    cost: Cost
    name: str
    run: Callable[[], list[list[mpz]]]
    tally: Tally


def members_at(
    election: Election, quotas: Sequence[mpq], *, gurus_only: bool
) -> tuple[Reduced, list[int]]:
    """The agents who may matter at some quota, and the quotas in their unit of weight.

    Every quota must be within reach.
    """
    forest, weights = election.forest, election.integer_form[0]
    heads = [1] * len(weights)
    if gurus_only:
        weights, heads = tuple(forest.held(weights)), forest.held(heads)
        forest = Forest([v if guru == v else None for v, guru in enumerate(forest.gurus)])
    # Whoever is an evident dummy when all are needed is one at every quota.
    needed = heads if election.min_members else weights
    members = reduce(forest, needed, sum(needed[v] for v in forest.order))
    unit = gcd(*(weights[v] for v in members.agents))
    scale = mpq(common_denominator(election.weights), unit)
    whole = [int(-(-quota * scale // 1)) for quota in quotas]
    top = max(whole)
    members = replace(
        members,
        weights=[min(weights[v] // unit, top) for v in members.agents],
        quota=top,
        chances=election.support and tuple(election.support[v] for v in members.agents),
        min_members=election.min_members or 0,
        heads=[heads[v] for v in members.agents] if election.min_members else (),
    )
    return members, whole


def cheapest(
    members: Reduced, quotas: Sequence[int], limit: Cost, *, by_size: bool = False
) -> Method | None:
    """The cheapest method within `limit`, if one applies."""
    tally = Tally.by_size(members) if by_size else Tally.by_chance(members)
    if tally is None:
        return None
    methods: list[Method] = []

    def offer(once: Cost, each: float, name: str, run: Callable[[], list[list[mpz]]]) -> None:
        """One quota costs `once`, and every quota adds the part `each` of that."""
        cost = Cost(once.seconds * (1 + each * len(quotas)), once.memory * 1.5)
        if cost.within(limit):
            methods.append(Method(cost, name, run, tally))

    if not (by_size or members.chances or members.min_members):
        offer(shift_add.cost(members), 0.02, "shift-add", partial(division.swings, members, quotas))
        central = min(quotas, key=lambda quota: abs(2 * quota - sum(members.weights)))
        on_words = partial(division.swings_on_words, members, quotas)
        dearest = replace(members, quota=central)
        offer(shift_add_on_words.cost(dearest), 0.03, "shift-add", on_words)
        by_recurrence = partial(recurrence.swings_at, members, quotas)
        offer(recurrence.cost(dearest), 0.001, "recurrence", by_recurrence)
    by_halves = partial(_by_halves, members, quotas, tally)
    offer(meet_in_the_middle.cost(members, tally), 0.07, "meet in the middle", by_halves)
    to_beat = min([limit, *(method.cost for method in methods)]).seconds
    if not members.min_members and to_beat > tree_forecast.LEAST:
        shapes, each = Subtrees(members), 0.08
        once = Cost(to_beat / (1 + each * len(quotas)), limit.memory)
        by_tree = partial(_by_tree, shapes, quotas, tally)
        offer(tree_forecast.cost(shapes, tally, once), each, "product tree", by_tree)
    return min(methods, key=lambda method: method.cost, default=None)


def _by_halves(members: Reduced, quotas: Sequence[int], tally: Tally) -> list[list[mpz]]:
    from exactld.indices.exact.many_quotas import halves

    return halves.numerators(members, quotas, tally)


def _by_tree(shapes: Subtrees, quotas: Sequence[int], tally: Tally) -> list[list[mpz]]:
    from exactld.indices.exact.many_quotas import contexts

    return contexts.numerators(shapes, quotas, tally)
