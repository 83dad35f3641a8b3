"""A game as the page shows it: who would move and why, and what a search found."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from gmpy2 import mpfr, mpq

import exactld
from exactld.equilibria.human_proof import human_proof
from exactld.equilibria.solution import Solution
from exactld.equilibria.verify import Deviation, Verification
from exactld.model.game import Game, moved
from exactld.model.notice import in_flags
from exactld.model.numbers import decimal_text, plain_text
from exactld.report.game_words import action_text, profile_text
from exactld.report.view import shortened

_MOST_EQUILIBRIA = 100
_MOST_OFFERED = 3  # moves that come with their reasons


def standing(verdict: Verification) -> dict[str, Any]:
    """The verdict on a game's own profile, with each agent's utility and best move."""
    game = verdict.game
    offered, others = verdict.deviations[:_MOST_OFFERED], verdict.deviations[_MOST_OFFERED:]
    return {
        "summary": verdict.summary(),
        "notices": [in_flags(notice) for notice in verdict.notices if notice not in game.notices],
        "utilities": [decimal_text(agent.utility, 4) for agent in verdict.agents],
        "moves": [_move(game, move) | {"why": reasons(verdict, move.agent)} for move in offered]
        + [_move(game, move) for move in others],
    }


def solution(game: Game, found: Solution) -> dict[str, Any]:
    """The equilibria or, for a small game with none, each profile with the move that breaks it."""
    listed = found.equilibria or tuple(filter(None, [found.dead_example]))
    proof = human_proof(game) if found.verdict == "none" else []
    summary = found.summary()
    if len(listed) > _MOST_EQUILIBRIA:
        summary += f" The first {_MOST_EQUILIBRIA} are shown."
    return {
        "summary": summary,
        "refuted": bool(proof),
        "profiles": [
            _profile(game, one.profile) | {"note": f"{'dead' if one.dead else 'live'} equilibrium"}
            for one in listed[:_MOST_EQUILIBRIA]
        ]
        + [
            _profile(game, profile) | {"note": "{text}: {utility}".format(**_move(game, move))}
            for profile, move in proof
            if move
        ],
    }


def _profile(game: Game, profile: Mapping[str, str]) -> dict[str, Any]:
    choices = [game.positions[profile[name]] for name in game.names]
    return {"text": profile_text(profile), "choices": choices}


def _move(game: Game, move: Deviation) -> dict[str, Any]:
    return {
        "agent": game.positions[move.agent],
        "to": game.positions[move.to],
        "text": f"{shortened(move.agent)} would gain by {action_text(move)}",
        "utility": f"utility {_change(move.utility, move.new_utility)}",
    }


def reasons(verdict: Verification, name: str) -> list[str]:
    """The agent's utility as power times its guru's accuracy: now, and after any gainful move."""
    game, agent = verdict.game, verdict.game.positions[name]
    now = verdict.agents[agent]
    guru = None if now.guru is None else game.positions[now.guru]
    move = next((move for move in verdict.deviations if move.agent == name), None)
    if move is None:
        return [f"Utility: {_product(game, now.power, guru)} {_equals(now.utility, 4)}"]
    after = replace(game, choices=moved(game.choices, agent, game.positions[move.to]))
    digits = _digits_apart(move.utility, move.new_utility) + 1
    then = _product(game, exactld.power(after)[name].power, after.forest.gurus[agent])
    return [
        f"Now: {_product(game, now.power, guru)} {_equals(move.utility, digits)}",
        f"After: {then} {_equals(move.new_utility, digits)}",
    ]


def _product(game: Game, power: mpq | None, guru: int | None) -> str:
    if guru is None:
        return "no guru, so utility"
    factor = "power" if power is None else f"power {_fraction(power)}"
    if game.alpha != 1:
        factor = f"({factor})^({plain_text(game.alpha)})"
    return f"{factor} \u00d7 accuracy {plain_text(game.accuracies[guru])}"


def _fraction(power: mpq) -> str:
    return str(power) if power.denominator < 10**5 else f"~{decimal_text(power, 4)}"


def _equals(value: mpq | mpfr, digits: int) -> str:
    text = decimal_text(value, digits)
    return f"= {text}" if mpq(text) == value else f"\u2248 {text}"


def _change(before: mpq | mpfr, after: mpq | mpfr) -> str:
    digits = _digits_apart(before, after)
    return f"{decimal_text(before, digits)} \u2192 {decimal_text(after, digits)}"


def _digits_apart(one: mpq | mpfr, other: mpq | mpfr) -> int:
    """As many digits as it takes to tell the two apart."""
    apart = (d for d in range(3, 30) if decimal_text(one, d) != decimal_text(other, d))
    return next(apart, 3 if one == other else 30)
