"""Whatever `solve` writes, `check` accepts."""

import subprocess
import sys
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

import dratify
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from exactld import Game, InputError, check, load, solve
from exactld.certificates import writing
from exactld.certificates.rules import Formula
from exactld.equilibria.engines.sat_engine import refute
from exactld.model.deadline import Deadline
from tests.hard_games import FOLDER, HARD, near_hard
from tests.strategies import games

SAVED = Path(__file__).parents[1] / "saved"


@given(
    games() | near_hard(),
    st.sampled_from(["auto", "sat", "z3", "enumerate"]),
    st.sampled_from([{}, {"all": True}, {"include_dead": True}]),
)
@settings(max_examples=40)
def test_true_certificates_pass_and_dratify_agrees(game, engine, options):
    with TemporaryDirectory() as folder:
        result = solve(game, engine=engine, certificate=folder, **options)
        assert check(folder).valid
        if result.complete:
            with open(f"{folder}/formula.cnf") as cnf, open(f"{folder}/proof.drup") as proof:  # noqa: PTH123
                formula = dratify.parse_dimacs(cnf.read())
                assert dratify.check_proof(formula, proof.read(), check_rat=False).ok


@pytest.mark.parametrize(
    ("name", "options", "has"),
    [
        ("weighted-5", {}, "no equilibrium"),
        ("published-6", {}, ": at least 1 live"),
        ("published-6", {"all": True}, ": exactly 1 live"),
        ("published-6", {"include_dead": True}, ": exactly 1 live and 0 dead"),
        ("dead-only-6", {"all": True}, ": exactly 0 live, and at least 1 dead"),
    ],
)
def test_the_statement_is_as_strong_as_the_claim(name, options, has, tmp_path):
    solve(HARD[name], certificate=tmp_path, **options)
    parameters, statement = check(tmp_path).summary().split(f", the {name[-1]}-agent game ")
    assert statement.startswith("in game.json has ")
    assert statement.endswith(f"{has}.")
    weights = "the weights 1, 1.5, 1.5, 1, 1" if name == "weighted-5" else "every weight 1"
    assert parameters == f"Valid. With quota 4 of 6, alpha 1 and {weights}"


def test_json_states_what_was_checked(run, run_json):
    run("solve", FOLDER / "weighted-5.json", "--alpha", 0.5, "--certificate", "proof")
    answer = run_json("check", "proof")
    assert (answer["valid"], answer["quota"], answer["alpha"]) == (True, "4", "1/2")
    assert answer["weights"] == ["1", "3/2", "3/2", "1", "1"]


@pytest.mark.parametrize(
    "game",
    [
        load(FOLDER / "long-accuracy.json"),
        Game.from_accuracies({"a": "1e-1000", " A ": 1}, weights={"a": "1e1000"}, alpha="1e-900"),
        Game.from_accuracies(
            {"0": 1, "\n\u2028": 1}, neighbors="complete", delegations={"0": "\n\u2028"}
        ),
    ],
)
def test_the_checker_reads_the_game_that_was_solved(game, tmp_path):
    solve(game, all=True, certificate=tmp_path)
    assert check(tmp_path).game == game


def test_an_abstainer_is_certified_as_the_player_that_it_is(tmp_path):
    game = HARD["published-6"]
    result = solve(replace(game, choices=(None, *game.choices[1:])), certificate=tmp_path)
    assert "play like the others: '1'" in result.notices[-1]
    assert check(tmp_path).game == game


def test_a_valid_refutation_of_a_false_formula_is_rejected(tmp_path):
    formula = Formula(load("example:published-6"))
    formula.apply("define", 0)
    formula.add(-formula.live)
    formula.add(formula.live)
    claim = {"verdict": "none", "complete": True, "scope": "all", "equilibria": []}
    refutation = writing.Refutation(formula, refute(formula.clauses, Deadline()))
    writing.write(tmp_path, formula.game, claim, refutation)
    assert "the reasons give exactly" in check(tmp_path).reason


def test_the_checker_loads_no_solver_and_no_search():
    script = "import exactld, sys; assert exactld.check(sys.argv[1]); print(*sys.modules)"
    command = [sys.executable, "-c", script, SAVED / "v1/live"]
    loaded = subprocess.run(command, capture_output=True, text=True, check=True).stdout.split()
    assert "exactld.certificates.rup" in loaded
    foreign = ("pysat", "pysolvers", "z3", "flint", "exactld.equilibria", "exactld.indices")
    foreign += ("exactld.formats", "numpy")
    assert [name for name in loaded if name.startswith(foreign)] == []


def test_a_users_game_file_is_not_overwritten(saved, tmp_path):
    mine = saved("mine", "game.json")
    with pytest.raises(InputError, match="would overwrite game"):
        solve(load("example:published-6"), certificate=tmp_path)
    assert mine.read_text() == "mine"


def test_one_version_replaces_the_other(tmp_path):
    for engine, files in (("sat", 6), ("shapes", 3), ("sat", 6)):
        solve(HARD["published-6"], all=True, engine=engine, certificate=tmp_path)
        assert (check(tmp_path).valid, len(list(tmp_path.iterdir()))) == (True, files)
