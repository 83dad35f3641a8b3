from fractions import Fraction

import pytest
from hypothesis import given

from exactld import Election, InputError, load, notions
from tests.strategies import elections

CHAIN, STAR = load("example:chain"), load("example:star")


def test_example_1_by_the_definition():
    assert [str(notions.banzhaf(CHAIN, agent)) for agent in "1234"] == ["0", "1/4", "1/4", "1/4"]
    assert [str(notions.banzhaf(STAR, agent)) for agent in "1234"] == ["1/4", "1/4", "1/4", "1/2"]


def test_the_two_simple_games_differ():
    assert notions.is_winning_by_gurus(CHAIN, [4])
    assert not notions.is_winning(CHAIN, [1, 3, 4])
    assert notions.accrued(CHAIN, [1, 3, 4]) == {"3", "4"}
    assert notions.winning_coalitions(CHAIN) == [set("234"), set("1234")]


def test_a_minimally_winning_coalition_may_hold_agents_it_does_not_accrue():
    election = Election.from_delegations({"a": None, "b": "c"}, weights={"a": 3}, quota=3)
    assert notions.minimally_winning_coalitions(election) == [{"a"}, {"a", "b"}]


def test_kinds_of_agent():
    assert notions.delegation_distance(CHAIN, 1, 4) == 3
    assert [notions.is_distant(CHAIN, agent) for agent in "12"] == [True, False]
    assert [notions.is_dummy(CHAIN, agent) for agent in "12"] == [True, False]
    assert [notions.is_symmetric(STAR, 1, agent) for agent in "24"] == [True, False]
    assert notions.is_dictator(Election.from_weights({"a": 2, "b": 1}), "a")
    assert not notions.is_dictator(Election.from_weights({"a": 2, "b": 1}, quota=1), "a")
    assert notions.is_unanimity(Election.from_delegations({1: 2, 2: 1, 3: 4}, quota=2))
    assert not notions.is_unanimity(STAR)


@given(elections(most=5))
def test_a_bloc_has_the_power_of_its_members(election):
    for agent, to in enumerate(election.choices):
        if to is not None and to != agent:
            pair = election.names[agent], election.names[to]
            bloc = notions.form_bloc(election, *pair, name="bloc")
            assert notions.banzhaf(bloc, "bloc") == sum(notions.banzhaf(election, a) for a in pair)


def test_composition():
    first, second = Election.from_weights({"a": 1, "b": 1}), Election.from_weights({"b": 1, "c": 1})
    both, either = (notions.compose(first, second, operator) for operator in ("and", "or"))
    assert notions.winning_coalitions(both) == [set("abc")]
    assert notions.winning_coalitions(either) == [set("ab"), set("bc"), set("abc")]
    assert notions.banzhaf(either, "b") == Fraction(3, 4)


@pytest.mark.parametrize(
    "attempt",
    [
        lambda: notions.compose(CHAIN, STAR, "and"),
        lambda: notions.compose(STAR, Election.from_weights({4: 2}), "or"),
        lambda: notions.form_bloc(STAR, 1, 2),
        lambda: notions.delegation_distance(STAR, 1, 2),
        lambda: notions.is_winning(STAR, ["nobody"]),
        lambda: notions.banzhaf(load("example:thirty"), 1),
    ],
)
def test_what_the_paper_leaves_undefined_is_refused(attempt):
    with pytest.raises(InputError):
        attempt()
