"""Every statement rests on no axiom, is not vacuous, and is called by its name in the manual."""

import re

from exactld.certificates.rules import RULES
from proofs.coq.checks.coqc import BUILD, CLOSED, ROOT, SOURCES, coqc

STATEMENTS = (SOURCES / "Statements.v").read_text()
THEOREMS = re.findall(r"^Theorem (\w+)", STATEMENTS, re.MULTILINE)
PAGES = "paper.md", "methods/proofs.md"

PRELUDE = """
From ExactLD Require Import Statements Examples.
Ltac unconditional fact :=
  let claim := type of fact in
  assert_fails (assert claim;
    [intros; match goal with _ : ?P |- _ => match type of P with Prop => idtac end end |]).
Ltac uses example fact :=
  let body := eval red in example in match body with context [fact] => idtac end.
"""


def resting_on_axioms(names, extra=""):
    questions = "".join(f"Print Assumptions {name}.\n" for name in names)
    answers = re.findall(rf"^(?:{CLOSED}|Axioms:)", coqc(PRELUDE + extra + questions, BUILD), re.M)
    return [name for name, answer in zip(names, answers, strict=True) if answer != CLOSED]


def lacking_examples(names, extra=""):
    """The theorems with a hypothesis, unless X_example applies theorem X and has none left."""
    questions = "".join(
        f"Goal True. first [unconditional @{name} | "
        f'uses {name}_example @{name}; unconditional {name}_example | idtac "{name}"]. Abort.\n'
        for name in names
    )
    return coqc(PRELUDE + extra + questions, BUILD).split()


def test_the_file_states_nothing_but_theorems():
    assert len(THEOREMS) == STATEMENTS.count("Qed.") == STATEMENTS.count("Proof.") > 0


def test_print_assumptions_is_closed_for_every_statement():
    assert resting_on_axioms(THEOREMS) == []


def test_an_admitted_lemma_shows():
    planted = "Lemma gap : False. Admitted. Theorem wrong : 0 = 1. Proof. destruct gap. Qed.\n"
    assert resting_on_axioms(["fact_1", "wrong"], planted) == ["wrong"]


def test_every_theorem_with_a_hypothesis_has_an_example():
    assert lacking_examples(THEOREMS) == []


def test_a_missing_unfinished_or_foreign_example_shows():
    planted = """
    Theorem missing : False -> True. Proof. easy. Qed.
    Theorem unfinished : False -> True. Proof. easy. Qed.
    Example unfinished_example := unfinished.
    Theorem foreign : False -> True. Proof. easy. Qed.
    Example foreign_example := I.
    """
    names = ["missing", "unfinished", "foreign"]
    assert lacking_examples(["fact_1", *names], planted) == names


def test_every_rule_of_a_certificate_names_its_theorem():
    unproved = {name for name, rule in RULES.items() if rule.theorem not in THEOREMS}
    assert unproved == {"only-live", "listed"}  # these state the claim


def test_the_manual_names_every_theorem_and_no_other():
    pages = "".join((ROOT / "docs" / page).read_text("utf-8") for page in PAGES)
    tables = re.findall(r"\| theorem \|\n((?:\|.*\n)+)", pages)
    cells = re.findall(r"([^|]*)\|$", "".join(tables), re.MULTILINE)
    assert set(re.findall(r"`(\w+)`", " ".join(cells))) == set(THEOREMS)
