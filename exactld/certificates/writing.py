"""Writing a certificate. Nothing here needs to be trusted."""

import json
from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias

from exactld.certificates.checking import BY_FORMULA, BY_SHAPES
from exactld.certificates.rules import Formula
from exactld.certificates.strict import MOST_BYTES
from exactld.formats import json_text
from exactld.formats.document import to_document
from exactld.formats.files import make_folder, write_atomically, writing
from exactld.model.errors import InputError, LimitError
from exactld.model.game import Game

_UNFINISHED = ".unfinished"  # tells the files of a killed run from someone's own
_FILES = {
    BY_FORMULA: (
        "game.json",
        "formula.cnf",
        "reasons.jsonl",
        "proof.drup",
        "proof.lrat",
        "claim.json",
    ),
    BY_SHAPES: ("game.json", "shapes.jsonl", "claim.json"),
}


class Lemma(NamedTuple):
    """A clause as a DIMACS line, and the numbers of the clauses that it follows from."""

    clause: str
    hints: str


class Refutation(NamedTuple):
    """A formula that every unlisted equilibrium would satisfy, and the proof that nothing does."""

    formula: Formula
    proof: list[Lemma]


class ShapeProof(NamedTuple):
    """A line of JSON for each forest shape."""

    lines: list[str]


Proof: TypeAlias = Refutation | ShapeProof


def require_free(folder: Path) -> None:
    """Refuse, before any work is done, to overwrite anything but an earlier certificate."""
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder}: this is a file; name a folder for the certificate.")
    if not (folder / _UNFINISHED).exists() and not _is_whole_or_empty(folder):
        raise InputError(
            f"{folder}: the certificate would overwrite {min(_present(folder))}; choose a new "
            "folder."
        )


def _is_whole_or_empty(folder: Path) -> bool:
    return _present(folder) in (set(), *map(set, _FILES.values()))


def _present(folder: Path) -> set[str]:
    return {name for names in _FILES.values() for name in names if (folder / name).exists()}


def write(folder: Path, game: Game, claim: Mapping[str, Any], proof: Proof | None) -> None:
    """Write the files of one version. That one profile is an equilibrium needs no proof."""
    version = BY_SHAPES if isinstance(proof, ShapeProof) else BY_FORMULA
    # Abstaining is no move in a game, and the checker of release 0.2.0 would reject the key.
    choices = tuple(agent if to is None else to for agent, to in enumerate(game.choices))
    contents = {
        "game.json": "".join(json_text.lines(to_document(replace(game, choices=choices)))),
        "claim.json": "".join(json_text.lines({"version": version, **claim})),
        "formula.cnf": "p cnf 0 0\n",
    }
    if isinstance(proof, ShapeProof):
        contents["shapes.jsonl"] = "".join(f"{line}\n" for line in proof.lines)
    elif proof:
        formula, lemmas = proof
        contents["formula.cnf"] = dimacs(formula)
        contents["reasons.jsonl"] = "".join(json.dumps(r._asdict()) + "\n" for r in formula.reasons)
        drup, lrat = proof_lines(lemmas, len(formula.clauses))
        contents["proof.drup"], contents["proof.lrat"] = "".join(drup), "".join(lrat)
    if max(map(len, contents.values())) > MOST_BYTES:
        raise LimitError(
            f"the certificate passes the limit of {MOST_BYTES // 10**6:,} MB in one file; "
            "use a smaller network."
        )
    make_folder(folder)
    with writing(folder):
        (folder / _UNFINISHED).touch()
        for name in {name for names in _FILES.values() for name in names}:
            for draft in folder.glob(f".{name}.*.draft"):
                draft.unlink()
    try:
        write_atomically({folder / name: contents.get(name, "") for name in _FILES[version]})
        with writing(folder):
            for name in _present(folder).difference(_FILES[version]):  # of an earlier certificate
                (folder / name).unlink()
    finally:
        if _is_whole_or_empty(folder):
            (folder / _UNFINISHED).unlink(missing_ok=True)


def proof_lines(lemmas: list[Lemma], clauses: int) -> tuple[Iterator[str], Iterator[str]]:
    """A refutation of so many clauses, in DRUP and in LRAT."""
    numbered = enumerate(lemmas, clauses + 1)
    return (
        (f"{lemma.clause}\n" for lemma in lemmas),
        (f"{number} {clause} {hints} 0\n" for number, (clause, hints) in numbered),
    )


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
