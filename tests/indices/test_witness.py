from itertools import combinations

import pytest
from hypothesis import given, settings, strategies

from exactld import Election, load, notions
from exactld.indices.witness import swings, witness
from tests import reference
from tests.strategies import SMALL, TOKENS, elections, ruled_elections


@settings(max_examples=200)
@given(elections(most=6, weight=SMALL | TOKENS) | ruled_elections())
@pytest.mark.parametrize("gurus_only", [False, True])
def test_a_swing_is_found_exactly_where_there_is_one(gurus_only, election):
    indices = reference.indices(election, "guru-banzhaf" if gurus_only else "delegative-banzhaf")
    wins = notions.is_winning_by_gurus if gurus_only else notions.is_winning
    for agent, name in enumerate(election.names):
        reason, others = witness(election, agent, gurus_only=gurus_only)
        assert (reason == "swings") == (indices[agent] > 0)
        assert reason != "undecided"
        if reason == "swings":
            names = [election.names[other] for other in others]
            assert len({*names, name}) == len(names) + 1
            chances = dict(zip(election.names, election.support or (), strict=False))
            assert all(chances.get(other) != 0 for other in names)
            names += [other for other in chances if chances[other] == 1 and other != name]
            assert not wins(election, names)
            assert wins(election, [*names, name])


@pytest.mark.parametrize(
    ("election", "name", "reason"),
    [
        (load("example:eec-1958"), "Luxembourg", "never needed"),
        (load("example:chain"), "1", "distant"),
        (Election.from_delegations({"a": "b", "b": "a", "c": None}), "a", "no guru"),
        (Election.from_delegations({"a": "b", "b": "a", "c": None}), "c", "out of reach"),
        (Election.from_delegations({"a": "b"}, support={"b": 0}), "a", "cut off"),
        (Election.from_weights({"a": 0, "b": 1}), "a", "holds nothing"),
    ],
)
def test_reasons(election, name, reason):
    assert witness(election, election.position(name)).reason == reason


def test_a_search_that_is_cut_short_is_undecided():
    even = {k: 2 * (10**6 + k**3) for k in range(1, 15)}
    election = Election.from_weights({0: 1} | even, quota=sum(even.values()) // 4 * 2)
    assert witness(election, 0, steps=10).reason == "undecided"
    assert witness(election, 0).reason == "never needed"


def test_a_long_chain_needs_no_recursion():
    election = Election.from_delegations({k + 1: k for k in range(3000)} | {"x": None})
    assert len(witness(election, election.position("x")).others) == election.quota - 1


@given(elections(most=6, weight=SMALL), strategies.booleans())
def test_all_swings_are_listed_once(election, gurus_only):
    wins, names = notions.is_winning_by_gurus if gurus_only else notions.is_winning, election.names
    for agent, name in enumerate(names):
        others = [v for v in range(len(names)) if v != agent]
        subsets = (list(c) for size in range(len(names)) for c in combinations(others, size))
        expected = [
            subset
            for subset in subsets
            if wins(election, [name, *(members := [names[v] for v in subset])])
            and not wins(election, members)
        ]
        assert sorted(swings(election, agent, gurus_only=gurus_only)) == sorted(expected)
