"""The one form in which the checker reads a certificate's files.

Nothing has a second spelling and no key is ignored, so that a reader of game.json and the
checker cannot take it for different games.
"""

import json
import re
from collections.abc import Collection, Iterator
from pathlib import Path
from typing import Any

from gmpy2 import mpq, mpz

from exactld.certificates.rejection import RejectedError, part, require
from exactld.model.errors import LimitError, quoted
from exactld.model.game import MAX_PLAYERS, Game

MOST_BYTES = 2_000_000_000  # in one file; `solve` writes no larger one
_NUMBER = re.compile(r"([0-9]+)(?:\.([0-9]+)|/([1-9][0-9]*))?")
# Release 0.1.0 could write `abstains`. Like `delegate`, it only describes a starting profile.
_OPTIONAL = ("weight", "delegate", "abstains")


def lines(path: Path) -> Iterator[str]:
    """The lines of a UTF-8 file."""
    require(path.is_file(), "there is no such file")
    if path.stat().st_size > MOST_BYTES:
        raise LimitError(f"larger than the limit of {MOST_BYTES // 10**6:,} MB.")
    try:
        with path.open(encoding="utf-8-sig") as file:
            yield from file
    except UnicodeError:
        raise RejectedError("it is not UTF-8 text") from None


def parse(text: str) -> Any:
    """JSON in which no key is given twice."""
    try:
        return json.loads(text, object_pairs_hook=_without_repeats)
    except (ValueError, RecursionError):
        raise RejectedError("it is not valid JSON") from None


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    require(len(dict(pairs)) == len(pairs), "a key occurs twice in one object")
    return dict(pairs)


def require_keys(value: Any, needed: Collection[str], optional: Collection[str] = ()) -> None:
    require(type(value) is dict, "it is no JSON object")
    for key in value:
        require(key in needed or key in optional, f"the key {quoted(key)} does not belong here")
    for key in needed:
        require(key in value, f"the key {quoted(key)} is missing")


def require_positions(values: Any, count: int) -> None:
    """A list of agents or places, numbered from 0."""
    known = type(values) is list and all(type(v) is int and 0 <= v < count for v in values)
    require(known, "it names an unknown agent or place")


def read_game(document: Any) -> Game:
    require_keys(document, ("version", "quota", "alpha", "agents"))
    require(type(document["version"]) is int and document["version"] == 1, "its version is not 1")
    agents = document["agents"]
    require(type(agents) is list and 0 < len(agents) <= MAX_PLAYERS, "it needs 1 to 1,000 agents")
    positions: dict[str, int] = {}
    for agent in agents:
        with part(f"agent {len(positions) + 1}"):
            require_keys(agent, ("name", "accuracy", "neighbors"), _OPTIONAL)
            require(type(agent["name"]) is str and agent["name"], "its name must be text")
            require(agent["name"] not in positions, "its name is taken")
            positions[agent["name"]] = len(positions)

    weights, choices, accuracies, neighbors = [], [], [], []
    for name, agent in zip(positions, agents, strict=True):
        with part(f"agent {quoted(name)}"):
            weights.append(_number(agent.get("weight", 1), "weight"))
            choices.append(_start(agent, positions))
            accuracies.append(_number(agent["accuracy"], "accuracy"))
            require(0 < accuracies[-1] <= 1, "its accuracy is not in (0, 1]")
            require(type(agent["neighbors"]) is list, "its neighbors must be a list")
            others = {position(other, positions) for other in agent["neighbors"]}
            distinct = len(others - {positions[name]}) == len(agent["neighbors"])
            require(distinct, "its neighbors must be other agents, each named once")
            neighbors.append(tuple(sorted(others)))
    quota, alpha = _number(document["quota"], "quota"), _number(document["alpha"], "alpha")
    require(alpha <= 1, "alpha is above 1")
    election = tuple(positions), tuple(weights), tuple(choices), quota
    return Game(*election, tuple(accuracies), tuple(neighbors), alpha)


def _start(agent: Any, positions: Any) -> int | None:
    if "abstains" not in agent:
        return position(agent.get("delegate", agent["name"]), positions)
    require(agent["abstains"] is True, "`abstains` can only be true")
    require("delegate" not in agent, "it both abstains and delegates")
    return None


def position(name: Any, positions: Any) -> int:
    require(type(name) is str and name in positions, f"no agent is named {quoted(name)}")
    return int(positions[name])


def _number(value: Any, what: str) -> mpq:
    """A whole number, or a decimal or a fraction in quotes, which no JSON reader would round."""
    match = _NUMBER.fullmatch(str(value)) if type(value) in (int, str) else None
    if match is None:
        raise RejectedError(f'the {what} must be written like 3, "0.51" or "2/3"')
    whole, decimals, denominator = match.groups("")
    return mpq(mpz(whole + decimals), mpz(denominator or 10 ** len(decimals)))
