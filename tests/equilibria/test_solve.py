import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks.instances import random_game
from exactld import InputError, check, load, solve, verify
from exactld.equilibria.engines import learning
from tests import reference
from tests.hard_games import HARD, near_hard
from tests.strategies import games

ENGINES = ["auto", "sat", "z3", "enumerate"]


@given(games(most=4) | near_hard(), st.sampled_from(ENGINES[1:]))
@settings(max_examples=60)
def test_every_engine_lists_what_the_definition_does(game, chosen):
    truth = reference.equilibria(game)
    live = {profile: False for profile, dead in truth.items() if not dead}
    verdict = "live" if live else "dead-only" if truth else "none"
    for engine in ("auto", chosen):
        everything = solve(game, include_dead=True, engine=engine)
        assert reference.listed(game, everything) == truth
        assert reference.listed(game, solve(game, all=True, engine=engine)) == live
        one = solve(game, engine=engine)
        assert one.verdict == everything.verdict == verdict
        assert len(one.equilibria) == bool(truth)
        assert reference.listed(game, one).items() <= (live or truth).items()


@given(games(least=5, most=5), st.sampled_from([1, 4]))
@settings(max_examples=25)
def test_pruning_and_shapes_lose_nothing_in_larger_games(game, familiar):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(learning, "_FAMILIAR", familiar)
        found = solve(game, include_dead=True, engine="sat")
    assert found.equilibria == solve(game, include_dead=True, engine="enumerate").equilibria


@pytest.mark.parametrize("engine", [*ENGINES, "shapes"])
@pytest.mark.parametrize("options", [{}, {"all": True}, {"include_dead": True}])
def test_only_dead_equilibria_are_not_none(engine, options, tmp_path):
    game = HARD["dead-only-6"]
    for certificate in (None, tmp_path):
        result = solve(game, engine=engine, certificate=certificate, **options)
        assert (result.verdict, result.dead_example.dead) == ("dead-only", True)
        assert verify(game, result.dead_example.profile)
    assert check(tmp_path)


def test_a_list_too_long_to_hold_is_refused(monkeypatch):
    monkeypatch.setattr("exactld.equilibria.engines.reach._MOST_CHOICES", 800)
    with pytest.raises(InputError, match="limit of 100 that a list"):
        solve(random_game(8, 1), all=True)


@pytest.mark.parametrize("engine", ENGINES)
def test_the_two_six_agent_games(engine):
    (only,) = solve(load("example:published-6"), include_dead=True, engine=engine).equilibria
    assert only.profile == {"1": "3", "2": "2", "3": "3", "4": "4", "5": "5", "6": "6"}
    nothing = solve(load("example:no-equilibrium-6"), engine=engine)
    assert (nothing.verdict, nothing.complete) == ("none", True)


@pytest.mark.parametrize("engine", ["sat", "z3"])
def test_the_solvers_see_few_of_the_profiles(engine, monkeypatch):
    seen, refuted = [], learning.Search._refuted
    monkeypatch.setattr(learning.Search, "_refuted", lambda *a: seen.append(1) or refuted(*a))
    assert solve(random_game(7, 1), all=True, engine=engine).complete
    assert 0 < len(seen) < 7**7 / 1000


@pytest.mark.parametrize("engine", ENGINES)
def test_running_out_of_time_is_undecided_and_writes_no_certificate(engine, tmp_path):
    game = random_game(18, 1)
    folder = None if engine == "auto" else tmp_path / "proof"
    result = solve(game, all=True, engine=engine, timeout=0.3, certificate=folder)
    assert (result.verdict, result.complete) == ("undecided", False)
    assert all(verify(game, found.profile) for found in result.equilibria)
    assert not any(tmp_path.iterdir())


def test_one_equilibrium_of_thirty_agents():
    game = random_game(30, 0.75, alpha="1/2")
    (found,) = solve(game).equilibria
    assert verify(game, found.profile)


@pytest.mark.parametrize("options", [{"engine": "fast"}, {"timeout": -1}, {"timeout": "1"}])
def test_bad_arguments(options):
    with pytest.raises(InputError, match=next(iter(options))):
        solve(load("example:published-6"), **options)
