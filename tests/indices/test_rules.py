"""Support, min_members and Shapley-Shubik, as `power` and the sampler compute them."""

from itertools import product

import numpy as np
import pytest
from gmpy2 import mpq
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks.instances import attachment, chain
from exactld import Election, InputError, estimate, notions, power
from exactld.indices.reduced import members_of
from exactld.indices.sampling.coalitions import Scorer, supported_coalitions
from tests import reference
from tests.strategies import CHANCES, TOKENS, ruled_elections, weights_and_quota

DB, GURU, SHAPLEY = "delegative-banzhaf", "guru-banzhaf", "shapley-shubik"
BANZHAF = st.sampled_from([DB, GURU])


def assert_definition(election, index):
    expected = reference.indices(election, index)
    agents = power(election, index=index).agents
    assert [agent.power for agent in agents] == expected
    assert [agent.share * sum(expected) for agent in agents] == expected


@settings(max_examples=200)
@given(
    ruled_elections() | ruled_elections(min_members=False) | ruled_elections(weight=TOKENS), BANZHAF
)
def test_banzhaf_meets_the_definition(election, index):
    assert_definition(election, index)


@given(ruled_elections(support=False) | ruled_elections(support=False, weight=TOKENS))
def test_shapley_shubik_meets_the_definition(election):
    assert_definition(election, SHAPLEY)


@given(st.integers(1, 7).flatmap(lambda n: weights_and_quota(n, st.integers(0, 12))), st.data())
def test_plain_votes_meet_the_definition(vote, data):
    least = data.draw(st.integers(0, len(vote[0])))
    election = Election.from_weights(vote[0], quota=vote[1], min_members=least)
    assert_definition(election, SHAPLEY)
    assert_definition(election.with_rules(support=data.draw(CHANCES)), DB)


@settings(max_examples=30)
@given(ruled_elections(most=5))
def test_the_notions_follow_the_rules(election):
    assert [notions.banzhaf(election, n) for n in election.names] == reference.indices(election)
    dummies = [not swings for swings in reference.swings(election)]
    assert [notions.is_dummy(election, name) for name in election.names] == dummies


def test_a_long_chain_of_agents_who_never_join_needs_no_stack():
    election = chain(3000, 10, quota=2).with_rules(support=dict.fromkeys(range(3000), 0))
    assert [agent.power for agent in power(election).agents[:2]] == [mpq(10, 1024), 0]


def test_certain_voters_who_never_swing_have_no_share():
    election = Election.from_weights(dict.fromkeys("abc", 1), support=1)
    assert {(agent.power, agent.share) for agent in power(election).agents} == {(0, 0)}


def test_shapley_shubik_refuses_support():
    with pytest.raises(InputError, match="no use for support"):
        power(chain(3).with_rules(support=0.6), index=SHAPLEY)


@given(ruled_elections(support=False) | ruled_elections(support=False, weight=TOKENS))
def test_the_sampler_scores_every_coalition_by_the_definition(election):
    if members := members_of(election):
        absent = np.array(list(product((False, True), repeat=len(members)))).T
        counts = Scorer(members).swings(absent).sum(axis=1).tolist()
        values = [mpq(count, 2 ** len(members)) for count in counts]
        assert members.spread(values, len(election.names), 0) == reference.indices(election)


def test_agents_join_by_their_chances_past_the_first_byte():
    chances = [mpq(0), mpq(1), mpq(1, 1000), mpq(999, 1000), mpq(1, 3), mpq(1, 256)]
    absent = np.hstack(list(supported_coalitions(chances, 2_000_000, 1)))
    for joined, chance in zip(1 - absent.mean(axis=1), map(float, chances), strict=True):
        assert abs(joined - chance) <= 4 * (chance * (1 - chance) / absent.shape[1]) ** 0.5


def test_estimates_under_both_rules_cover_the_exact_values():
    weights = {agent: agent % 5 for agent in range(20)}
    election = attachment(20, weights=weights).with_rules(support=0.8, min_members="55%")
    result = estimate(election, samples=50_000, check=True)
    assert result.covered
    assert max(agent.exact for agent in result.agents) > 10 * result.epsilon
