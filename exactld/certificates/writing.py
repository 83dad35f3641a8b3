"""Writing a certificate. Nothing here needs to be trusted."""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

from exactld.certificates.checking import VERSION
from exactld.certificates.rules import Formula
from exactld.formats import json_text
from exactld.formats.document import to_document
from exactld.formats.files import make_folder, write_atomically
from exactld.model.errors import InputError
from exactld.model.game import Game

_FILES = ("game.json", "formula.cnf", "reasons.jsonl", "proof.drup", "proof.lrat", "claim.json")


class Lemma(NamedTuple):
    """A clause as a DIMACS line, and the numbers of the clauses that it follows from."""

    clause: str
    hints: str


class Refutation(NamedTuple):
    """A formula that every unlisted equilibrium would satisfy, and the proof that nothing does."""

    formula: Formula
    proof: list[Lemma]


def require_free(folder: Path) -> None:
    """Refuse, before any work is done, to overwrite anything but an earlier certificate."""
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder}: this is a file; name a folder for the certificate.")
    if 0 < len(taken := [name for name in _FILES if (folder / name).exists()]) < len(_FILES):
        raise InputError(
            f"{folder}: the certificate would overwrite {taken[0]}; choose a new folder."
        )


def write(
    folder: Path, game: Game, claim: Mapping[str, Any], refutation: Refutation | None
) -> None:
    """Write the six files. That one profile is an equilibrium needs no refutation."""
    contents = {
        "game.json": "".join(json_text.lines(to_document(game))),
        "claim.json": "".join(json_text.lines({"version": VERSION, **claim})),
        "formula.cnf": "p cnf 0 0\n",
    }
    if refutation:
        formula, proof = refutation
        contents["formula.cnf"] = dimacs(formula)
        contents["reasons.jsonl"] = "".join(json.dumps(r._asdict()) + "\n" for r in formula.reasons)
        contents["proof.drup"] = "".join(f"{lemma.clause}\n" for lemma in proof)
        contents["proof.lrat"] = "".join(
            f"{number} {clause} {hints} 0\n"
            for number, (clause, hints) in enumerate(proof, len(formula.clauses) + 1)
        )
    make_folder(folder)
    write_atomically({folder / name: contents.get(name, "") for name in _FILES})


def dimacs(formula: Formula) -> str:
    """The formula, after comments that say which variables are the choices."""
    names = [json.dumps(name) for name in formula.game.names]
    lines = [
        f"c {variable}: {names[u]} " + ("votes" if u == v else f"delegates to {names[v]}")
        for u, choices in enumerate(formula.choice)
        for v, variable in choices.items()
    ]
    lines.append(f"p cnf {formula.variables} {len(formula.clauses)}")
    lines += [" ".join(map(str, clause)) + " 0" for clause in formula.clauses]
    return "\n".join(lines) + "\n"
