"""Bounds under a double majority hold the exact values."""

import random
from itertools import product
from math import exp, inf, prod
from unittest.mock import patch

import pytest
from gmpy2 import mpq
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from benchmarks.instances import attachment, token_holders
from exactld import Election, InputError, power
from exactld.indices import planner
from exactld.indices.bounds import disagreement, double_majority, one_condition
from exactld.indices.bounds.goal import Goal
from exactld.indices.cost import UNAFFORDABLE
from exactld.indices.problem import Problem
from exactld.indices.reduced import members_of
from tests.strategies import TOKENS, ruled_elections


@st.composite
def double_majorities(draw, most=12):
    """Elections in which, most often, neither condition implies the other."""
    count, seed = draw(st.integers(4, most)), draw(st.integers(0, 10**6))
    rng, heaviest = random.Random(seed), draw(st.sampled_from([3, 10**8]))
    weights = {agent: rng.randint(not agent, heaviest) ** 3 for agent in range(count)}
    support = {agent: rng.choice(["0.5", "0.9", "0.9", "1/3", 1, 0]) for agent in range(count)}
    return attachment(count, seed, f"{rng.randint(10, 80)}%", weights).with_rules(
        support=draw(st.sampled_from([None, support])), min_members=rng.randint(2, count - 1)
    )


def assert_holds(found, values):
    assert all(low <= value <= high for (low, high), value in zip(found, values, strict=True))


@given(
    ruled_elections(most=10, weight=TOKENS) | ruled_elections(most=10, weight=st.integers(0, 99)),
    st.integers(1, 200),
    st.booleans(),
)
def test_any_grid_holds_the_exact_values(election, columns, gurus_only):
    if members := members_of(election, gurus_only=gurus_only):
        found = double_majority._on_grid(members, double_majority._grid(members, columns))
        assert_holds(found, planner.exact_banzhaf(members))


def test_the_grid_is_refined_to_the_tolerance(monkeypatch):
    monkeypatch.setattr(planner, "READABLE", 0)
    rng = random.Random(1)
    weights = {agent: rng.randrange(10**18) for agent in range(24)}
    election = attachment(24, weights=weights).with_rules(support=0.75, min_members="55%")
    bounds, exact = (
        power(election, method="bounds", tolerance="0.0005", digits=1),
        power(election, method="exact"),
    )
    assert (bounds.algorithm, exact.method) == ("forward-backward on a grid", "exact")
    for found, truth in zip(bounds.agents, exact.agents, strict=True):
        assert found.lower <= truth.power <= found.upper <= found.lower + mpq(1, 2000)
        assert found.share_lower <= truth.share <= found.share_upper


@settings(max_examples=60)
@given(double_majorities(), st.booleans())
def test_one_condition_alone_holds_the_exact_values_even_if_none_is_easy(election, gurus_only):
    members = members_of(election, gurus_only=gurus_only)
    assume(members.min_members)
    problem = Problem(members)
    with patch.object(one_condition, "_RARE", inf):
        found = one_condition.enclose(problem, Goal.of(problem, 1e-3, 4))
    assume(found is not None)
    assert_holds(found.powers, planner.exact_banzhaf(members))


def by_one_condition_and_exactly(election, monkeypatch):
    monkeypatch.setattr(double_majority, "forecast", lambda *_: UNAFFORDABLE)
    exact = power(election, method="exact")
    monkeypatch.setattr(planner, "READABLE", 0)
    bounds = power(election, method="bounds")
    assert bounds.algorithm == "one condition alone"
    return bounds, exact


@pytest.mark.parametrize(("quota", "least"), [("45%", 36), ("20%", "50%")])
def test_an_easy_condition_costs_little_precision(quota, least, monkeypatch):
    weights = {agent: (agent % 7) ** 2 for agent in range(150)}
    election = Election.from_weights(weights, quota=quota, min_members=least)
    bounds, exact = by_one_condition_and_exactly(election, monkeypatch)
    for found, truth in zip(bounds.agents, exact.agents, strict=True):
        assert found.lower <= truth.power <= found.upper < found.lower + 1e-5


def test_a_large_table_is_bounded_or_refused_with_advice():
    holders = token_holders(3000)
    [leader] = power(holders.with_rules(min_members=100)).strongest(1)
    assert leader.upper < 1.001 * leader.lower
    with pytest.raises(InputError, match=r"well below the 1,0\d\d that"):
        power(holders.with_rules(min_members="36%"), method="bounds")


@settings(max_examples=40)
@given(double_majorities(most=8), st.booleans())
def test_the_conditions_disagree_no_more_often_than_bounded(election, swapped):
    members = members_of(election)
    assume(members.min_members)
    conditions = [(members.weights, members.quota), (members.heads, members.min_members)]
    holding, failing = conditions[::-1] if swapped else conditions
    chances, disagreeing = members.chances or [mpq(1, 2)] * len(members), 0
    for present in product((False, True), repeat=len(members)):
        accrued = {-1: True}
        for v, parent in enumerate(members.parents):
            accrued[v] = present[v] and accrued[parent]
        holds, other_holds = (
            sum(amount * accrued[v] for v, amount in enumerate(amounts)) >= quota
            for amounts, quota in (holding, failing)
        )
        chance = prod(p if there else 1 - p for p, there in zip(chances, present, strict=True))
        disagreeing += chance * (holds and not other_holds)
    assert disagreeing <= exp(disagreement.bound(members, holding, failing).in_all) < 1.001


@pytest.mark.parametrize(("quota", "least"), [("50%", "75%"), ("85%", "55%")])
def test_a_condition_may_be_easy_only_beside_the_other(quota, least, monkeypatch):
    weights = {agent: (agent % 9) ** 2 for agent in range(180)}
    election = Election.from_weights(weights, quota=quota, min_members=least)
    bounds, exact = by_one_condition_and_exactly(election, monkeypatch)
    for found, truth in zip(bounds.agents, exact.agents, strict=True):
        assert found.lower <= truth.power <= found.upper
    assert bounds[8].upper < 1.01 * bounds[8].lower
