"""The output of `verify`."""

from collections.abc import Iterator
from typing import Any

from exactld.equilibria.verify import Verification
from exactld.report.game_words import action_text, choice_text, game_text, value_text
from exactld.report.view import (
    Block,
    Table,
    View,
    as_text,
    first_rows,
    notice_texts,
    shortened,
    some_of_the_rows,
)


def view(result: Verification, top: int | None = None) -> View:
    def document() -> dict[str, Any]:
        return {
            "equilibrium": result.equilibrium,
            "dead": result.dead,
            "deviations": list(as_text(move._asdict() for move in result.deviations)),
            "notices": notice_texts(result),
            "agents": as_text(agent._asdict() for agent in result.agents),
        }

    return View(lambda: _blocks(result, top), document, result.rows)


def _blocks(result: Verification, top: int | None) -> Iterator[Block]:
    rows = [
        (
            shortened(agent.name),
            choice_text(agent.name, agent.choice),
            shortened(agent.guru or "(none)"),
            value_text(agent.power),
            value_text(agent.utility),
        )
        for agent in result.agents
    ]
    table = Table(["agent", "choice", "guru", "power", "utility"], rows, 3, ["guru", "power"])
    yield result.summary()
    yield game_text(result.game)
    yield from first_rows(table, top, "agents")
    for move in result.deviations[:top]:
        yield (
            f"{shortened(move.agent)} would gain by {action_text(move)}: its utility rises from "
            f"{value_text(move.utility)} to {value_text(move.new_utility)}."
        )
    if top and top < len(result.deviations):
        yield some_of_the_rows(f"The first {top:,} of {len(result.deviations):,} gainful moves.")
