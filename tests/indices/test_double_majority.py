"""Bounds under a double majority hold the exact values."""

import random

from gmpy2 import mpq
from hypothesis import given
from hypothesis import strategies as st

from benchmarks.instances import attachment
from exactld import power
from exactld.indices import methods
from exactld.indices.bounds import double_majority
from exactld.indices.reduced import members_of
from tests.strategies import TOKENS, ruled_elections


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
        assert_holds(found, methods.exact_banzhaf(members))


def test_the_grid_is_refined_to_the_tolerance(monkeypatch):
    monkeypatch.setattr("exactld.indices.bounds.methods._MOST_COUNTED", 0)
    rng = random.Random(1)
    weights = {agent: rng.randrange(10**18) for agent in range(24)}
    election = attachment(24, weights=weights).with_rules(support=0.75, min_members="55%")
    bounds, exact = power(election, method="bounds", tolerance="0.0005"), power(election)
    assert (bounds.algorithm, exact.method) == ("forward-backward on a grid", "exact")
    for found, truth in zip(bounds.agents, exact.agents, strict=True):
        assert found.lower <= truth.power <= found.upper <= found.lower + mpq(1, 2000)
        assert found.share_lower <= truth.share <= found.share_upper
