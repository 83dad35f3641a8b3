"""The output of `verify` and `solve`."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from gmpy2 import mpfr, mpq

from exactld.equilibria.solution import Solution
from exactld.equilibria.verify import Deviation, Verification
from exactld.model.numbers import decimal_text
from exactld.report.view import Table, View, as_text, shortened

_LISTED = 100


def verification_view(result: Verification) -> View:
    def blocks() -> Iterator[str | Table]:
        yield result.summary()
        rows = [
            (
                shortened(agent.name),
                _choice(agent.name, agent.choice),
                shortened(agent.guru or "(none)"),
                _value(agent.power),
                _value(agent.utility),
            )
            for agent in result.agents
        ]
        yield Table(["agent", "choice", "guru", "power", "utility"], rows, 3, ["guru", "power"])
        for move in result.deviations:
            yield _advice(move)

    def document() -> dict[str, Any]:
        return {
            "equilibrium": result.equilibrium,
            "dead": result.dead,
            "deviations": list(as_text(move._asdict() for move in result.deviations)),
            "notices": list(result.notices),
            "agents": as_text(agent._asdict() for agent in result.agents),
        }

    return View(blocks, document, result.rows)


def solution_view(
    result: Solution, proof: Sequence[tuple[dict[str, str], Deviation | None]]
) -> View:
    """`proof` has every profile of a small game with the move that breaks it, if one does."""

    def blocks() -> Iterator[str | Table]:
        yield result.summary()
        shown = result.equilibria or tuple(filter(None, [result.dead_example]))
        for found in shown[:_LISTED]:
            yield f"  {'dead' if found.dead else 'live'}: {profile_text(found.profile)}"
        if len(shown) > _LISTED:
            yield f"The first {_LISTED} are shown; --format json or csv has all."
        if proof:
            yield f"All {len(proof)} profiles, each with the move that breaks it:"
            rows = [
                (
                    _delegations(profile) or "all vote",
                    *(move_cells(*move) if move else ("none", "", "")),
                )
                for profile, move in proof
            ]
            yield Table(["delegations", "move", "utility", "after it"], rows, words=2)

    def document() -> dict[str, Any]:
        moves = ({"profile": profile, **move._asdict()} for profile, move in proof if move)
        return {
            "verdict": result.verdict,
            "complete": result.complete,
            "scope": result.scope,
            "engine": result.engine,
            "equilibria": [found._asdict() for found in result.equilibria],
            "dead_example": result.dead_example and result.dead_example._asdict(),
            "refutations": list(as_text(moves)),
            "notices": list(result.notices),
        }

    def records() -> list[dict[str, Any]]:
        rows = [{"verdict": result.verdict} | row for row in result.rows()]
        empty = dict.fromkeys(("equilibrium", "dead", "name", "choice"))
        return rows or [{"verdict": result.verdict, **empty}]

    return View(blocks, document, records)


def profile_text(profile: Mapping[str, str]) -> str:
    """Who delegates to whom."""
    if not (delegations := _delegations(profile)):
        return "everyone votes"
    if any(name == to for name, to in profile.items()):
        return f"{delegations}; the rest vote"
    return delegations


def _delegations(profile: Mapping[str, str]) -> str:
    pairs = ((shortened(name), shortened(to)) for name, to in profile.items() if name != to)
    return ", ".join(map(" -> ".join, pairs))


def _choice(name: str, choice: str) -> str:
    return "votes" if choice == name else f"-> {shortened(choice)}"


def move_cells(agent: str, to: str, before: mpq | mpfr, after: mpq | mpfr) -> tuple[str, str, str]:
    """A move, and the mover's utility before and after it."""
    return f"{shortened(agent)} {_choice(agent, to)}", _value(before), _value(after)


def _advice(move: Deviation) -> str:
    action = "vote" if move.to == move.agent else f"delegate to {shortened(move.to)}"
    return (
        f"{shortened(move.agent)} should {action}: its utility rises from {_value(move.utility)} "
        f"to {_value(move.new_utility)}."
    )


def _value(number: mpq | mpfr) -> str:
    """A short fraction with its decimal, or the decimal alone."""
    if type(number) is mpfr or number.denominator > 10**6:
        return "~" + decimal_text(number, 6)
    return str(number) if number.denominator == 1 else f"{number} ({decimal_text(number, 4)})"
