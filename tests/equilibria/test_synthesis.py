from dataclasses import replace
from fractions import Fraction
from itertools import combinations_with_replacement

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from z3 import Solver, sat

from exactld import InputError, load, solve, synthesize
from exactld.equilibria.payoffs import Payoffs
from exactld.equilibria.synthesis import search
from exactld.equilibria.synthesis.conditions import Unknowns
from exactld.model.game import game_on, named_network
from tests import reference
from tests.strategies import games_with_profiles

PUBLISHED, REPAIRED = (
    named_network(load(f"example:{n}-6")) for n in ("published", "no-equilibrium")
)


@given(games_with_profiles(weight=st.just(1), alphas=[1]), st.booleans())
@settings(max_examples=60)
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


@pytest.mark.parametrize(("agents", "alpha", "undirected"), [(6, 1, False), (5, "3/4", True)])
def test_the_game_that_is_found_is_simple(agents, alpha, undirected):
    game = synthesize(agents, quota=agents // 2 + 1, alpha=alpha, undirected=undirected).game
    assert reference.equilibria(game) == {}
    assert all(0.5 < q <= 1 and (10_000 * q).denominator == 1 for q in game.accuracies)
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


@pytest.mark.parametrize("alpha", ["1/4", "1/2", "3/4", "0.123456789", "1e-9"])
def test_any_alpha_has_a_game_without_an_equilibrium(alpha):
    game = synthesize(network=REPAIRED, quota=4, alpha=alpha).game
    assert game.alpha == Fraction(alpha)
    assert all(0.5 < q <= 1 for q in game.accuracies)
    assert solve(game, engine="enumerate").verdict == "none"


def test_a_coarse_bound_on_strengths_is_refined_and_lets_no_low_accuracy_in(monkeypatch):
    monkeypatch.setattr(search, "FIRST_BITS", 2)
    game = synthesize(network=REPAIRED, quota=4, alpha="0.99").game
    assert min(game.accuracies) > 0.5
    assert solve(game, engine="enumerate").verdict == "none"


@pytest.mark.parametrize(("alpha", "least"), [("1/4", 3), ("1/2", 3), ("0.63", 3), ("3/4", 5)])
def test_the_least_game_at_each_alpha(alpha, least):
    assert all(synthesize(fewer, alpha=alpha).found is False for fewer in range(1, least))
    assert reference.equilibria(synthesize(least, alpha=alpha).game) == {}


def test_with_weights_four_agents_are_the_least(run_json):
    game = load(run_json("synthesize", "--weights", "0.5,1,1,1.5")["game"])
    assert (game.weights, reference.equilibria(game)) == ((0.5, 1, 1, 1.5), {})
    # Every weighted vote of three has the winning coalitions of one with weights up to 2. What
    # holds at alpha 3/4 holds above it.
    for count in (1, 2, 3):
        for weights in filter(any, combinations_with_replacement(range(3), count)):
            assert synthesize(weights=weights, alpha="3/4").found is False


def test_every_quota_that_the_weights_tell_apart_is_covered():
    result = synthesize(weights={"a": 1, "b": "1.5", "c": 2}, alpha="3/4")
    assert (result.found, result.quotas) == (False, (2.5, 3, 3.5, 4.5))
    assert "alpha 3/4, weights 1 1.5 2, has an equilibrium" in result.summary()


def test_only_agents_of_one_weight_are_put_in_order():
    declared = "".join(Unknowns(3, weights=(1, 2, 1)).declarations())
    assert (declared.count(">="), "(>= q0 q2)" in declared) == (1, True)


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
        ({"agents": 3, "alpha": 0}, "above 0"),
        ({"agents": 3, "alpha": 2}, "alpha is 2"),
        ({"agents": 3, "weights": "1,2"}, "2 weights for 3 agents"),
        ({"weights": "1,x"}, "the weight is 'x'"),
        ({"network": PUBLISHED, "weights": {"zed": 2}}, "the weights name 'zed'"),
        ({"weights": [2**k for k in range(12)]}, "give a --quota"),
        ({"agents": 4, "quota": 5}, "at most the total"),
        ({"agents": 7, "network": PUBLISHED}, "has 6 agents, not 7"),
    ],
)
def test_bad_questions(question, message):
    with pytest.raises(InputError, match=message):
        synthesize(**question)


def test_what_was_assumed_about_a_network_file_is_said(saved):
    result = synthesize(network=saved(",a,b\na,0,1\nb,0,0\n"))
    assert (result.found, "matrix" in result.notices[0]) == (False, True)
