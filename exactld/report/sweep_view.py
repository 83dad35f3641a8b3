"""The output of `sweep`."""

from collections.abc import Iterator
from heapq import nlargest
from typing import Any

from exactld.indices.result import Power
from exactld.model.election import Election
from exactld.model.numbers import decimal_text, readable_text
from exactld.questions.sweep import Sweep
from exactld.report import power_view
from exactld.report.view import Block, Table, View, notice_texts, shortened, some_of_the_rows

LEADERS = 5


def view(result: Sweep, top: int | None = None) -> View:
    """The table follows the `top` leaders; JSON and CSV have everyone."""

    def document() -> dict[str, Any]:
        undecided = {"undecided": list(map(str, result.undecided))} if result.undecided else {}
        return {"notices": notice_texts(result), **undecided, "quotas": map(nested, result.quotas)}

    return View(
        lambda: _blocks(result, top or LEADERS, result.decided[0].digits_shown),
        document,
        result.each_row,
    )


def nested(result: Power) -> dict[str, Any]:
    """What `power` prints as JSON, ready to stand inside another document."""
    document = power_view.view(result).document()
    return {**document, "agents": list(document["agents"])}


def leaders(result: Sweep, count: int) -> list[str]:
    """Of those who lead at some quota, the agents with the largest mean share."""
    names = dict.fromkeys(agent.name for at in result.decided for agent in at.strongest(count))

    def total_share(name: str) -> float:
        return sum(float(at[name].share_upper) for at in result.decided)

    return nlargest(count, names, key=total_share)


def quota_text(election: Election) -> str:
    return decimal_text(100 * election.threshold / election.supply, 4) + "%"


def nakamoto_text(result: Power) -> str:
    return "none" if result.nakamoto is None else f"{result.nakamoto:,}"


def _blocks(result: Sweep, top: int, digits: int) -> Iterator[Block]:
    names = leaders(result, top)
    has_ballots = result.election.ballots is not None
    headers = [result.varied, "weight", "Gini", "passes" if has_ballots else "Nakamoto"]
    for name in names:
        header = shortened(name, 12)
        while header in headers:  # a table tells its columns apart by header
            header += "'"
        headers.append(header)
    rows = [
        [
            quota_text(at.election),
            readable_text(at.election.threshold),
            power_view.gini_text(at),
            power_view.passes_text(at) if has_ballots else nakamoto_text(at),
            *(power_view.share_text(at[name], digits) for name in names),
        ]
        for at in result.decided
    ]
    yield result.summary()
    yield Table(headers, rows, words=0, optional=("weight", *headers[:4:-1]))
    legend = "Under each name is its share of power."
    yield some_of_the_rows(legend) if len(names) < len(result.election.names) else legend
