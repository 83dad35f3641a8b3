"""Version 1: a formula that every unlisted equilibrium would satisfy, and its refutation."""

from collections.abc import Collection, Iterable
from pathlib import Path
from typing import Any

from exactld.certificates import rup, strict
from exactld.certificates.rejection import part, require
from exactld.certificates.rules import RULES, Formula
from exactld.model.game import Game, Profile
from exactld.model.progress import advance


def check(folder: Path, game: Game, scope: str, listed: Collection[Profile]) -> None:
    """Return only if every equilibrium within the scope is listed."""
    with part("reasons.jsonl"):
        formula = _justified(game, scope, listed, strict.lines(folder / "reasons.jsonl"))
    with part("formula.cnf"):
        _compare(formula.variables, formula.clauses, strict.lines(folder / "formula.cnf"))
    with part("proof.lrat"):
        hinted = list(strict.lines(folder / "proof.lrat"))
    with part("proof.drup"):
        rup.replay(formula.clauses, strict.lines(folder / "proof.drup"), hinted)


def require_blank(folder: Path) -> None:
    """One equilibrium is checked directly, so whatever else the files said would go unchecked."""
    for name in ("reasons.jsonl", "proof.drup", "proof.lrat"):
        with part(name):
            text = "".join(strict.lines(folder / name))
            require(not text.strip(), "this claim has no proof, so the file must be empty")
    with part("formula.cnf"):
        _compare(0, [], strict.lines(folder / "formula.cnf"))


def _justified(
    game: Game, scope: str, listed: Collection[Profile], lines: Iterable[str]
) -> Formula:
    """Build the formula afresh from the game and the reasons."""
    formula = Formula(game)
    for number, line in enumerate(lines, 1):
        advance("Justifying clauses", number)
        with part(f"line {number}"):
            reason = strict.parse(line)
            strict.require_keys(reason, ("rule", "arguments", "last_clause"))
            rule = str(reason["rule"])
            require(rule in RULES, "unknown rule")
            arguments = _arguments(reason["arguments"], RULES[rule].kinds, len(game.names))
            if rule == "only-live":
                require(scope == "live", "the claim covers dead profiles too")
            if rule == "listed":
                require(arguments[0] in listed, "the claim does not list this profile")
            formula.apply(rule, *arguments)
            require(reason["last_clause"] == len(formula.clauses), "it ends at another clause")
    return formula


def _arguments(given: Any, kinds: list[type], agents: int) -> list[Any]:
    fit = type(given) is list and [type(argument) for argument in given] == kinds
    require(fit, "its arguments do not fit the rule")
    for argument in given:
        strict.require_positions(argument if type(argument) is list else [argument], agents)
    return [tuple(argument) if type(argument) is list else argument for argument in given]


def _compare(variables: int, clauses: list[list[int]], text: Iterable[str]) -> None:
    lines = [" ".join(words) for line in text if (words := line.split()) and words[0] != "c"]
    for number, (line, clause) in enumerate(zip(lines[1:], clauses, strict=False), 1):
        written = " ".join(map(str, [*clause, 0]))
        require(line == written, f"clause {number} is not what its reason gives")
    require(len(lines) == len(clauses) + 1, f"the reasons give exactly {len(clauses):,} clauses")
    require(lines[0] == f"p cnf {variables} {len(clauses)}", "its header is wrong")
