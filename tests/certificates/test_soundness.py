"""Whatever a certificate asks of the checker, no equilibrium may be lost."""

from contextlib import suppress
from dataclasses import replace
from functools import cache
from itertools import permutations
from random import Random
from tempfile import TemporaryDirectory

import pytest
from gmpy2 import mpq
from hypothesis import given, settings
from hypothesis import strategies as st
from pysat.solvers import Glucose4

from exactld import check, load, solve
from exactld.certificates import rules, rup, shape_proof
from exactld.certificates.circuit import Circuit
from exactld.certificates.outcomes import outcome
from exactld.certificates.rejection import RejectedError
from exactld.certificates.rules import RULES, Formula
from exactld.certificates.seating import Agents, Seating
from exactld.equilibria.engines.sat_engine import refute
from exactld.equilibria.engines.shapes import ShapeSearch, forests
from exactld.model.deadline import Deadline
from exactld.model.game import moved
from tests import reference
from tests.hard_games import near_hard
from tests.strategies import games


def lost_equilibria(game, formula):
    with Glucose4(bootstrap_with=formula.clauses) as solver:
        everything = solve(game, include_dead=True, engine="enumerate")
        return [
            profile
            for profile, dead in reference.listed(game, everything).items()
            if not solver.solve(
                [formula.choice[u][to] for u, to in enumerate(profile)]
                + [-formula.live if dead else formula.live]
            )
        ]


@given(games(least=2) | near_hard(), st.integers(0, 999))
@settings(max_examples=70)
def test_no_rule_excludes_an_equilibrium(game, seed):
    rng = Random(seed)
    formula, agents = Formula(game), range(len(game.names))
    calls = [(rule, agent) for rule in ("define", "guru", "rescue", "shortcut") for agent in agents]
    for _ in range(30):
        profile = tuple(rng.choice([u, *game.options(u)]) for u in agents)
        agent, some = rng.choice(agents), tuple(rng.choices(agents, k=rng.randrange(7)))
        calls += [("enough", some), ("needed", some), ("swing", profile, agent, some)]
        calls += [("reply", profile, agent), ("shape", profile, agent, rng.choice(agents))]
    assert {call[0] for call in calls} == set(RULES) - {"only-live", "listed"}
    for call in calls:
        with suppress(RejectedError):
            formula.apply(*call)
    assert lost_equilibria(game, formula) == []


def test_an_unsound_rule_would_be_caught(monkeypatch):
    game = load("example:published-6")
    monkeypatch.setattr(rules, "best_choices", lambda outcomes, rank: [0])
    formula = Formula(game)
    formula.apply("define", 0)
    formula.apply("reply", tuple(range(6)), 0)
    assert lost_equilibria(game, formula) == [(2, 1, 2, 3, 4, 5)]


@given(st.lists(st.sampled_from([1, -1, 2, 3, -3, 4, 5]), max_size=6), st.integers(0, 15))
def test_a_counter_has_exactly_its_value(literals, bits):
    circuit = Circuit()
    values = [x if bits >> (x - 2) & 1 else -x for x in (circuit.variable() for _ in range(4))]
    gates = [circuit.at_least(count, literals) for count in range(8)]
    true = sum(literal in [1, *values] for literal in literals)
    with Glucose4(bootstrap_with=circuit.clauses) as solver:
        for count, gate in enumerate(gates):
            assert solver.solve([*values, gate]) == (true >= count)
            assert solver.solve([*values, -gate]) == (true < count)


CLAUSES = st.lists(st.sampled_from([1, -1, 2, -2, 3, -3]), max_size=3)


@given(
    st.lists(CLAUSES.filter(len), max_size=8),
    st.lists(st.tuples(st.integers(1, 10), CLAUSES, st.lists(st.integers(-1, 10))), max_size=4),
)
@settings(max_examples=120)
def test_no_proof_refutes_a_satisfiable_formula(formula, steps):
    steps = [*steps, (11, [], [*range(1, 11)])]
    drup = [" ".join(map(str, [*lemma, 0])) for _, lemma, _ in steps]
    lrat = [" ".join(map(str, [name, *lemma, 0, *hints, 0])) for name, lemma, hints in steps]
    with Glucose4(bootstrap_with=formula) as solver:
        if solver.solve():
            with pytest.raises(RejectedError):
                rup.replay(formula, drup, lrat)
        else:
            proof = refute(formula, Deadline())
            numbered = enumerate(proof, len(formula) + 1)
            lrat = [f"{name} {clause} {hints} 0" for name, (clause, hints) in numbered]
            rup.replay(formula, [lemma.clause for lemma in proof], lrat)


EQUAL = games(least=2, weight=st.just(1), alphas=["1/4", "1/2", 1])


def live(game):
    return set(reference.listed(game, solve(game, all=True, engine="enumerate")))


@given(EQUAL)
@settings(max_examples=25)
def test_true_certificates_pass(game):
    with TemporaryDirectory() as folder:
        result = solve(game, all=True, engine="shapes", certificate=folder)
        assert set(reference.listed(game, result)) == live(game)
        assert check(folder).valid


@given(EQUAL, st.randoms(use_true_random=False))
@settings(max_examples=25)
def test_in_no_order_of_seating_is_an_equilibrium_struck(game, rng):
    agents, found = Agents(game), set()
    for shape in forests(len(game.names)):
        swings = cache(lambda p, to, shape=shape: outcome(game, moved(shape, p, to), p)[0])
        seating = Seating(agents, shape, swings)
        order, start = rng.sample(seating.places, len(shape)), seating.start()
        for occupants in permutations(agents.all):
            candidates, seats = start, {}
            for place, agent in zip(order, occupants, strict=True):
                if not candidates[place] >> agent & 1:
                    break
                seats[place] = agent
                candidates = seating.narrowed(candidates, seats, place)
            else:
                found.update([seating.profile(seats)] * seating.is_equilibrium(seats))
    assert found == live(game)


@given(EQUAL, st.data())
@settings(max_examples=30)
def test_a_proof_passes_for_another_game_only_if_the_list_is_still_right(game, data):
    search = ShapeSearch(game, Deadline(), certify=True)
    listed = set(search.equilibria())
    agent = data.draw(st.integers(0, len(game.names) - 1))
    accuracy = mpq(data.draw(st.integers(1, 10)), 10)
    other = replace(game, accuracies=moved(game.accuracies, agent, accuracy))
    if live(other) != listed:
        with pytest.raises(RejectedError):
            shape_proof.check(other, listed, search.proof)
    shape_proof.check(game, listed, search.proof)
