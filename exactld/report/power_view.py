"""The output of `power`."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Any

from gmpy2 import mpfr, mpq

from exactld.indices.result import AgentPower, Power
from exactld.model.numbers import Rounding, decimal_text, readable_text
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


def view(result: Power, top: int | None = None) -> View:
    """The table shows the `top` most powerful agents; JSON and CSV have everyone."""

    def records() -> Iterator[dict[str, Any]]:
        for row in result.each_row():
            yield row | {"decimal": row["power"]} if "power" in row else row

    def document() -> dict[str, Any]:
        return {
            "index": result.index,
            "method": result.method,
            "algorithm": result.algorithm,
            "quota": str(result.election.quota),
            "total_weight": str(result.election.total_weight),
            **result.election.rule.document(),
            "gini_lower": _bound_text(result.gini_lower, "down"),
            "gini_upper": _bound_text(result.gini_upper, "up"),
            "nakamoto": result.nakamoto,
            "notices": notice_texts(result),
            "agents": as_text(records()),
        }

    return View(lambda: _blocks(result, top, result.digits_shown), document, records)


def gini_text(result: Power) -> str:
    """The Gini coefficient to three decimals, or its interval where those are not all certain."""
    least, most = float(result.gini_lower), float(result.gini_upper)
    if result.method == "exact" or f"{least:.3f}" == f"{most:.3f}":
        return f"{least:.3f}"
    return f"between {int(least * 1000) / 1000:.3f} and {-(-most * 1000 // 1) / 1000:.3f}"


def _blocks(result: Power, top: int | None, digits: int) -> Iterator[Block]:
    count = len(result.election.names)
    shown = result.strongest(rows_shown(count, top))
    longest = 24 if result.method == "exact" else 14
    total = result.election.total_weight
    columns = {
        "agent": [shortened(agent.name, longest) for agent in shown],
        "guru": [shortened(agent.guru or "(none)", longest) for agent in shown],
        "weight held": [readable_text(agent.held) for agent in shown],
    }
    if count > rows_shown(count):
        columns["of all"] = [_percent(agent.held / total) for agent in shown]
    if result.method == "exact":
        if any(fractions := [_fraction(agent.lower) for agent in shown]):
            columns["fraction"] = fractions
        columns["power"] = [decimal_text(agent.lower, 6) for agent in shown]
        columns["share"] = [_percent(agent.share_lower) for agent in shown]
    else:
        columns["power from"] = [decimal_text(agent.lower, digits + 1, "down") for agent in shown]
        columns["to"] = [decimal_text(agent.upper, digits + 1, "up") for agent in shown]
        columns["share"] = [share_text(agent, digits) for agent in shown]
    yield result.summary()
    rows = list(zip(*columns.values(), strict=True))
    yield Table(
        list(columns), rows, words=2, optional=("of all", "guru", "weight held", "fraction")
    )
    yield from _ranking(result, shown)
    yield f"Gini coefficient of power: {gini_text(result)}"
    if count > rows_shown(count):
        yield f"Nakamoto coefficient: {_nakamoto_text(result.nakamoto)}"


def _ranking(result: Power, shown: list[AgentPower]) -> Iterator[str]:
    """Say what the rows are, and claim no more order than the intervals prove."""
    count = len(result.election.names)
    proved = result.ranking(shown).are_strongest
    if len(shown) < count:
        if len(shown) == 1:
            rows = "most powerful" if proved else "highest upper bound"
        else:
            rows = f"{len(shown):,} {'most powerful' if proved else 'highest upper bounds'}"
        yield some_of_the_rows(f"The {rows} of {count:,} agents.")
    if any(above.lower < below.upper for above, below in pairwise(shown)):
        yield "Where intervals overlap, the order of the rows is not proved."


def _nakamoto_text(gurus: int | None) -> str:
    if gurus is None:
        return "none, as all gurus together miss the quota"
    return f"{gurus:,}, the fewest gurus who hold the quota"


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
    shown = digits if most - least < most / 10**digits * 10 else 3
    return f"{decimal_text(least, shown, 'down')} to {decimal_text(most, shown, 'up')}%"
