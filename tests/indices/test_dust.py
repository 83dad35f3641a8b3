"""Large voters who decide alone."""

import random

import pytest
from gmpy2 import mpq
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks.instances import whales_and_dust
from exactld import Election, power
from exactld.indices import dust, planner
from exactld.indices.reduced import members_of
from tests import reference


def small_table(seed):
    rng = random.Random(seed)
    whales, count = rng.randint(1, 4), rng.randint(5, 8)
    weights = {a: rng.randint(8, 30) if a < whales else rng.randint(0, 2) for a in range(count)}
    choices = {a: rng.randrange(a + 1) if rng.random() < 0.4 else a for a in weights}
    quota = rng.randint(1, sum(weights.values()))
    return Election.from_delegations(choices, weights=weights, quota=quota)


@settings(max_examples=300)
@given(st.integers(0, 10**6))
def test_dust_is_dropped_only_where_it_has_no_power(seed):
    election = small_table(seed)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(dust, "_FEW", 0)
        fewer = dust.without_dust(members_of(election))
    found = fewer.spread(planner.exact_banzhaf(fewer), len(election.names), 0)
    assert found == reference.indices(election)


@pytest.mark.parametrize(("quota", "dropped"), [(401, False), (430, False), (431, True)])
def test_a_quota_at_the_very_edge_of_the_dusts_reach(quota, dropped):
    weights = {"a": 400, "b": 300, "c": 250} | dict.fromkeys(range(30), 1)
    members = dust.without_dust(members_of(Election.from_weights(weights, quota=quota)))
    assert (len(members) == 3) == dropped


@pytest.mark.parametrize("index", ["delegative-banzhaf", "shapley-shubik"])
def test_the_answer_is_exact_at_any_number_of_holders(index):
    rng = random.Random(0)
    whales = {"a": 40 * 10**24, "b": 30 * 10**24, "c": 25 * 10**24}
    small = {k: rng.randrange(10**19) for k in range(30_000)}
    choices = {k: rng.choice("abc") for k in range(0, 30_000, 3)}
    result = power(Election.from_delegations(choices, weights=whales | small), index=index)
    assert [result[name].share for name in "abc"] == [mpq(1, 3)] * 3
    assert result.notices == (
        "The 3 largest holders decide alone: the other 30,000 agents have no power.",
    )


def test_many_whales_of_nearly_one_size():
    rng = random.Random(1)
    whales = {f"w{k}": 10**24 + rng.randrange(10**22) for k in range(27)}
    result = power(Election.from_weights(whales | {k: rng.randrange(10**20) for k in range(900)}))
    assert (result.method, result["w0"].share, result[0].power) == ("exact", mpq(1, 27), 0)


def test_dust_that_can_tip_the_vote_stays():
    members = members_of(whales_and_dust(300, 20, 0.99))
    assert dust.without_dust(members) is members
