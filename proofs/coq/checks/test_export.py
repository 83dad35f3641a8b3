"""Plain `coqc` accepts what `export --to coq` writes, and rejects it once the claim is false."""

import pytest

from benchmarks.instances import random_game
from exactld import Game, export, load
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
    "a list that lacks one": (PUBLISHED, {}, STABLE, ""),
    "a list with one too many": (PUBLISHED, {}, STABLE, f"[0; 1; 2; 3; 4; 5]; {STABLE}"),
}


@pytest.mark.parametrize(("game", "options", "old", "new"), FORGERIES.values(), ids=FORGERIES)
def test_coq_rejects_a_false_claim(game, options, old, new):
    with pytest.raises(RejectedError, match="Unable to unify"):
        coqc(altered(export(game, "coq", **options), old, new))
