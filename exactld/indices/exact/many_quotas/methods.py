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
from exactld.model.numbers import common_denominator

# What a quota adds, as a part of the forecast for a single run at the highest.
_HALVES_PER_QUOTA, _TREE_PER_QUOTA = 0.05, 0.015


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
        forest = forest.of_gurus()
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

    def offer(once: Cost, more: float, name: str, run: Callable[[], list[list[mpz]]]) -> None:
        """One quota costs `once`, and all the others add so many seconds."""
        cost = Cost(once.seconds + more, once.memory * 1.5)
        if cost.within(limit):
            methods.append(Method(cost, name, run, tally))

    if not (by_size or members.chances or members.min_members):
        terms = division.terms(members, quotas)
        by_division = partial(division.swings, members, quotas)
        offer(
            shift_add.cost(members), terms * (2e-7 + 1e-11 * len(members)), "shift-add", by_division
        )
        central = min(quotas, key=lambda quota: abs(2 * quota - sum(members.weights)))
        dearest = replace(members, quota=central)
        on_words = partial(division.swings_on_words, members, quotas)
        offer(shift_add_on_words.cost(dearest), terms * 3e-10 * len(members), "shift-add", on_words)
        offer(
            recurrence.cost(dearest),
            0,
            "recurrence",
            partial(recurrence.swings_at, members, quotas),
        )
    by_halves = partial(_by_halves, members, quotas, tally)
    once = meet_in_the_middle.cost(members, tally)
    offer(once, once.seconds * _HALVES_PER_QUOTA * len(quotas), "meet in the middle", by_halves)
    to_beat = min([limit, *(method.cost for method in methods)]).seconds
    if not members.min_members and to_beat > tree_forecast.LEAST:
        shapes, more = Subtrees(members), _TREE_PER_QUOTA * len(quotas)
        once = tree_forecast.cost(shapes, tally, Cost(to_beat / (1 + more), limit.memory))
        offer(once, once.seconds * more, "product tree", partial(_by_tree, shapes, quotas, tally))
    return min(methods, key=lambda method: method.cost, default=None)


def _by_halves(members: Reduced, quotas: Sequence[int], tally: Tally) -> list[list[mpz]]:
    from exactld.indices.exact.many_quotas import halves

    return halves.numerators(members, quotas, tally)


def _by_tree(shapes: Subtrees, quotas: Sequence[int], tally: Tally) -> list[list[mpz]]:
    from exactld.indices.exact.many_quotas import contexts

    return contexts.numerators(shapes, quotas, tally)
