"""Cutting an election down changes nobody's index."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from exactld import Election
from exactld.indices.reduced import members_of
from tests import reference
from tests.strategies import ruled_elections


def rebuilt(members):
    choices = {v: None if parent < 0 else parent for v, parent in enumerate(members.parents)}
    weights = dict(enumerate(members.weights))
    for v, heads in enumerate(members.heads):  # a guru's further heads, as weightless delegators
        choices |= {f"{v}.{k}": v for k in range(1, heads)}
        weights |= {f"{v}.{k}": 0 for k in range(1, heads)}
    return Election.from_delegations(
        choices,
        weights=weights,
        quota=members.quota,
        support=members.chances and dict(enumerate(members.chances)),
        min_members=members.min_members,
    )


@given(ruled_elections(most=6), st.sampled_from(["delegative-banzhaf", "guru-banzhaf"]))
def test_the_reduced_election_has_the_same_indices(election, index):
    members = members_of(election, gurus_only=index == "guru-banzhaf")
    values = reference.indices(rebuilt(members), index)[: len(members)] if members else []
    assert members.spread(values, len(election.names), 0) == reference.indices(election, index)


@pytest.mark.parametrize(
    ("quota", "min_members", "kept"),
    [(9, None, (1, 0)), (9, 2, (4, 2)), (12, 2, (3, 0)), (2, 3, (4, 0)), (3, None, (3, 0))],
)
def test_a_dictator_and_an_implied_condition_leave_less_to_count(quota, min_members, kept):
    weights = {"a": 10, "b": 2, "c": 1, "d": 0}
    members = members_of(Election.from_weights(weights, quota=quota, min_members=min_members))
    assert (len(members), members.min_members) == kept
