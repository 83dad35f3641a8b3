"""The output of `power`."""

from collections.abc import Iterator
from heapq import nlargest
from typing import Any

from gmpy2 import mpfr, mpq

from exactld.indices.result import AgentPower, Power
from exactld.model.numbers import Rounding, decimal_text, short_text
from exactld.report.view import Table, View, as_text, rows_shown, shortened


def view(result: Power, top: int | None = None) -> View:
    """The table shows the `top` most powerful agents; JSON and CSV have everyone."""

    def records() -> Iterator[dict[str, Any]]:
        for row in result.rows():
            yield row | {"decimal": row["power"]} if "power" in row else row

    def document() -> dict[str, Any]:
        return {
            "index": result.index,
            "method": result.method,
            "algorithm": result.algorithm,
            "quota": str(result.election.quota),
            "total_weight": str(result.election.total_weight),
            "gini_lower": _bound_text(result.gini_lower, "down"),
            "gini_upper": _bound_text(result.gini_upper, "up"),
            "nakamoto": result.nakamoto,
            "notices": list(result.notices),
            "agents": as_text(records()),
        }

    return View(lambda: _blocks(result, top), document, records)


def most_powerful(result: Power, count: int) -> list[AgentPower]:
    """The strongest agents first. Where bounds cannot tell them apart, the heaviest."""
    if result.method == "exact":
        return nlargest(count, result.agents, key=lambda agent: agent.lower)
    return nlargest(count, result.agents, key=lambda agent: (mpfr(agent.upper, 30), agent.held))


def gini_text(result: Power) -> str:
    """The Gini coefficient to three decimals, or its interval where those are not all certain."""
    least, most = float(result.gini_lower), float(result.gini_upper)
    if most - least < 1e-7:
        return f"{(least + most) / 2:.3f}"
    return f"between {int(least * 1000) / 1000:.3f} and {-(-most * 1000 // 1) / 1000:.3f}"


def _blocks(result: Power, top: int | None) -> Iterator[str | Table]:
    count = len(result.agents)
    shown = most_powerful(result, top or rows_shown(count))
    longest = 24 if result.method == "exact" else 14
    total = result.election.total_weight
    columns = {
        "agent": [shortened(agent.name, longest) for agent in shown],
        "guru": [shortened(agent.guru or "(none)", longest) for agent in shown],
        "weight held": [short_text(agent.held, 11) for agent in shown],
    }
    if count > rows_shown(count):
        columns["of all"] = [_percent(agent.held / total) for agent in shown]
    if result.method == "exact":
        if any(fractions := [_fraction(agent.lower) for agent in shown]):
            columns["exact"] = fractions
        columns["decimal"] = [decimal_text(agent.lower, 6) for agent in shown]
        columns["share"] = [_percent(agent.share_lower) for agent in shown]
    else:
        columns["at least"] = [decimal_text(agent.lower, 5, "down") for agent in shown]
        columns["at most"] = [decimal_text(agent.upper, 5, "up") for agent in shown]
        columns["share"] = [share_text(agent, 4) for agent in shown]
    yield result.summary()
    rows = list(zip(*columns.values(), strict=True))
    yield Table(list(columns), rows, words=2, optional=("of all", "guru", "weight held", "exact"))
    if len(shown) < count:
        yield (
            f"The {len(shown):,} most powerful of {count:,} agents. "
            "--top N shows more; --format csv or json has all."
        )
    yield f"Gini coefficient of power: {gini_text(result)}"


def _bound_text(bound: mpq | mpfr, rounding: Rounding) -> str:
    return str(bound) if isinstance(bound, mpq) else decimal_text(bound, 17, rounding)


def _fraction(value: mpq) -> str:
    return str(value) if value.denominator < 10**10 else ""


def _percent(share: mpq | mpfr) -> str:
    return decimal_text(share * 100, 4) + "%"


def share_text(agent: AgentPower, digits: int) -> str:
    """One percentage if all its digits are certain, and else a range rounded outward."""
    least, most = mpq(agent.share_lower) * 100, mpq(agent.share_upper) * 100
    if (least_text := decimal_text(least, digits)) == decimal_text(most, digits):
        return least_text + "%"
    return f"{decimal_text(least, 3, 'down')} to {decimal_text(most, 3, 'up')}%"
