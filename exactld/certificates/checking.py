"""The checker. It believes game.json to be the game in question, and nothing else in the folder."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from exactld.certificates import rup
from exactld.certificates.outcomes import is_dead, outcomes
from exactld.certificates.rules import RULES, Formula, RejectedError, require
from exactld.formats import json_text
from exactld.formats.files import PathLike, decode, read_bytes
from exactld.formats.loading import load
from exactld.model.errors import InputError, LimitError, located, quoted
from exactld.model.game import Game, Profile, read_profile
from exactld.model.progress import advance
from exactld.model.result import Result
from exactld.model.utility import best_choices, ranking

VERSION = 1
_PROOF_BYTES = 2_000_000_000  # minutes of solving already write more than other files may hold


@dataclass(frozen=True, repr=False)
class Check(Result):
    """Whether a certificate is valid: if so what it `proves`, and if not the `reason`."""

    valid: bool
    reason: str | None = None
    proves: str | None = None
    notices: tuple[str, ...] = ()

    def __bool__(self) -> bool:
        return self.valid

    def summary(self) -> str:
        return f"Valid. {self.proves}" if self.valid else f"Rejected. {self.reason}"

    def rows(self) -> list[dict[str, Any]]:
        return [{"valid": self.valid, "reason": self.reason, "proves": self.proves}]


def check(folder: PathLike) -> Check:
    """Check a certificate against its own game.json, with no solver and no search code."""
    folder = Path(folder)
    if not folder.is_dir():
        raise InputError(f"{folder}: not a folder; give one written by solve --certificate.")
    try:
        with _part("claim.json"):
            claim = json_text.parse(_text(folder / "claim.json"))
            require(isinstance(claim, dict), "it is no JSON object")
        with located(str(folder / "claim.json")):
            json_text.require_version(claim, VERSION)
        with _part("game.json"):
            game = load(folder / "game.json", kind="game")
        with _part("claim.json"):
            listed = _equilibria(game, claim)
        with _part("reasons.jsonl"):
            variables, clauses = _justified(
                game, claim["scope"], listed, _text(folder / "reasons.jsonl")
            )
        with _part("formula.cnf"):
            _compare(variables, clauses, _text(folder / "formula.cnf"))
        with _part("proof.drup"):
            proof, hinted = (
                _text(folder / f"proof.{end}", _PROOF_BYTES) for end in ("drup", "lrat")
            )
            if claim["scope"] == "one":
                require(not proof.strip(), "this claim has no proof, so the file must be empty")
            else:
                rup.replay(clauses, proof.splitlines(), hinted.splitlines())
    except RejectedError as error:
        return Check(False, reason=f"{str(error).rstrip('.')}.")
    return Check(True, proves=_statement(game, claim))


@contextmanager
def _part(name: str) -> Iterator[None]:
    """Name the faulty part. Being past a limit is no fault of the certificate's claim."""
    try:
        yield
    except LimitError as error:
        raise LimitError(f"{name}: {error}") from None
    except (RejectedError, InputError) as error:
        raise RejectedError(f"{name}: {error}") from None


def _text(path: Path, most: int | None = None) -> str:
    return decode(read_bytes(path, most))[0]


def _equilibria(game: Game, claim: dict[str, Any]) -> set[Profile]:
    """Check each listed equilibrium, and that the verdict is what list and scope imply."""
    scope, entries, rank = claim.get("scope"), claim.get("equilibria"), ranking(game)
    require(scope in ("one", "live", "all"), 'the scope must be "one", "live" or "all"')
    require(claim.get("complete") is (scope != "one"), "`complete` contradicts the scope")
    if not isinstance(entries, list):
        raise RejectedError("there is no list of equilibria")
    dead: dict[Profile, bool] = {}
    for number, entry in enumerate(entries, 1):
        advance("Checking equilibria", number, len(entries))
        with _part(f"equilibrium {number}"):
            named = entry.get("profile") if isinstance(entry, dict) else None
            require(
                isinstance(named, dict) and set(named) == set(game.names), "it must name everyone"
            )
            profile = read_profile(game, named)
            require(profile not in dead, "it is listed twice")
            dead[profile] = is_dead(game, profile)
            require(entry.get("dead") is dead[profile], "`dead` is wrong")
            for agent, choice in enumerate(profile):
                best = best_choices(outcomes(game, profile, agent), rank)
                require(choice in best, f"{quoted(game.names[agent])} gains by moving")
    verdict = "live" if not all(dead.values()) else "dead-only" if dead else "none"
    require(claim.get("verdict") == verdict, f"the list implies the verdict {quoted(verdict)}")
    too_narrow = {"live": (), "dead-only": ("one",), "none": ("one", "live")}[verdict]
    require(scope not in too_narrow, "the scope is too narrow for the verdict")
    return set(dead)


def _justified(
    game: Game, scope: str, listed: set[Profile], text: str
) -> tuple[int, list[list[int]]]:
    """Build the formula afresh from the game and the reasons."""
    if scope == "one":
        require(not text.strip(), "this claim has no formula, so the file must be empty")
        return 0, []
    formula = Formula(game)
    for number, line in enumerate(text.splitlines(), 1):
        advance("Justifying clauses", number)
        with _part(f"line {number}"):
            reason = json_text.parse(line)
            require(isinstance(reason, dict) and str(reason.get("rule")) in RULES, "unknown rule")
            rule, arguments = reason["rule"], _arguments(reason, formula.agents)
            require(rule != "only-live" or scope == "live", "the claim covers dead profiles too")
            require(
                rule != "listed" or arguments[0] in listed, "the claim does not list this profile"
            )
            formula.apply(rule, *arguments)
            require(reason.get("last_clause") == len(formula.clauses), "it ends at another clause")
    return formula.variables, formula.clauses


def _arguments(reason: dict[str, Any], agents: range) -> list[Any]:
    arguments, kinds = reason.get("arguments"), RULES[reason["rule"]].kinds
    if not isinstance(arguments, list) or [type(argument) for argument in arguments] != kinds:
        raise RejectedError("its arguments do not fit the rule")
    numbers = [
        n for argument in arguments for n in (argument if type(argument) is list else [argument])
    ]
    require(all(type(n) is int and n in agents for n in numbers), "it names an unknown agent")
    return [tuple(argument) if type(argument) is list else argument for argument in arguments]


def _compare(variables: int, clauses: list[list[int]], text: str) -> None:
    lines = [words for line in text.splitlines() if (words := line.split()) and words[0] != "c"]
    for number, (words, clause) in enumerate(zip(lines[1:], clauses, strict=False), 1):
        require(words == [*map(str, clause), "0"], f"clause {number} is not what its reason gives")
    require(len(lines) == len(clauses) + 1, f"the reasons give exactly {len(clauses):,} clauses")
    require(lines[0] == ["p", "cnf", str(variables), str(len(clauses))], "its header is wrong")


def _statement(game: Game, claim: dict[str, Any]) -> str:
    dead = sum(entry["dead"] for entry in claim["equilibria"])
    live = len(claim["equilibria"]) - dead
    subject = f"The {len(game.names)}-agent game in game.json has"
    if claim["verdict"] == "none":
        return f"{subject} no equilibrium."
    counts = {
        "one": f"at least {live:,} live",
        "live": f"exactly {live:,} live" + f", and at least {dead:,} dead" * bool(dead),
        "all": f"exactly {live:,} live and {dead:,} dead",
    }
    return f"{subject} the equilibria listed in claim.json: {counts[claim['scope']]}."
