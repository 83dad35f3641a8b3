"""The way that large games are priced, held against the checker's own index routine."""

import random
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks.instances import large_game
from exactld import dynamics, verify
from exactld.certificates.outcomes import outcomes
from exactld.equilibria import payoffs
from exactld.equilibria.pricing import large, residues
from exactld.model.forest import Forest
from exactld.model.game import moved
from tests.strategies import games_with_profiles


def true_swings(game, profile, agent):
    brings = outcomes(game, profile, agent).items()
    return {-1 if to == agent else to: swings for to, (swings, guru) in brings if guru is not None}


@given(games_with_profiles(least=3, most=7), st.integers(0, 99))
@settings(max_examples=40)
def test_all_at_once_and_move_by_move_match_the_checker(case, seed):
    (game, profile), rng = case, random.Random(seed)
    table, walker = large.LargeGame(game).everyone(profile), large.LargeGame(game)
    assert table == {agent: true_swings(game, profile, agent) for agent in table}
    for agent in rng.choices(range(len(profile)), k=5):
        swings, has_guru = walker.one(profile, agent), Forest(profile).gurus[agent] is not None
        if has_guru or swings is not None:  # only an agent without a guru may be left to others
            assert swings == true_swings(game, profile, agent)
        profile = moved(profile, agent, rng.choice(game.options(agent)))


def test_a_common_unit_of_weight_costs_nothing():
    game = large_game(200, delegating=0.5)
    heavy = replace(
        game, weights=tuple(10**20 * w for w in game.weights), quota=10**20 * game.quota
    )
    assert payoffs.Payoffs(heavy)._large
    assert verify(heavy) == verify(game)


def test_small_primes_at_which_divisors_vanish_change_nothing(monkeypatch):
    monkeypatch.setattr(residues, "BITS", 10)
    monkeypatch.setattr(large, "_AT_ONCE", 1)
    game = large_game(24, delegating=1)
    table = large.LargeGame(game).everyone(game.choices)
    assert table == {agent: true_swings(game, game.choices, agent) for agent in range(24)}


@pytest.mark.parametrize("kept", [250_000_000, 200_000])
def test_a_large_game_is_verified_and_played_as_a_small_one_is(kept, monkeypatch):
    game = large_game(60, heaviest=12, delegating=0.7, alpha="1/4")
    assert payoffs.Payoffs(game)._large
    monkeypatch.setattr(large, "_KEPT", kept)
    fast = verify(game), dynamics(game, "ibrd", max_rounds=1)
    monkeypatch.setattr(payoffs, "_LARGE_AGENTS", 61)
    assert fast == (verify(game), dynamics(game, "ibrd", max_rounds=1))
    assert fast[0].deviations
    assert fast[1].moves
