import json
import shutil
import subprocess
import sys
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

import dratify
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pysat.solvers import Glucose4

from benchmarks.instances import random_game
from exactld import Game, InputError, check, load, solve
from exactld.certificates import rup, writing
from exactld.certificates.rejection import RejectedError
from exactld.certificates.rules import Formula
from exactld.equilibria.engines.sat_engine import refute
from exactld.model.deadline import Deadline
from tests.hard_games import FOLDER, HARD, near_hard
from tests.strategies import games

CASES = {
    "none": (load("example:no-equilibrium-6"), {}),
    "live": (random_game(5, 1, seed=2, alpha="1/2"), {"all": True}),
    "one": (load("example:published-6"), {}),
}


@pytest.fixture(scope="module")
def originals(tmp_path_factory):
    folder = tmp_path_factory.mktemp("certificates")
    for name, (game, options) in CASES.items():
        solve(game, certificate=folder / name, **options)
        assert check(folder / name)
    return folder


@pytest.fixture
def tampered(originals, tmp_path):
    """Change one file of a valid certificate in place, and give the reason for its rejection."""

    def tampered(case, name, change):
        path = shutil.copytree(originals / case, tmp_path / case) / name
        whole = name.endswith(".json")
        content = json.loads(path.read_text()) if whole else path.read_text().splitlines()
        change(content)
        path.write_text(json.dumps(content) if whole else "\n".join(content))
        result = check(path.parent)
        assert not result.valid
        return result.reason

    return tampered


@given(
    games() | near_hard(),
    st.sampled_from(["auto", "sat", "z3", "enumerate"]),
    st.sampled_from([{}, {"all": True}, {"include_dead": True}]),
)
@settings(max_examples=60)
def test_true_certificates_pass_and_dratify_agrees(game, engine, options):
    with TemporaryDirectory() as folder:
        result = solve(game, engine=engine, certificate=folder, **options)
        assert check(folder).valid
        if result.complete:
            with open(f"{folder}/formula.cnf") as cnf, open(f"{folder}/proof.drup") as proof:  # noqa: PTH123
                formula = dratify.parse_dimacs(cnf.read())
                assert dratify.check_proof(formula, proof.read(), check_rat=False).ok


def first_clause(lines):
    return next(k for k, line in enumerate(lines) if line.startswith("p")) + 1


def rewritten(lines, rule, /, **changes):
    number = next(k for k, line in enumerate(lines) if json.loads(line)["rule"] == rule)
    lines[number] = json.dumps(json.loads(lines[number]) | changes)


@pytest.mark.parametrize(
    ("case", "name", "change", "reason"),
    [
        ("none", "game.json", lambda g: g.update(alpha=0), "reasons.jsonl"),
        ("none", "game.json", lambda g: g.update(quota=6), "reasons.jsonl"),
        ("none", "game.json", lambda g: g["agents"].pop(), "reasons.jsonl"),
        ("one", "game.json", lambda g: g.update(alpha=0), "gains by moving"),
        ("none", "claim.json", lambda c: c.update(verdict="live"), "implies the verdict 'none'"),
        ("none", "claim.json", lambda c: c.update(scope="one", complete=False), "too narrow"),
        ("one", "claim.json", lambda c: c.update(complete=True), "contradicts the scope"),
        ("one", "claim.json", lambda c: c.update(complete=True, scope="all"), "formula.cnf"),
        ("one", "claim.json", lambda c: c["equilibria"][0].update(dead=True), "`dead` is wrong"),
        ("one", "claim.json", lambda c: c["equilibria"][0]["profile"].update({"1": "1"}), "gains"),
        ("one", "claim.json", lambda c: c["equilibria"][0]["profile"].pop("2"), "name everyone"),
        ("live", "claim.json", lambda c: c["equilibria"].pop(), "does not list this profile"),
        ("live", "claim.json", lambda c: c["equilibria"].append(c["equilibria"][0]), "twice"),
        ("live", "claim.json", lambda c: c.update(scope="all"), "covers dead profiles too"),
        ("none", "formula.cnf", lambda f: f.append("-1 0"), "the reasons give exactly"),
        ("none", "formula.cnf", lambda f: f.pop(), "the reasons give exactly"),
        ("none", "formula.cnf", lambda f: f.insert(first_clause(f), "-2 0"), "clause 1 is not"),
        ("none", "reasons.jsonl", lambda r: r.pop(), "the reasons give exactly"),
        ("none", "reasons.jsonl", lambda r: rewritten(r, "reply", rule="trust"), "unknown rule"),
        ("none", "reasons.jsonl", lambda r: rewritten(r, "guru", arguments=[-1]), "unknown agent"),
        ("none", "reasons.jsonl", lambda r: rewritten(r, "guru", arguments=["0"]), "do not fit"),
        ("none", "reasons.jsonl", lambda r: rewritten(r, "reply", last_clause=1), "another clause"),
        (
            "none",
            "reasons.jsonl",
            lambda r: rewritten(r, "reply", arguments=[[5] * 6, 0]),
            "no profile of the game",
        ),
        ("none", "proof.drup", lambda p: p.clear(), "differs"),
        ("none", "proof.drup", lambda p: p.insert(0, "0"), "differs"),
        ("none", "proof.drup", lambda p: p.insert(0, "so there"), "no clause"),
        ("none", "proof.lrat", lambda p: p.__setitem__(-1, "9999 0 1 0"), "does not follow"),
        ("one", "proof.drup", lambda p: p.append("0"), "must be empty"),
    ],
)
def test_tampering_is_rejected(tampered, case, name, change, reason):
    assert reason in tampered(case, name, change)


FORGED = {
    "abstainer": "game.json: agent 3: the key 'abstains' does not belong here.",
    "misspelt-quota": "game.json: the key 'qouta' does not belong here.",
    "dead-only": "claim.json: the scope is too narrow for the verdict.",
    "none-live": "claim.json: the scope is too narrow for the verdict.",
    "empty-proof": "proof.drup: the proof does not end in the empty clause.",
    "two-open": "proof.drup: lemma 1 does not follow.",
}


@pytest.mark.parametrize("name", FORGED)
def test_forgeries_are_rejected(name):
    result = check(Path(__file__).parent / "forged" / name)
    assert (bool(result), result.reason, result.proves) == (False, FORGED[name], None)
    assert result.summary() == f"Rejected. {FORGED[name]}"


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


CLAUSES = st.lists(st.sampled_from([1, -1, 2, -2, 3, -3]), max_size=3)


@given(
    st.lists(CLAUSES.filter(len), max_size=8),
    st.lists(st.tuples(st.integers(1, 10), CLAUSES, st.lists(st.integers(-1, 10))), max_size=4),
)
@settings(max_examples=500)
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


def test_the_checker_loads_no_solver_and_no_search(originals):
    script = "import exactld, sys; assert exactld.check(sys.argv[1]); print(*sys.modules)"
    command = [sys.executable, "-c", script, originals / "live"]
    loaded = subprocess.run(command, capture_output=True, text=True, check=True).stdout.split()
    assert "exactld.certificates.rup" in loaded
    foreign = ("pysat", "pysolvers", "z3", "flint", "exactld.equilibria", "exactld.indices")
    foreign += ("exactld.formats", "numpy")
    assert [name for name in loaded if name.startswith(foreign)] == []


def test_windows_line_ends_and_comments_change_nothing(originals, tmp_path):
    folder = shutil.copytree(originals / "live", tmp_path / "copy")
    for path in folder.iterdir():
        comment = b"c checked\n" * (path.suffix in (".cnf", ".drup"))
        path.write_bytes(b"\xef\xbb\xbf" + (comment + path.read_bytes()).replace(b"\n", b"\r\n"))
    assert check(folder)


def test_a_newer_version_is_refused_by_name(tampered):
    with pytest.raises(InputError, match="version '3'"):
        tampered("none", "claim.json", lambda claim: claim.update(version=3))


def test_a_users_game_file_is_not_overwritten(saved, tmp_path):
    mine = saved("mine", "game.json")
    with pytest.raises(InputError, match="would overwrite game"):
        solve(load("example:published-6"), certificate=tmp_path)
    assert mine.read_text() == "mine"


def test_a_proof_may_be_larger_than_other_files(tmp_path, monkeypatch):
    solve(load("example:no-equilibrium-6"), certificate=tmp_path)
    proof = tmp_path / "proof.lrat"
    proof.write_text(proof.read_text() + "c padding\n" * 10_000)
    monkeypatch.setattr("exactld.formats.files.MAX_BYTES", 50_000)
    assert check(tmp_path).valid
    monkeypatch.setattr("exactld.certificates.strict.MOST_BYTES", 50_000)
    with pytest.raises(InputError, match="larger than the limit"):
        check(tmp_path)
