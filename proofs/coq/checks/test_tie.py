"""Coq evaluates its definitions on seeded elections and games, and exactld must agree.

Plain.v is the form of Definitions.v that runs; Statements.v proves that the two agree.
"""

import json
import random
import re
from dataclasses import replace
from functools import cache
from shutil import copy

import pytest
from gmpy2 import mpq

from exactld import Game, load, notions, power, solve, verify
from exactld.certificates.coq_text import game_definition, numbers
from exactld.equilibria import payoffs
from exactld.indices import reduced
from exactld.indices.exact import tree
from exactld.indices.problem import Problem
from exactld.model.game import named_profile
from proofs.coq.checks.coqc import BUILD, RejectedError, altered, compile_file, coqc

ALPHAS = [0, "1/4", "1/2", "2/3", 1, 1, 1]
PLAIN = (BUILD / "Plain.v").read_text()
PRELUDE = """
From Coq Require Import String List ZArith QArith.
Import ListNotations.
Close Scope Q_scope.
Set Printing Depth 1000000.
Definition fraction (x : Q) := [Qnum x; Zpos (Qden x)].
Definition number (i : option nat) := match i with Some j => Z.of_nat j | None => (-1)%Z end.
"""


def seeded(seed, sizes, kinds=4, degree=0):
    """A game with a profile. Without a network, that may have cycles and abstainers."""
    rng = random.Random(seed)
    agents = range(rng.choice(sizes))
    weight = [
        lambda: 1,
        lambda: rng.randrange(5),
        lambda: mpq(rng.randrange(1, 7), 2),
        lambda: rng.randrange(10**24),
    ][rng.randrange(kinds)]
    weights = {agent: weight() if agent else 1 + weight() * rng.randrange(2) for agent in agents}
    game = Game.from_accuracies(
        {agent: mpq(rng.randint(5, 12), 12) for agent in agents},
        neighbors={a: rng.sample(agents, min(degree, len(agents))) for a in agents},
        alpha=rng.choice(ALPHAS),
        weights=weights,
        quota=sum(weights.values()) * mpq(rng.choice([1, 2, 3, 3, 4, 4, 5, 6]), 6),
    )
    if degree:
        return replace(game, choices=tuple(rng.choice(game.options(agent)) for agent in agents))
    # Vote, follow an earlier agent, follow anyone, or abstain.
    options = ([a, rng.randint(0, a), rng.choice(agents), None] for a in agents)
    return replace(game, choices=tuple(rng.choices(each, [6, 10, 3, 1])[0] for each in options))


SMALL = [seeded(seed, range(1, 9)) for seed in range(400)]
LARGE = [seeded(seed, range(15, 41), kinds=3) for seed in range(40)]
GAMES = [seeded(seed, range(2, 7), degree=2 + seed % 2) for seed in range(200)]


def by_coq(expression, games, definitions="From ExactLD Require Import Plain Decision."):
    """The value of an expression in the game g and its profile d, for each game."""
    lines = [definitions, PRELUDE]
    for k, game in enumerate(games):
        profile = numbers(len(game.names) if to is None else to for to in game.choices)
        lines += game_definition(game, f"game_{k}")
        lines.append(f"Compute let g := game_{k} in let d := {profile} in {expression}.")
    return printed_lists(coqc("\n".join(lines), BUILD), len(games))


def printed_lists(output, count):
    values = re.findall(r"= (\[.*?)\n +: ", output, re.DOTALL)
    assert len(values) == count
    return [json.loads(re.sub(r"%Z|[()]", "", value).replace(";", ",")) for value in values]


def disagreements(theirs, ours):
    return [seed for seed, pair in enumerate(zip(theirs, ours, strict=True)) if pair[0] != pair[1]]


@cache
def indices_by_coq(plain=PLAIN):
    values = by_coq("map (fun i => fraction (DB g d i)) (agents g)", SMALL, plain)
    return [[mpq(*each) for each in election] for election in values]


def indices(election):
    return [agent.power for agent in power(election, method="exact").agents]


@cache
def moves_by_coq(plain=PLAIN):
    """DB, guru and utility after each move of each agent."""
    outcome = "[fraction (DB g e i); [number (guru e i)]; fraction (utility g e i)]"
    each_move = f"map (fun j => let e := change d i j in {outcome}) (options g i)"
    values = by_coq(f"flat_map (fun i => {each_move}) (agents g)", GAMES, plain)
    return [[(mpq(*db), guru, mpq(*utility)) for db, [guru], utility in game] for game in values]


def moves(game):
    table, coalitions = payoffs.Payoffs(game), mpq(2 ** (len(game.names) - 1))
    return [
        (
            swings / coalitions,
            -1 if guru is None else guru,
            table.rank((swings, guru)) / coalitions**game.alpha.numerator,
        )
        for agent in range(len(game.names))
        for swings, guru in map(table.outcomes(game.choices, agent).get, game.options(agent))
    ]


@cache
def equilibria_by_coq():
    """Each equilibrium, after a 1 if it is live."""
    entry = "Z.b2z (wins g e (agents g)) :: map Z.of_nat e"
    values = by_coq(f"map (fun e => {entry}) (Decision.equilibria g (fun _ => true))", GAMES)
    return [{tuple(profile): bool(live) for live, *profile in game} for game in values]


def equilibria(game):
    found = solve(game, all=True, include_dead=True).equilibria
    return {tuple(map(game.position, profile.values())): not dead for profile, dead in found}


def wrong_verdicts():
    """The games in which `verify` errs on their own profile, or on an equilibrium."""
    return [
        seed
        for seed, (game, stable) in enumerate(zip(GAMES, equilibria_by_coq(), strict=True))
        for profile in (game.choices, *list(stable)[-1:])
        if bool(verify(game, named_profile(game, profile))) != (profile in stable)
    ]


def test_the_cases_are_varied():
    assert sum(len(set(values) - {0}) > 1 for values in indices_by_coq()) > 80
    assert sum(None in election.choices for election in SMALL) > 40
    assert sum(None in e.forest.gurus and None not in e.choices for e in SMALL) > 10
    assert sum(False in stable.values() for stable in equilibria_by_coq()) > 10


def test_indices():
    assert not disagreements(indices_by_coq(), map(indices, SMALL))


def test_the_reference_of_the_other_tests():
    by_definition = ([notions.banzhaf(e, name) for name in e.names] for e in SMALL)
    assert not disagreements(indices_by_coq(), by_definition)


def test_larger_elections_against_a_proved_recurrence():
    def by_product_tree(election):
        members = reduced.members_of(election)
        counts = tree.count(Problem(members))[0] if members else []
        powers = [count / mpq(2) ** (len(members) - 1) for count in counts]
        return members.spread(powers, len(election.names), 0)

    swings = by_coq("map (Decision.fast_swings g d) (agents g)", LARGE)
    expected = [[mpq(count, 2 ** (len(each) - 1)) for count in each] for each in swings]
    assert sum(map(any, expected)) > 20
    assert not disagreements(expected, map(indices, LARGE))
    assert not disagreements(expected, map(by_product_tree, LARGE))


def test_every_move():
    assert not disagreements(moves_by_coq(), map(moves, GAMES))


def test_equilibria():
    assert not disagreements(equilibria_by_coq(), map(equilibria, GAMES))
    assert not wrong_verdicts()


@pytest.mark.parametrize("name", ["published-6", "no-equilibrium-6"])
def test_the_games_of_theorem_2_are_our_examples(name):
    script = [
        "From ExactLD Require Import Plain.\nFrom ExactLD Require Reading.",
        PRELUDE,
        *game_definition(load(f"example:{name}"), "ours"),
        "Definition data g := (quota g, alpha_num g, alpha_den g,",
        "  map (fun p => (weight p, Qred (accuracy p), neighbors p)) (players g)).",
        f"Goal data ours = data Reading.{name.replace('-', '_')}. reflexivity. Qed.",
    ]
    assert coqc("\n".join(script), BUILD) == ""


@pytest.mark.parametrize(
    "fault",
    [
        ("quota g <=? sum", "quota g <? sum"),
        ("forallb (member C) agents", "forallb (member C) [i; last agents 0]"),
    ],
    ids=["the quota must be passed", "intermediaries may be absent"],
)
def test_a_fault_in_the_index_of_coq_shows(fault):
    assert disagreements(indices_by_coq(altered(PLAIN, *fault)), map(indices, SMALL))


def test_a_fault_in_the_utility_of_coq_shows():
    own_accuracy = altered(PLAIN, "accuracy (agent j)", "accuracy (agent i)")
    assert disagreements(moves_by_coq(own_accuracy), map(moves, GAMES))


def test_a_fault_in_the_definitions_breaks_their_agreement_with_plain(tmp_path):
    needed = ["Plain", "Decision", "Definitions", "Reading", "Accrual", "Chance", "Facts"]
    for name in [*needed, "Recurrence", "Agreement"]:
        copy(BUILD / f"{name}.v", tmp_path)
    definitions = tmp_path / "Definitions.v"
    definitions.write_text(altered(definitions.read_text(), "accuracy G g", "accuracy G i"))
    for name in [*needed, "Recurrence"]:
        compile_file(tmp_path / f"{name}.v", tmp_path)
    with pytest.raises(RejectedError, match=r"Agreement\.v"):
        compile_file(tmp_path / "Agreement.v", tmp_path)


def test_a_fault_in_our_index_shows(monkeypatch):
    honest = reduced.reduce
    monkeypatch.setattr(reduced, "reduce", lambda forest, w, quota: honest(forest, w, quota + 1))
    assert disagreements(indices_by_coq(), map(indices, SMALL))


def test_a_fault_in_our_equilibria_shows(monkeypatch):
    """An agent who is indifferent must not count as one who gains."""
    honest = payoffs.best_choices
    monkeypatch.setattr(payoffs, "best_choices", lambda *given: honest(*given)[:1])
    assert wrong_verdicts()
