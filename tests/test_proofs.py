import pytest
import z3
from click.testing import CliRunner

from exactld import load
from proofs import MODULES, definitions, games, smallest, solvers
from proofs.__main__ import main
from proofs.claim import claims

EVERY = {f"{module}.{name}": claim for module in MODULES for name, claim in claims(module).items()}


@pytest.mark.parametrize("claim", EVERY.values(), ids=EVERY)
def test_the_claim_holds_on_small_cases_and_its_twin_fails(claim):
    assert claim.failure(quick=True) is None


def test_a_failing_check_and_a_passing_twin_are_reported():
    assert definitions.other_dummies._replace(check=lambda n, twin: False).failure() == "FAILED"
    assert "twin" in definitions.other_dummies._replace(check=lambda n, twin: True).failure()


def test_a_game_with_an_equilibrium_is_no_counterexample():
    assert games.has_equilibrium(load("example:published-6"))


def test_unit_weights_do_not_stand_for_all_weights():
    assert not smallest.stand_for_all_weights(smallest.unit_rules, 3)


def test_nothing_follows_from_a_contradiction_or_for_no_goal():
    x = z3.Real("x")
    assert solvers.valid([x > 0], [x > 1])
    assert not solvers.valid([x > 0], [x > 1, x < 1])
    assert not solvers.valid([], [x > 1])


def test_a_disagreement_between_the_solvers_is_an_error(monkeypatch):
    monkeypatch.setattr(solvers, "_by_cvc5", lambda script: ["unsat"])
    with pytest.raises(AssertionError, match="confirm"):
        solvers.satisfiable("(check-sat)")


def test_the_table():
    result = CliRunner().invoke(main, ["definitions"])
    assert result.exit_code == 0
    assert "refuted" in result.stdout
    assert "2 of 2 verdicts" in result.stdout
