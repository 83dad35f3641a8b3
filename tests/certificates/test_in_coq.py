"""What `check --coq` does before and after Coq. `make coq` has the tests that run Coq itself."""

from pathlib import Path

import pytest

from exactld import InputError, LimitError, MachineError, check, load, solve
from exactld.certificates import coqc, in_coq

SHAPES = Path(__file__).parents[1] / "saved/v2/shapes"


def test_without_coq(monkeypatch):
    monkeypatch.setenv("PATH", "")
    with pytest.raises(InputError, match="apt-get install coq"):
        check(SHAPES, coq=True)


def test_a_kind_that_is_not_covered(tmp_path):
    solve(load("example:no-equilibrium-6"), certificate=tmp_path)
    with pytest.raises(InputError, match="--engine shapes"):
        check(tmp_path, coq=True)
    with pytest.raises(InputError, match=r"game\.json: it holds no claim"):
        check(tmp_path / "game.json", coq=True)
    with pytest.raises(InputError, match="add --coq"):
        check(tmp_path / "game.json")


def test_coq_gets_the_data_and_its_theorem_is_passed_on(monkeypatch):
    scripts = []
    monkeypatch.setattr(coqc, "library", Path)
    monkeypatch.setattr(
        coqc, "run", lambda text, *_: scripts.append(text) or coqc.Run(coqc.CLOSED, None)
    )
    assert "Theorem certificate_holds" in check(SHAPES, coq=True).theorem
    assert ("Definition listed" in scripts[0], "[0; 0; 0" in scripts[0]) == (True, True)
    assert check(SHAPES).theorem is None


def test_of_an_export_only_the_top_is_run(tmp_path, monkeypatch):
    (file := tmp_path / "Claim.v").write_text(
        "Definition claim : Prop := 1 = 1. Axiom hidden : False."
    )
    scripts, runs = [], iter([(coqc.CLOSED, None), ("", "Unable to unify")])
    monkeypatch.setattr(coqc, "run", lambda text: scripts.append(text) or coqc.Run(*next(runs)))
    accepted, rejected = check(file, coq=True), check(file, coq=True)
    assert "hidden" not in scripts[0]
    assert (accepted.valid, accepted.theorem) == (
        True,
        f"Definition claim : Prop := 1 = 1.\n{coqc.CLOSED}",
    )
    assert accepted.proves == (
        "The claim holds, by the definitions and for the game at the file's top, which you must "
        "read. Nothing after the claim was run."
    )
    assert (rejected.valid, rejected.reason[:9]) == (False, "Claim.v: ")


def test_past_the_forecast_it_refuses_before_coq_starts(monkeypatch):
    monkeypatch.setattr(in_coq, "_LIMIT", 1)
    monkeypatch.delattr(coqc, "library")
    with pytest.raises(LimitError, match="leave out --coq"):
        check(SHAPES, coq=True)


@pytest.mark.parametrize("outcome", [("", "Out of memory."), ("Axioms: no : False", None)])
def test_only_a_closed_theorem_is_valid_and_only_a_verdict_rejects(outcome, monkeypatch):
    monkeypatch.setattr(coqc, "library", Path)
    monkeypatch.setattr(coqc, "run", lambda *_: coqc.Run(*outcome))
    with pytest.raises(MachineError, match="without a verdict"):
        check(SHAPES, coq=True)
