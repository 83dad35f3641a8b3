import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks.instances import random_game
from exactld import Game, InputError, load, solve, verify
from exactld.equilibria.engines import learning, shapes
from tests import reference
from tests.strategies import games

ENGINES = ["auto", "sat", "z3", "enumerate"]


@given(games(most=4))
@settings(max_examples=60)
def test_every_engine_lists_what_the_definition_does(game):
    truth = reference.equilibria(game)
    live = {profile: False for profile, dead in truth.items() if not dead}
    verdict = "live" if live else "dead-only" if truth else "none"
    for engine in ENGINES:
        everything = solve(game, include_dead=True, engine=engine)
        assert reference.listed(game, everything) == truth
        assert reference.listed(game, solve(game, all=True, engine=engine)) == live
        one = solve(game, engine=engine)
        assert one.verdict == everything.verdict == verdict
        assert len(one.equilibria) == bool(truth)
        assert reference.listed(game, one).items() <= (live or truth).items()


@given(games(least=5, most=6), st.sampled_from([1, 4]))
@settings(max_examples=40)
def test_pruning_and_shapes_lose_nothing_in_larger_games(game, familiar):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(learning, "_FAMILIAR", familiar)
        found = solve(game, include_dead=True, engine="sat")
    assert found.equilibria == solve(game, include_dead=True, engine="enumerate").equilibria


@given(st.lists(st.sampled_from([3, 5, 6, 6, 7, 9, 10]), min_size=1, max_size=7), st.data())
@settings(max_examples=40)
def test_seating_by_shape_agrees_with_sat(tenths, data):
    game = Game.from_accuracies(
        {agent: f"{tenth}/10" for agent, tenth in enumerate(tenths)},
        neighbors="complete",
        alpha=data.draw(st.sampled_from(["1/4", "1/2", 1] + [0] * (len(tenths) < 6))),
        quota=data.draw(st.integers(1, min(len(tenths), 5))),
    )
    by_shapes = solve(game, all=True)
    assert by_shapes.engine == "forest shapes"
    assert by_shapes.equilibria == solve(game, all=True, engine="sat").equilibria


def test_there_are_as_many_shapes_as_rooted_forests():
    counts = [sum(1 for _ in shapes.forests(n)) for n in range(1, 9)]
    assert counts == [1, 2, 4, 9, 20, 48, 115, 286]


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
