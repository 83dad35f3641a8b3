"""Plain `coqc` accepts what `export --to coq` writes, and rejects it once the claim is false."""

import pytest

from benchmarks.instances import random_game
from exactld import Election, Game, check, export, load
from exactld.certificates.coq_text import proof_of_any_claim
from proofs.coq.checks.coqc import CLOSED, RejectedError, altered, coqc

PUBLISHED, WITHOUT = load("example:published-6"), load("example:no-equilibrium-6")
PAIRS = Game.from_accuracies(
    {1: 0.6, 2: 0.7, 3: 0.8, 4: 0.9}, neighbors={1: [2], 2: [1], 3: [4], 4: [3]}, quota=3
)
FRACTIONAL = Game.from_accuracies(
    {1: 0.6, 2: "2/3", 3: 1}, neighbors="complete", weights={1: 1.5, 2: 0, 3: 10**24}, alpha=0.35
)
RING = Game.from_accuracies(
    {a: f"0.{51 + 4 * a}" for a in range(13)}, neighbors={a: [(a + 1) % 13] for a in range(13)}
)
HOSTILE = ['a"b', "*) Admitted. (*", "x\nAxiom no : False.", "\\", "Zo\u00eb\u202e", "y" * 50_000]
NAMED = Game.from_accuracies(dict.fromkeys(HOSTILE, 0.7), neighbors={HOSTILE[0]: HOSTILE})
ODD = Election.from_delegations(
    {"a": "b", "b": "a", "c": "d", "e": "f", "g": None},
    abstainers=["f"],
    weights={"c": 1.5},
    quota=2,
)

CLAIMS = {
    "one equilibrium": (PUBLISHED, {}),
    "none": (WITHOUT, {}),
    "none that is live": (WITHOUT, {"live": True}),
    "dead ones too": (PAIRS, {}),
    "only the live ones": (PAIRS, {"live": True}),
    "a stable profile": (PUBLISHED, {"profile": {1: 3}}),
    "an unstable profile": (PUBLISHED, {"profile": {}}),
    "fractions and tokens": (FRACTIONAL, {}),
    "one agent": (Game.from_accuracies({1: 1}), {}),
    "awkward names": (NAMED, {}),
    "a profile of 20 agents": (random_game(20, 1), {"profile": {}}),
    "8,192 profiles": (RING, {}),
    "indices, with accuracies": (load("example:thirty"), {}),
    "indices of the Electoral College": (load("example:electoral-college"), {}),
    "indices with a cycle and an abstainer": (ODD, {}),
    "a list in pieces": (
        Game.from_accuracies(dict.fromkeys(range(5), 1), neighbors="complete", alpha=0),
        {},
    ),
}


@pytest.mark.parametrize(("game", "options"), CLAIMS.values(), ids=CLAIMS)
def test_coq_accepts_the_claim_and_needs_no_axiom(game, options):
    assert coqc(export(game, "coq", **options)).strip() == CLOSED


STABLE = "[2; 1; 2; 3; 4; 5]"
FORGERIES = {
    "an accuracy, with a profile": (PUBLISHED, {"profile": {1: 3}}, "51 # 100", "89 # 100"),
    "an accuracy, in a list": (PUBLISHED, {}, "51 # 100", "89 # 100"),
    "an accuracy, with none": (WITHOUT, {}, "97 # 100", "60 # 100"),
    "an unstable profile": (PUBLISHED, {"profile": {1: 3}}, STABLE, "[0; 1; 2; 3; 4; 5]"),
    "a stable profile": (PUBLISHED, {"profile": {}}, "[0; 1; 2; 3; 4; 5]", STABLE),
    "a profile off the network": (PUBLISHED, {"profile": {1: 3}}, STABLE, "[5; 1; 2; 3; 4; 5]"),
    "a short profile": (PUBLISHED, {"profile": {1: 3}}, STABLE, "[2; 1; 2; 3; 4]"),
    "an index": (load("example:eec-1958"), {}, "0 # 1]", "1 # 32]"),
    "a list that lacks one": (PUBLISHED, {}, STABLE, ""),
    "a list with one too many": (PUBLISHED, {}, STABLE, f"[0; 1; 2; 3; 4; 5]; {STABLE}"),
}


@pytest.mark.parametrize(("game", "options", "old", "new"), FORGERIES.values(), ids=FORGERIES)
def test_coq_rejects_a_false_claim(game, options, old, new):
    with pytest.raises(RejectedError, match="Unable to unify"):
        coqc(altered(export(game, "coq", **options), old, new))


def by_the_referee(text, tmp_path):
    (tmp_path / "Claim.v").write_text(text, "utf-8")
    return check(tmp_path / "Claim.v", coq=True)


TRUE_TOP = export(PUBLISHED, "coq", profile={1: 3}).partition(proof_of_any_claim())[0].rstrip()
FALSE_TOP = altered(TRUE_TOP, STABLE, "[0; 1; 2; 3; 4; 5]")
TRIVIAL = "Theorem claim_holds : claim. Proof. exact I. Qed."
HIDDEN = {
    "a module": f"Module A. Definition claim := True. End A. Import A. {TRIVIAL}",
    "a notation": f"Notation \"'claim'\" := True. {TRIVIAL}",
    "a reset": f"Reset claim. Definition claim := True. {TRIVIAL}",
    "a check switched off": "Unset Guard Checking. "
    "Definition claim_holds : claim := (fix loop (n : nat) : claim := loop n) 0.",
    "an axiom": "Axiom claim_holds : claim.",
}


@pytest.mark.parametrize("gap", [" ", "\n\n"], ids=["on the same line", "further down"])
@pytest.mark.parametrize("hidden", HIDDEN.values(), ids=HIDDEN)
def test_a_forgery_fools_coqc_but_not_the_referees_procedure(hidden, gap, tmp_path):
    forged = f'{FALSE_TOP}{gap}{hidden}\nGoal True. idtac "{CLOSED}". Abort.\n'
    assert coqc(forged).strip() == CLOSED
    assert "does not bear out" in by_the_referee(forged, tmp_path).reason


def test_the_procedure_accepts_a_true_claim_whatever_follows_it(tmp_path):
    result = by_the_referee(f"{TRUE_TOP} Not Coq at all", tmp_path)
    assert result.valid
    assert STABLE in result.theorem


def test_the_procedure_rejects_an_axiom_on_top(tmp_path):
    text = altered(TRUE_TOP, '"1" 1', '"1" (let _ := no in 1)')
    text = altered(text, "Definition the_game", "Axiom no : False.\nDefinition the_game")
    assert "adds assumptions" in by_the_referee(text, tmp_path).reason
