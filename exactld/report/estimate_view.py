"""The output of `estimate`."""

from collections.abc import Iterator
from typing import Any

from exactld.indices.sampling.estimate import AgentEstimate, Estimate
from exactld.model.numbers import decimal_text, plain_text
from exactld.report.view import (
    Block,
    Table,
    View,
    as_text,
    notice_texts,
    rows_shown,
    shortened,
    some_of_the_rows,
)


def view(result: Estimate, top: int | None = None) -> View:
    guarantee = {
        "samples": result.samples,
        "epsilon": decimal_text(result.epsilon, 12),
        "delta": plain_text(result.delta),
        "per_agent": result.per_agent,
    }

    def document() -> dict[str, Any]:
        return {
            **guarantee,
            "seed": result.seed,
            **({"covered": result.covered} if result.checked else {}),
            "notices": notice_texts(result),
            "agents": as_text(result.rows()),
        }

    def records() -> Iterator[dict[str, Any]]:
        """Each row has the guarantee, so that CSV too can be handed in to `--against`."""
        return (row | guarantee for row in result.rows())

    return View(lambda: _blocks(result, top), document, records)


def leading(result: Estimate, count: int) -> list[AgentEstimate]:
    """The highest estimates. Any miss comes first, so that it is not among the rows left out."""
    return sorted(result.agents, key=lambda agent: (agent.covered is True, -agent.estimate))[:count]


def _blocks(result: Estimate, top: int | None) -> Iterator[Block]:
    count = len(result.agents)
    shown = leading(result, rows_shown(count, top))
    headers = ["agent", "estimate", "from", "to", *["power", "covered"] * result.checked]
    yield result.summary()
    yield Table(headers, [_cells(a)[: len(headers)] for a in shown], 1, ["from", "to"])
    if len(shown) < count:
        yield some_of_the_rows(f"{len(shown):,} of {count:,} agents are shown.")


def _cells(agent: AgentEstimate) -> list[str]:
    least, most = agent.exact_lower, agent.exact_upper
    true = f"{decimal_text(least, 4, 'down')} to {decimal_text(most, 4, 'up')}"
    return [
        shortened(agent.name),
        decimal_text(agent.estimate, 4),
        decimal_text(agent.lower, 4, "down"),
        decimal_text(agent.upper, 4, "up"),
        true if agent.exact is None else decimal_text(agent.exact, 4),
        {True: "yes", False: "NO", None: "undecided"}[agent.covered],
    ]
