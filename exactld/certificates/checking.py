"""The checker. It believes game.json to be the game in question, and nothing else in the folder."""

import os
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from exactld.certificates import formula_proof, in_coq, shape_proof, strict
from exactld.certificates.outcomes import is_dead, outcomes
from exactld.certificates.rejection import RejectedError, part, require
from exactld.model.errors import InputError, located, quoted
from exactld.model.game import Game, Profile
from exactld.model.notice import Notice
from exactld.model.notices import abstainers_play
from exactld.model.numbers import plain_text
from exactld.model.progress import advance
from exactld.model.result import Result
from exactld.model.utility import best_choices, ranking

BY_FORMULA, BY_SHAPES = 1, 2  # the versions


@dataclass(frozen=True, repr=False)
class Check(Result):
    """Whether a certificate is valid: if so what it `proves` of which `game`, else the `reason`.

    Where Coq decided, `theorem` is what it proved.
    """

    valid: bool
    reason: str | None = None
    proves: str | None = None
    game: Game | None = None
    notices: tuple[Notice, ...] = ()
    theorem: str | None = None

    def __bool__(self) -> bool:
        return self.valid

    def summary(self) -> str:
        return f"Valid. {self.proves}" if self.valid else f"Rejected. {self.reason}"

    def rows(self) -> list[dict[str, Any]]:
        return [{"valid": self.valid, "reason": self.reason, "proves": self.proves}]


def check(folder: str | os.PathLike[str], *, coq: bool = False) -> Check:
    """Check a certificate against its own game.json, with no solver and no search code.

    A certificate that is wrong raises nothing: the result gives the reason.

    Args:
        folder: One that `solve` wrote. With `coq`, it may instead be a file from `export`.
        coq: Whether a checker that is proved in Coq decides. It covers certificates by shapes.

    Raises:
        InputError: This is no folder, or its format is newer than this release. With `coq`: Coq is
            not installed, or the certificate is of another kind.
        LimitError: Coq would take over ten minutes.
        MachineError: Coq stopped without a verdict.
    """
    folder, theorem = Path(folder), None
    if coq and folder.is_file():
        return _of_an_export(folder)
    if not folder.is_dir():
        raise InputError(
            f"{folder}: not a folder; give one written by solve --certificate. For a file from "
            "export --to coq, add --coq."
        )
    try:
        claim = _read_claim(folder / "claim.json")
        if coq and claim["version"] != BY_SHAPES:
            raise InputError(
                f"{folder}: Coq covers only certificates by shapes, and this is of version 1. With "
                "equal weights, solve --all --engine shapes --certificate DIR writes one. For a "
                "small game, use export --to coq."
            )
        with part("game.json"):
            game = strict.read_game(strict.parse("".join(strict.lines(folder / "game.json"))))
        with part("claim.json"):
            listed = _listed(game, claim["equilibria"])
            _require_verdict(claim, listed)
        if claim["version"] == BY_SHAPES:
            with part("claim.json"):
                require(claim["scope"] == "live", "shapes cover only the live equilibria")
            lines = strict.lines(folder / "shapes.jsonl")
            if coq:
                theorem = in_coq.check_shapes(game, list(listed), lines)
            else:
                with part("shapes.jsonl"):
                    shape_proof.check(game, listed, lines)
        else:
            with part("claim.json"):
                _require_equilibria(game, list(listed))
            if claim["scope"] == "one":
                formula_proof.require_blank(folder)
            else:
                formula_proof.check(folder, game, claim["scope"], listed)
    except RejectedError as error:
        return Check(False, reason=f"{str(error).rstrip('.')}.")
    notices = tuple(abstainers_play(game))
    return Check(True, proves=_statement(game, claim), game=game, notices=notices, theorem=theorem)


def _of_an_export(file: Path) -> Check:
    try:
        with located(str(file)):
            theorem = in_coq.check_export(file)
    except RejectedError as error:
        return Check(False, reason=f"{file.name}: {error}.")
    proves = (
        "The claim holds, by the definitions and for the game at the file's top, which you must "
        "read. Nothing after the claim was run."
    )
    return Check(True, proves=proves, theorem=theorem)


def _read_claim(path: Path) -> Any:
    with part(path.name):
        claim = strict.parse("".join(strict.lines(path)))
        require(type(claim) is dict and type(claim.get("version")) is int, "it has no version")
    if claim["version"] not in (BY_FORMULA, BY_SHAPES):
        raise InputError(
            f"{path}: this is format version {quoted(claim['version'])}, and this release reads "
            f"versions {BY_FORMULA} and {BY_SHAPES}; upgrade exactld."
        )
    with part(path.name):
        strict.require_keys(claim, ("version", "verdict", "complete", "scope", "equilibria"))
    return claim


def _listed(game: Game, entries: Any) -> dict[Profile, bool]:
    """Each listed profile, and whether it is dead."""
    require(type(entries) is list, "there is no list of equilibria")
    listed: dict[Profile, bool] = {}
    for number, entry in enumerate(entries, 1):
        with part(f"equilibrium {number}"):
            strict.require_keys(entry, ("profile", "dead"))
            named = entry["profile"]
            require(type(named) is dict and set(named) == set(game.names), "it must name everyone")
            profile = tuple(strict.position(named[name], game.positions) for name in game.names)
            playable = all(to in game.options(agent) for agent, to in enumerate(profile))
            require(playable, "someone delegates to an agent who is not its neighbor")
            require(profile not in listed, "it is listed twice")
            listed[profile] = is_dead(game, profile)
            require(entry["dead"] is listed[profile], "`dead` is wrong")
    return listed


def _require_verdict(claim: dict[str, Any], listed: dict[Profile, bool]) -> None:
    """The verdict must be what the list and the scope imply."""
    scope = claim["scope"]
    require(scope in ("one", "live", "all"), 'the scope must be "one", "live" or "all"')
    require(claim["complete"] is (scope != "one"), "`complete` contradicts the scope")
    verdict = "live" if not all(listed.values()) else "dead-only" if listed else "none"
    require(claim["verdict"] == verdict, f"the list implies the verdict {quoted(verdict)}")
    too_narrow = {"live": (), "dead-only": ("one",), "none": ("one", "live")}[verdict]
    require(scope not in too_narrow, "the scope is too narrow for the verdict")


def _require_equilibria(game: Game, profiles: list[Profile]) -> None:
    rank = ranking(game)
    for number, profile in enumerate(profiles, 1):
        advance("Checking equilibria", number, len(profiles))
        for agent, choice in enumerate(profile):
            if choice not in best_choices(outcomes(game, profile, agent), rank):
                name = quoted(game.names[agent])
                raise RejectedError(f"equilibrium {number}: {name} gains by moving")


def _statement(game: Game, claim: dict[str, Any]) -> str:
    dead = sum(entry["dead"] for entry in claim["equilibria"])
    live = len(claim["equilibria"]) - dead
    subject = f"With {_parameters(game)}, the {len(game.names)}-agent game in game.json has"
    if claim["verdict"] == "none":
        return f"{subject} no equilibrium."
    counts = f"{'at least' if claim['scope'] == 'one' else 'exactly'} {live:,} live"
    if claim["scope"] == "all":
        counts += f" and {dead:,} dead"
    elif dead:
        counts += f", and at least {dead:,} dead"
    return f"{subject} the equilibria listed in claim.json: {counts}."


def _parameters(game: Game) -> str:
    if len(set(game.weights)) == 1:
        weights = f"every weight {plain_text(game.weights[0])}"
    else:
        weights = f"the weights {', '.join(map(plain_text, game.weights))}"
    quota = f"{plain_text(game.quota)} of {plain_text(game.total_weight)}"
    return f"quota {quota}, alpha {plain_text(game.alpha)} and {weights}"
