"""Whatever a certificate asks of a rule, every equilibrium must remain a model."""

from contextlib import suppress

from hypothesis import given, settings
from hypothesis import strategies as st
from pysat.solvers import Glucose4

from exactld import load, solve
from exactld.certificates import rules
from exactld.certificates.circuit import Circuit
from exactld.certificates.rejection import RejectedError
from exactld.certificates.rules import RULES, Formula
from tests import reference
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


@given(games(least=2), st.randoms(use_true_random=True))
@settings(max_examples=200)
def test_no_rule_excludes_an_equilibrium(game, rng):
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
