from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from z3 import Solver, sat

from exactld import InputError, load, synthesize
from exactld.equilibria.payoffs import Payoffs
from exactld.equilibria.synthesis.conditions import Unknowns
from exactld.model.game import game_on, named_network
from tests import reference
from tests.strategies import games_with_profiles

PUBLISHED, REPAIRED = (
    named_network(load(f"example:{n}-6")) for n in ("published", "no-equilibrium")
)


@given(games_with_profiles(weight=st.just(1), alphas=[1]), st.booleans())
@settings(max_examples=150)
def test_the_condition_holds_exactly_where_a_profile_is_no_equilibrium(drawn, fixed):
    game, profile = drawn
    game = replace(
        game, accuracies=tuple(sorted(((1 + q) / 2 for q in game.accuracies), reverse=True))
    )
    agents, unknowns = range(len(profile)), Unknowns(len(profile), fixed)
    frame = game if fixed else game_on(game, dict.fromkeys(game.names, 1), "complete", 1)
    facts = [f"(= q{u} (/ {q.numerator} {q.denominator}))" for u, q in enumerate(game.accuracies)]
    if not fixed:
        present = {(u, v): str(v in game.options(u)).lower() for u in agents for v in agents}
        facts += [f"(= {unknowns.edge(*pair)} {value})" for pair, value in present.items()]
    solver = Solver()
    solver.from_string(
        "".join([*unknowns.declarations(), *(f"(assert {fact})" for fact in facts)])
        + unknowns.no_equilibrium(profile, Payoffs(frame).outcomes)
    )
    assert (solver.check() == sat) == bool(reference.improvers(game, profile))


@pytest.mark.parametrize("undirected", [False, True])
def test_six_agents_give_a_simple_game_without_an_equilibrium(undirected):
    game = synthesize(6, undirected=undirected).game
    assert reference.equilibria(game) == {}
    assert all(0.5 < q <= 1 and (1000 * q).denominator == 1 for q in game.accuracies)
    edges = {(u, v) for u, others in enumerate(game.neighbors) for v in others}
    assert len(edges) == 3 * (1 + undirected)
    assert not undirected or edges == {(v, u) for u, v in edges}


@pytest.mark.parametrize("agents", [1, 2, 3, 4, 5])
def test_fewer_agents_always_have_a_live_equilibrium(agents):
    assert synthesize(agents, live=True).found is False


def test_a_network_keeps_its_edges():
    assert synthesize(network=PUBLISHED).found is False
    assert synthesize(5, network="complete").found is False
    game = synthesize(network=REPAIRED, quota=4).game
    assert (named_network(game), reference.equilibria(game)) == (REPAIRED, {})


def test_running_out_of_time_is_undecided(run_json):
    for arguments in (("--agents", 12, "--timeout", 0.2), ("--agents", 150)):
        answer = run_json("synthesize", *arguments, code=3)
        assert (answer["found"], answer["verdict"], answer["game"]) == (None, "undecided", None)


def test_the_game_can_be_handed_to_solve(run, run_json, saved):
    edges = saved("3 1\n4 3\n5 1\n6 2\n", "edges.txt")
    answer = run_json("synthesize", "--network", edges, "--agents", 6, "--out", "game.json")
    table = run("synthesize", "--network", edges, "--format", "csv").stdout
    quota = answer["game"]["quota"]
    for source in ("game.json", saved(answer["game"], "copy.json"), saved(table)):
        assert run_json("solve", source, "--quota", quota)["verdict"] == "none"
    assert run("synthesize", "--agents", 3).stdout.startswith("Proved: every game of 3 agents")


@pytest.mark.parametrize(
    ("question", "message"),
    [
        ({}, "--agents"),
        ({"agents": 0}, "whole number"),
        ({"agents": 4, "quota": 5}, "at most the total"),
        ({"agents": 7, "network": PUBLISHED}, "has 6 agents, not 7"),
    ],
)
def test_bad_questions(question, message):
    with pytest.raises(InputError, match=message):
        synthesize(**question)
