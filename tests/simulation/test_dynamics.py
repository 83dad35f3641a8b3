from dataclasses import replace
from statistics import mean, variance

import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks.instances import random_game
from exactld import InputError, dynamics, estimate, load, power
from exactld.simulation.perception import Sampled
from tests import reference
from tests.strategies import games


def final(game, run):
    return tuple(map(game.position, run.profile.values()))


@given(games())
def test_in_one_shot_each_makes_a_best_reply_to_everyone_voting(game):
    voting = tuple(range(len(game.names)))
    best = reference.improvers(game, voting)
    for agent, choice in enumerate(final(game, dynamics(game, "osi"))):
        assert choice in best.get(agent, {agent})


@given(games(), st.integers(0, 99))
def test_every_step_of_the_trace_is_a_strict_gain(game, seed):
    run, profile = dynamics(game, "ibrd", seed=seed), tuple(range(len(game.names)))
    for move in run.moves:
        agent = game.position(move.agent)
        before, profile = profile, reference.moved(profile, agent, game.position(move.to))
        assert reference.score(game, before, agent) < reference.score(game, profile, agent)
    assert profile == final(game, run)
    assert run.converged == all(move.round < run.rounds for move in run.moves)


@given(games(), st.sampled_from(["ibrd", "osi"]), st.sampled_from(["exact", "sampled"]))
def test_the_verdict_is_exact_whatever_the_agents_saw(game, rule, seen):
    run = dynamics(game, rule, power=seen, samples=20)
    assert run.equilibrium == (not reference.improvers(game, final(game, run)))
    assert run.dead == reference.is_dead(game, final(game, run))


@given(st.integers(1, 7), st.integers(0, 999), st.sampled_from([0, "1/2", 1]))
def test_the_construction_gives_an_equilibrium_around_the_most_accurate(count, seed, alpha):
    game = random_game(count, 1, seed, alpha)
    profile = final(game, dynamics(game, "construct"))
    assert not reference.improvers(game, profile)
    assert all(
        game.accuracies[to] == max(game.accuracies) for a, to in enumerate(profile) if a != to
    )


def test_the_construction_needs_a_complete_network():
    with pytest.raises(InputError, match="--network complete"):
        dynamics(load("example:published-6"), "construct")


def test_stopping_is_not_the_same_as_equilibrium():
    runs = [dynamics(load("example:no-equilibrium-6"), "ibrd", seed=seed) for seed in range(40)]
    assert {(run.converged, run.equilibrium) for run in runs} == {(True, False), (False, False)}


def test_a_seed_repeats_a_sampled_run():
    game = random_game(12, 0.75, alpha="1/4")
    first, again, other = (dynamics(game, "ibrd", power="sampled", seed=s) for s in (1, 1, 2))
    assert first == again
    assert first.moves != replace(other, seed=1).moves


def test_one_binomial_draw_is_distributed_like_real_samples():
    star = load("example:star")
    swings, eyes = power(star)["1"].power * 8, Sampled(4, 100, seed=0)
    drawn = [eyes.see((int(swings), 3))[0] for _ in range(1500)]
    real = [int(100 * estimate(star, samples=100, seed=s).agents[0].estimate) for s in range(1500)]
    assert mean(drawn) == pytest.approx(mean(real), abs=0.6)
    assert variance(drawn) == pytest.approx(variance(real), rel=0.2)


def test_the_command_shows_each_move(run, run_json):
    arguments = "dynamics", "example:published-6", "--rule", "ibrd"
    result = run_json(*arguments)
    assert (result["converged"], result["equilibrium"], result["profile"]["1"]) == (True, True, "3")
    assert "1 -> 3" in run(*arguments, "--trace").stdout.splitlines()[3]
