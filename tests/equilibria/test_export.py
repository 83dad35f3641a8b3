"""Other programs read our exports, and must reach our answers."""

from io import StringIO

import cvc5
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pysat.formula import CNF
from pysat.solvers import Glucose4

from benchmarks.instances import random_game
from exactld import Game, InputError, export, load, solve
from exactld.equilibria.export import targets as exporting
from tests import reference
from tests.strategies import games

AWKWARD = ['a"b', "a|b)", "x\n(assert false)", "\\", "%22", "Zo\u00eb", "=1+1"]


def ours(game, live=False):
    return set(reference.listed(game, solve(game, all=True, include_dead=not live)))


def by_gambit(game):
    pygambit = pytest.importorskip("pygambit")  # it has no wheel for some platforms
    table = pygambit.read_nfg(StringIO(export(game, "nfg")))
    return {
        tuple(
            game.options(agent)[[chance for _, chance in mixed[player]].index(1)]
            for agent, player in enumerate(table.players)
        )
        for mixed in pygambit.nash.enumpure_solve(table).equilibria
    }


def by_cvc5(game, live=False):
    terms = cvc5.TermManager()
    solver, symbols = cvc5.Solver(terms), cvc5.SymbolManager(terms)
    parser = cvc5.InputParser(solver, symbols)
    parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, export(game, "smt2", live=live), "game")
    while not (command := parser.nextCommand()).isNull():
        command.invoke(solver, symbols)
    choices, found = symbols.getDeclaredTerms()[: len(game.names)], set()
    while solver.checkSat().isSat():
        found.add(tuple(solver.getValue(choice).getIntegerValue() for choice in choices))
        solver.blockModelValues(choices)
    return found


@given(games(most=4))
@settings(max_examples=40)
def test_gambit_agrees(game):
    assert by_gambit(game) == ours(game)


@given(games(most=4), st.booleans(), st.sampled_from([0, 7]))
@settings(max_examples=30)
def test_cvc5_agrees_on_the_definition_and_on_the_clauses(game, live, spelled_out):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(exporting, "_SPELLED_OUT", spelled_out)
        assert by_cvc5(game, live) == ours(game, live)


@given(games(most=4), st.booleans())
@settings(max_examples=40)
def test_the_models_of_the_cnf_are_the_equilibria(game, live):
    options = [to for agent in range(len(game.names)) for to in game.options(agent)]
    found = set()
    with Glucose4(bootstrap_with=CNF(from_string=export(game, "cnf", live=live))) as solver:
        while solver.solve():
            chosen = [x for x in solver.get_model()[1 : len(options) + 1] if x > 0]
            found.add(tuple(options[x - 2] for x in chosen))
            solver.add_clause([-x for x in chosen])
    assert found == ours(game, live)


@pytest.mark.parametrize(("name", "count"), [("published-6", 1), ("no-equilibrium-6", 0)])
def test_both_confirm_the_six_agent_games(name, count):
    game = load(f"example:{name}")
    assert len(by_gambit(game)) == len(by_cvc5(game)) == count


def test_names_stay_text():
    accuracies = {name: f"0.{55 + 5 * k}" for k, name in enumerate(AWKWARD[:6])}
    game = Game.from_accuracies(accuracies, neighbors={AWKWARD[0]: AWKWARD[1:6]}, alpha=0)
    assert by_gambit(game) == by_cvc5(game) == ours(game) != set()
    assert CNF(from_string=export(game, "cnf")).clauses[0] == [1]


def test_a_table_too_large_is_refused():
    with pytest.raises(InputError, match="--to cnf"):
        export(random_game(12, 1), "nfg")
