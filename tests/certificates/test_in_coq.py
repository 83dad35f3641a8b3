"""What `check --coq` does before and after Coq. `make coq` has the tests that run Coq itself."""

from pathlib import Path

import pytest

from exactld import LimitError, MachineError, check, load, solve
from exactld.certificates import coqc, in_coq

SHAPES = Path(__file__).parents[1] / "saved/v2/shapes"


def test_without_coq(run, monkeypatch):
    monkeypatch.setenv("PATH", "")
    assert "apt-get install coq" in run("check", SHAPES, "--coq", code=2).stderr


def test_a_kind_that_is_not_covered(run, saved, tmp_path):
    solve(load("example:no-equilibrium-6"), certificate=tmp_path / "proof")
    assert "--engine shapes" in run("check", "proof", "--coq", code=2).stderr
    assert "holds no claim" in run("check", file := saved("name\n"), "--coq", code=2).stderr
    assert "add --coq" in run("check", file, code=2).stderr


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
