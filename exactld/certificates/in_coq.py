"""Having Coq decide. Of an author's files it runs none, but for the top of an exported claim."""

import re
from collections.abc import Iterable, Sequence
from pathlib import Path

from exactld.certificates import coqc, strict
from exactld.certificates.coq_text import CLAIM, game_definition, list_of, proof_of_any_claim
from exactld.certificates.rejection import RejectedError, part, require
from exactld.model.errors import InputError, LimitError, MachineError, quoted
from exactld.model.game import Game, Profile
from exactld.model.numbers import common_denominator
from exactld.model.progress import announce

_LIMIT = 600  # seconds
_THEOREM = """Theorem certificate_holds : let G := game_of the_game in forall d,
  equilibrium G d /\\ live (weight G) (quota G) d <-> d \\in map (profile_of the_game) listed."""
_BEFORE_THE_DATA = """From Coq Require Import String List ZArith QArith.
From ExactLD Require Import Plain.
Import ListNotations.
Close Scope Q_scope."""
_AFTER_THE_DATA = """From mathcomp Require Import all_ssreflect all_algebra.
From ExactLD Require Import Definitions Reading.
From ExactLD Require Checker."""
_PROOF = """Proof.
apply (@Checker.sound the_game shapes). vm_cast_no_check (erefl Checker.Accepted). Qed.
Print Assumptions certificate_holds."""
_REASONS = {
    "Uncovered_game": "shapes need equal weights and a quota above 0",
    "Missing_shape": "some shapes are missing",
    "Unlisted_equilibrium": "the game has a live equilibrium that the claim does not list",
    "Wrongly_listed": "the claim lists a profile that is no live equilibrium",
}


def check_shapes(game: Game, listed: Sequence[Profile], lines: Iterable[str]) -> str:
    """The theorem that the listed profiles are exactly the live equilibria, once Coq has proved it.

    Of each line of shapes.jsonl, Coq gets the shape. The cases only enter the forecast.
    """
    shapes: list[list[int]] = []
    seconds, comparing = _forecast(game, listed), _comparing(game)
    with part("shapes.jsonl"):
        for number, line in enumerate(lines, 1):
            with part(f"line {number}"):
                entry = strict.parse(line)
                strict.require_keys(entry, ("shape",), ("unwanted", "cases"))
                strict.require_positions(entry["shape"], len(game.names))
                require(
                    len(entry["shape"]) == len(game.names), "a shape needs a place for each agent"
                )
            shapes.append(entry["shape"])
            if (seconds := seconds + _for_a_shape(game, entry.get("cases"), comparing)) > _LIMIT:
                break
    if seconds > _LIMIT:
        raise LimitError(f"Coq would need over {_LIMIT // 60} minutes for this; leave out --coq.")
    library = coqc.library()
    if seconds > 20:
        announce(f"Coq will need about {seconds:.0f} s.")
    return _proved(game, shapes, listed, library)


def _proved(
    game: Game, shapes: Sequence[Sequence[int]], listed: Sequence[Profile], library: Path
) -> str:
    the_game = "\n".join(game_definition(game, "the_game", one_denominator=True))
    lists = (
        f"Definition {name} : list (list nat) := {list_of(each)}."
        for name, each in (("shapes", shapes), ("listed", listed))
    )
    data = "\n".join([_BEFORE_THE_DATA, the_game, *lists, _AFTER_THE_DATA])
    proof = coqc.run(f"{data}\n{_THEOREM}\n{_PROOF}\n", library)
    if proof.error is None and proof.output.strip() == coqc.CLOSED:
        return f"{the_game}\n(* `listed` is the list in claim.json. *)\n{_THEOREM}\n{coqc.CLOSED}"
    verdict = coqc.run(
        f"{data}\nEval vm_compute in Checker.check the_game shapes listed.\n", library
    )
    for name, reason in _REASONS.items():
        require(f"Checker.{name}" not in verdict.output, f"Coq finds that {reason}")
    raise MachineError(
        f"Coq stopped without a verdict ({quoted(proof.error or proof.output, 200)}). If its "
        f"libraries have changed, delete {library}."
    )


def check_export(path: Path) -> str:
    """The claim of an exported file, proved with our own proof in place of all that follows it."""
    text = "".join(strict.lines(path))
    # A sentence of Coq's ends at a full stop before a space, and a claim holds no other.
    if not (claim := re.search(rf"^{CLAIM}[^.]*\.(?=\s|\Z)", text, re.MULTILINE)):
        raise InputError("it holds no claim; give a folder, or a file from export --to coq.")
    run = coqc.run(f"{text[: claim.end()]}\n\n{proof_of_any_claim()}\n")
    if run.error and "Unable to unify" in run.error:
        raise RejectedError("Coq's test does not bear out the claim")
    if run.error and not re.search(r'^File "', run.error, re.MULTILINE):
        raise MachineError(f"Coq stopped without a verdict ({quoted(run.error, 200)}).")
    require(run.error is None, f"Coq cannot check the file's top ({quoted(run.error, 200)})")
    require(run.output.strip() == coqc.CLOSED, "the file's top adds assumptions or commands")
    return f"{claim[0]}\n{coqc.CLOSED}"


def _forecast(game: Game, listed: Sequence[Profile]) -> float:
    """Seconds, fitted to runs like those of `python -m benchmarks coq`."""
    return 3 + 2e-4 * len(game.names) * len(listed)


def _comparing(game: Game) -> float:
    """How many times longer a comparison of utilities takes than one of short numbers."""
    bits = common_denominator(game.accuracies).bit_length()
    digit_products = min(int(game.alpha.numerator * game.alpha.denominator * bits), 10**12)
    return 1 + digit_products / 150


def _for_a_shape(game: Game, cases: object, comparing: float) -> float:
    """Every shape is sieved. One with cases also has all its moves priced, and is searched."""
    size = len(game.names) / 12
    sieving: float = 6e-3 * size**3.5 * comparing
    if not isinstance(cases, list):
        return sieving
    return sieving + 0.13 * size**5 + 1.5e-3 * size**2 * len(cases) * comparing
