"""A game as the page shows it: who would move and why, and what a search found."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from gmpy2 import mpfr, mpq

import exactld
from exactld.equilibria.human_proof import human_proof
from exactld.equilibria.solution import Solution
from exactld.equilibria.verify import Deviation, Standing
from exactld.model.game import Game, moved
from exactld.model.notice import in_flags
from exactld.model.numbers import decimal_text, plain_text
from exactld.report.game_words import action_text, profile_text
from exactld.report.view import shortened

_MOST_EQUILIBRIA = 100
_MOST_OFFERED = 3  # moves that come with their reasons


def standing(game: Game, timeout: float | None = None) -> dict[str, Any]:
    """The verdict on the game's own profile, with each agent's utility and best move."""
    verdict = exactld.verify(game, timeout=timeout)
    agents = {agent.name: agent for agent in verdict.agents}
    offered, others = verdict.deviations[:_MOST_OFFERED], verdict.deviations[_MOST_OFFERED:]
    return {
        "summary": verdict.summary(),
        "notices": [in_flags(notice) for notice in verdict.notices if notice not in game.notices],
        "utilities": [decimal_text(agent.utility, 4) for agent in verdict.agents],
        "moves": [
            _move(game, move) | {"why": _why(game, agents[move.agent], move)} for move in offered
        ]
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


def _why(game: Game, now: Standing, move: Deviation) -> str:
    """What the move trades: power against the accuracy of the agent's guru."""
    agent = game.positions[move.agent]
    after = replace(game, choices=moved(game.choices, agent, game.positions[move.to]))
    guru = after.forest.gurus[agent]
    assert guru is not None  # without one there is no utility to gain
    was = "none" if now.guru is None else plain_text(game.accuracies[game.positions[now.guru]])
    reasons = f"guru's accuracy {was} \u2192 {plain_text(game.accuracies[guru])}"
    if (power := exactld.power(after).agents[agent].power) is None:
        return reasons
    return f"power {_change(now.power, power)}, {reasons}"


def _change(before: mpq | mpfr, after: mpq | mpfr) -> str:
    """Both numbers, with as many digits as it takes to tell them apart."""
    for digits in range(3, 30):
        old, new = decimal_text(before, digits), decimal_text(after, digits)
        if old != new or before == after:
            break
    return f"{old} \u2192 {new}"
