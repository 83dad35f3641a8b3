"""Profiles, moves and utilities in words."""

from collections.abc import Mapping

from gmpy2 import mpfr, mpq

from exactld.equilibria.verify import Deviation
from exactld.model.game import Game, parameters_text
from exactld.model.numbers import decimal_text
from exactld.report.view import shortened


def game_text(game: Game) -> str:
    return f"Game: {parameters_text(game)}."


def profile_text(profile: Mapping[str, str]) -> str:
    """Who delegates to whom."""
    if not (delegations := delegations_text(profile)):
        return "everyone votes"
    if any(name == to for name, to in profile.items()):
        return f"{delegations}; the rest vote"
    return delegations


def delegations_text(profile: Mapping[str, str]) -> str:
    pairs = ((shortened(name), shortened(to)) for name, to in profile.items() if name != to)
    return ", ".join(map(" -> ".join, pairs))


def choice_text(name: str, choice: str) -> str:
    return "votes" if choice == name else f"-> {shortened(choice)}"


def move_cells(agent: str, to: str, before: mpq | mpfr, after: mpq | mpfr) -> tuple[str, str, str]:
    """A move, and the mover's utility before and after it."""
    return f"{shortened(agent)} {choice_text(agent, to)}", value_text(before), value_text(after)


def action_text(move: Deviation) -> str:
    return "voting directly" if move.to == move.agent else f"delegating to {shortened(move.to)}"


def value_text(number: mpq | mpfr) -> str:
    """A short fraction with its decimal, or the decimal alone."""
    if type(number) is mpfr or number.denominator > 10**6:
        return "~" + decimal_text(number, 6)
    return str(number) if number.denominator == 1 else f"{number} ({decimal_text(number, 4)})"
