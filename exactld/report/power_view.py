"""The output of `power`."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Any

from gmpy2 import mpfr, mpq

from exactld.indices.concentration import TOP
from exactld.indices.result import AgentPower, Power, as_certain_as
from exactld.model.election import Election
from exactld.model.numbers import Rounding, decimal_text, plain_text, readable_text
from exactld.report.view import (
    Block,
    Table,
    View,
    as_text,
    interval_text,
    notice_texts,
    rows_shown,
    shortened,
    some_of_the_rows,
)

_USELESS = 0.9  # the width of an interval for the Gini coefficient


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
            "total_weight": str(result.election.total_weight),
            **rule_document(result.election),
            **_chance_document(result),
            "gini_lower": _bound_text(result.gini_lower, "down"),
            "gini_upper": _bound_text(result.gini_upper, "up"),
            "nakamoto": result.nakamoto,
            "weight_gini": str(result.weight_gini),
            "weight_hhi": str(result.weight_hhi),
            "top_ten_weight": str(result.top_ten_weight),
            "notices": notice_texts(result),
            "agents": as_text(records()),
        }

    return View(lambda: _blocks(result, top, result.digits_shown), document, records)


def rule_document(election: Election) -> dict[str, Any]:
    """The rule in JSON output, with the quota or the quorum as an exact weight."""
    rule = election.rule.document()
    if not election.ballots:
        return {"quota": str(election.quota), **rule}
    return rule | {"approval": str(election.ballots.approval), "quorum": str(election.threshold)}


def _chance_document(result: Power) -> dict[str, Any]:
    document: dict[str, Any] = {}
    if result.passes is not None:
        document["passes"] = str(result.passes)
    elif result.election.ballots:
        document["passes_lower"] = decimal_text(result.passes_lower, 17, "down")
        document["passes_upper"] = decimal_text(result.passes_upper, 17, "up")
    if guarantee := result.guarantee:
        document |= guarantee._asdict() | {"confidence": plain_text(guarantee.confidence)}
    return document


def passes_text(result: Power) -> str:
    return interval_text(result.passes_lower, result.passes_upper, 3 if result.guarantee else 4)


def gini_text(result: Power) -> str:
    return _three_decimals(result.gini_lower, result.gini_upper)


def overview_cells(result: Power) -> dict[str, str]:
    """The result as one row among those of other groups."""
    (leader,) = result.strongest(1)
    is_proved = result.ranking([leader]).are_strongest
    return {
        "leader": shortened(leader.name, 14) + ("" if is_proved else " (?)"),
        "agents": f"{len(result.election.names):,}",
        "holds": _percent(leader.held / result.election.total_weight),
        "power": interval_text(leader.lower, leader.upper, 3),
        "share": share_text(leader, 3),
        "Gini": gini_text(result).removeprefix("between ").replace("and", "to"),
        "of weight": f"{float(result.weight_gini):.3f}",
        "Nakamoto": f"{result.nakamoto:,}" if result.nakamoto else "none",
    }


OVERVIEW_WORDS = 1
# For the plot: each panel's label, its scale, and its series by their keys in `overview`.
OVERVIEW_PANELS = (
    ("the leader's share (%)", 100, {"of power": "share", "of weight": "held"}),
    ("Gini coefficient", 1, {"of power": "gini", "of weight": "weight_gini"}),
    ("Nakamoto\ncoefficient", 1, {"": "nakamoto"}),
)
OVERVIEW_KEY = (
    "The leader is the most powerful agent, with the weight that it holds, its power and its share "
    "of all power. (?) marks one whose interval overlaps another's. Gini is of power, and then of "
    "weight."
)


def _three_decimals(lower: mpq | mpfr, upper: mpq | mpfr) -> str:
    """One number, or an interval where those decimals are not all certain."""
    least, most = float(lower), float(upper)
    if f"{least:.3f}" == f"{most:.3f}":
        return f"{least:.3f}"
    return f"between {int(least * 1000) / 1000:.3f} and {-(-most * 1000 // 1) / 1000:.3f}"


def _concentration(result: Power) -> Iterator[str]:
    """Each measure of power beside the same measure of the agents' own weights."""
    of_power = result.concentration()
    weight_gini = f"{float(result.weight_gini):.3f}"
    is_open = result.gini_upper - result.gini_lower > _USELESS
    gini = "left open by these intervals" if is_open else gini_text(result)
    yield f"Gini coefficient of power: {gini}; of weight: {weight_gini}"
    yield (
        f"Herfindahl index (HHI) of power: {interval_text(*of_power['hhi'], 3)}; "
        f"of weight: {decimal_text(result.weight_hhi, 3)}"
    )
    if len(result.election.names) > TOP:
        least, most = (100 * mpq(end) for end in of_power["top_ten"])
        yield (
            f"Top ten's share of power: {interval_text(least, most, 3)}%; "
            f"of weight: {decimal_text(100 * result.top_ten_weight, 3)}%"
        )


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
    if result.election.ballots:
        yield f"Chance that a proposal passes: {passes_text(result)}"
    yield from _concentration(result)
    if count > rows_shown(count):
        yield f"Nakamoto coefficient: {_nakamoto_text(result)}"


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
        yield as_certain_as("Where intervals overlap, the order of the rows is not proved.", result)


def _nakamoto_text(result: Power) -> str:
    has_quorum = result.election.ballots is not None
    if result.nakamoto is None:
        return f"none, as all gurus together miss the {'quorum' if has_quorum else 'quota'}"
    deed = "pass a proposal against all others" if has_quorum else "hold the quota"
    return f"{result.nakamoto:,}, the fewest gurus who {deed}"


def _bound_text(bound: mpq | mpfr, rounding: Rounding) -> str:
    return str(bound) if isinstance(bound, mpq) else decimal_text(bound, 17, rounding)


def _fraction(value: mpq) -> str:
    return str(value) if value.denominator < 10**10 else ""


def _percent(share: mpq | mpfr) -> str:
    return decimal_text(share * 100, 4) + "%"


def share_text(agent: AgentPower, digits: int) -> str:
    """One percentage if all its digits are certain, and else a range rounded outward."""
    least, most = mpq(agent.share_lower) * 100, mpq(agent.share_upper) * 100
    if (least_text := decimal_text(least, max(digits, 3))) == decimal_text(most, max(digits, 3)):
        return least_text + "%"
    shown = digits if most - least < most / 10**digits * 10 else 3
    return f"{decimal_text(least, shown, 'down')} to {decimal_text(most, shown, 'up')}%"
