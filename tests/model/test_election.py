import pickle
from dataclasses import FrozenInstanceError
from fractions import Fraction

import pytest

from exactld import Election, Game, InputError
from exactld.model.notices import election_notices, game_notices


@pytest.mark.parametrize(
    ("weights", "quota", "expected"),
    [
        ([50, 50], None, 51),
        ([2, 2, 2.5], None, 3.5),
        ([3, 7], "60%", 6),
        ([1, 1], "2/3", Fraction(2, 3)),
    ],
)
def test_quota(weights, quota, expected):
    assert Election.from_weights(dict(enumerate(weights)), quota=quota).quota == expected


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: Election.from_weights({}), "no agents"),
        (lambda: Election.from_weights({"a": 0}), "every weight is 0"),
        (lambda: Election.from_weights({"a": -1}), "agent 'a': the weight is -1"),
        (lambda: Election.from_weights({"a": 1}, quota=2), "at most the total"),
        (lambda: Election.from_weights({"a": 1}, quota=0), "above 0"),
        (lambda: Election.from_weights({1: 1, "1": 1}), "same name"),
        (lambda: Election.from_delegations({"a": "b"}, abstainers=["a"]), "abstains and delegates"),
        (lambda: Game.from_accuracies({"a": 1.2}), r"\(0, 1\]"),
        (lambda: Game.from_accuracies({"a": 1}, alpha=2), "alpha"),
        (lambda: Game.from_accuracies({"ann": 1}, neighbors={"ann": ["anne"]}), "mean 'ann'"),
    ],
)
def test_bad_values_are_named(build, message):
    with pytest.raises(InputError, match=message):
        build()


def test_an_election_is_a_value():
    delegations = {"a": "b", 3: None}
    election = Election.from_delegations(delegations)
    assert delegations == {"a": "b", 3: None}
    assert {election} == {
        Election.from_delegations(delegations),
        pickle.loads(pickle.dumps(election)),
    }
    with pytest.raises(FrozenInstanceError):
        election.quota = 1


def test_notices_explain_a_cycle_the_loss_and_the_quota():
    election = Election.from_delegations({"a": "b", "b": "c", "c": "b", "e": "d"})
    cycle, loss, quota = election_notices(election)
    assert "'b' -> 'c' -> 'b'" in cycle
    assert "Weight 3 of 5" in loss
    assert "cannot be reached" in quota


def test_notices_mark_the_edge_of_the_papers_model():
    game = Game.from_accuracies({"a": 0.5, "b": 0.9}, neighbors="complete", quota=1)
    assert ["outside the paper's model" in notice for notice in game_notices(game)] == [True, True]
    assert not game_notices(Game.from_accuracies({"a": 0.6, "b": 0.9}, neighbors="complete"))
