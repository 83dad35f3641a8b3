from dataclasses import replace
from fractions import Fraction

import pytest
from gmpy2 import mpq
from hypothesis import given, settings
from hypothesis import strategies as st

from exactld import Game, InputError, accuracy, dynamics, load, solve, verify
from exactld.certificates import outcomes
from exactld.equilibria.payoffs import Payoffs
from exactld.model.game import named_profile
from exactld.model.utility import ranking
from tests import reference
from tests.strategies import SMALL, TOKENS, games_with_profiles

ANY_WEIGHTS = games_with_profiles(weight=SMALL) | games_with_profiles(weight=TOKENS)


@given(ANY_WEIGHTS)
@settings(max_examples=60)
def test_both_index_routines_match_the_definition(case):
    game, profile = case
    for agent in range(len(profile)):
        expected = {}
        for choice in game.options(agent):
            power, guru = reference.standing(game, reference.moved(profile, agent, choice), agent)
            expected[choice] = power * 2 ** (len(profile) - 1), guru
        assert Payoffs(game).outcomes(profile, agent) == expected
        assert outcomes.outcomes(game, profile, agent) == expected


@given(ANY_WEIGHTS)
@settings(max_examples=60)
def test_verdict_and_best_moves_match_the_definition(case):
    game, profile = case
    result = verify(game, named_profile(game, profile))
    best = reference.improvers(game, profile)
    assert result.equilibrium == (not best)
    assert result.dead == reference.is_dead(game, profile) == outcomes.is_dead(game, profile)
    assert [int(move.agent) for move in result.deviations] == list(best)
    for move in result.deviations:
        assert int(move.to) in best[int(move.agent)]
        assert move.utility < move.new_utility


@given(st.integers(1, 2**40), st.integers(1, 2**40), st.sampled_from(["0.333", "1/101", "0.997"]))
def test_an_alpha_with_a_long_denominator_ranks_exactly(swings, others, alpha):
    game = Game.from_accuracies({0: "0.6", 1: "0.9"}, alpha=alpha)
    a, b, rank = game.alpha.numerator, game.alpha.denominator, ranking(game)
    truth = swings**a * mpq(3, 5) ** b < others**a * mpq(9, 10) ** b
    assert (rank((swings, 0)) < rank((others, 1))) == truth


def test_a_tie_through_a_root_is_a_tie():
    rank = ranking(Game.from_accuracies({0: "1/2", 1: 1}, alpha="1/101"))
    assert rank((2**101, 0)) == rank((1, 1))
    assert rank((2**101 + 1, 0)) > rank((1, 1))


def test_a_gain_too_small_for_a_float_counts():
    def pair(accuracy):
        return Game.from_accuracies({"a": "0.6", "b": accuracy}, neighbors="complete", quota=2)

    assert verify(pair("0.6"))
    assert not verify(pair(Fraction(3, 5) + Fraction(1, 10**40)))


def test_the_published_game_has_the_equilibrium_that_its_proof_denies():
    game = load("example:published-6")
    assert verify(game, {1: 3})
    (back,) = [move for move in verify(game, {1: 3, 4: 6}).deviations if move.agent == "4"]
    assert back[1:] == ("4", mpq(9, 64), mpq(3, 20))


def test_two_cycles_are_a_dead_equilibrium():
    game = Game.from_accuracies(dict.fromkeys("abcd", 0.7), neighbors="complete")
    result = verify(game, {"a": "b", "b": "a", "c": "d", "d": "c"})
    assert (result.equilibrium, result.dead) == (True, True)


def test_a_missing_edge_or_an_abstainer_is_bad_input():
    game = load("example:published-6")
    with pytest.raises(InputError, match="'3' delegates to '1', who is not among its neighbors"):
        verify(game, {3: 1})
    with pytest.raises(InputError, match="'1' abstains"):
        verify(replace(game, choices=(None, *game.choices[1:])))


def test_results_tell_the_accuracy_of_their_profile():
    game = load("example:published-6")
    expected = accuracy(game, {1: 3})
    assert expected.delegated != expected.direct
    assert verify(game, {1: 3}).accuracy() == solve(game).equilibria[0].accuracy() == expected
    run = dynamics(game, "ibrd")
    assert run.accuracy() == accuracy(game, run.profile)
