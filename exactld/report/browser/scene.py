"""A result as the page shows it. Every figure is text; floats only size and place what is drawn."""

from functools import lru_cache
from itertools import groupby
from operator import attrgetter
from typing import Any

from gmpy2 import mpq

from exactld.indices.result import AgentPower, Power
from exactld.model.election import Election
from exactld.model.errors import printable
from exactld.model.game import Game
from exactld.model.notice import in_flags
from exactld.model.numbers import plain_text, readable_text
from exactld.report import forest_layout
from exactld.report.circle_layout import seats
from exactld.report.power_view import gini_text, passes_text, share_text
from exactld.report.shares import lorenz
from exactld.report.view import interval_text

MOST_LISTED = 100_000  # a longer list would stall a browser
MOST_DRAWN = 500
_MOST_IN_A_RING, _MOST_EDGES = 40, 240
_CURVE_STEPS = 200
_SHORT_DENOMINATOR = 10**5


def scene(result: Power, *, has_network: bool = False) -> dict[str, Any]:
    """The figures, the agents with the strongest first, the forest and the concentration curve."""
    election = result.election
    return {
        "summary": result.summary(),
        "notices": [printable(in_flags(notice)) for notice in result.notices],
        "exact": result.method == "exact",
        "sampled": result.method == "estimate",
        "count": len(election.names),
        "quotaShare": float(election.threshold / election.supply),
        "figures": {
            "Total weight": readable_text(election.total_weight),
            "Quorum" if election.ballots else "Quota": readable_text(election.threshold),
            **concentration(result),
        },
        "agents": _agents(result),
        "outline": _outline(election),
        "curve": lorenz(result, _CURVE_STEPS)._asdict(),
        "game": _game(election, has_network) if isinstance(election, Game) else None,
    }


def concentration(result: Power) -> dict[str, str]:
    gini = gini_text(result).removeprefix("between ").replace(" and ", " to ")
    if result.election.ballots:
        return {"Gini of power": gini, "Chance of passing": passes_text(result)}
    gurus = "too few" if result.nakamoto is None else f"{result.nakamoto:,}"
    return {"Gini of power": gini, "Gurus for the quota": gurus}


def share(agent: AgentPower) -> dict[str, Any]:
    return {
        "share": share_text(agent, 3),
        "low": float(agent.share_lower),
        "high": float(agent.share_upper),
    }


def _agents(result: Power) -> list[dict[str, Any]]:
    listed = result.strongest(MOST_LISTED)
    as_fractions = all(_is_short(agent.power) for agent in listed)
    rows = []
    # A large table has many agents alike, and wording their figures is most of the work.
    for _, alike in groupby(listed, attrgetter("lower", "upper", "share_lower", "share_upper")):
        first, *others = alike
        index = str(first.power) if as_fractions else interval_text(first.lower, first.upper, 4)
        figures = {"index": index, **share(first)}
        rows += [_agent(result.election, agent) | figures for agent in (first, *others)]
    return rows


def _is_short(power: mpq | None) -> bool:
    return power is not None and power.denominator < _SHORT_DENOMINATOR


def _agent(election: Election, agent: AgentPower) -> dict[str, Any]:
    position = election.positions[agent.name]
    choice = election.choices[position]
    counts = agent.guru is not None
    if election.ballots and election.ballots.override:
        counts = choice is not None
    row = {
        "id": position,
        "name": printable(agent.name),
        "choice": choice,
        "role": "lost" if not counts else "guru" if choice == position else "delegator",
        "weight": readable_text(agent.weight),
        "held": readable_text(agent.held),
    }
    if choice not in (None, position):
        row["delegate"] = printable(election.names[choice])
    if (exact := plain_text(agent.weight)) != row["weight"]:
        row["exactWeight"] = exact
    if election.support:
        row["support"] = plain_text(election.support[position])
    return row


def _outline(election: Election) -> dict[str, Any] | None:
    if len(election.names) > MOST_DRAWN:
        return None
    return forest_layout.outline(election.choices)._asdict()


def _game(game: Game, has_network: bool) -> dict[str, Any]:
    has_network = has_network or any(game.neighbors)
    edges = sum(map(len, game.neighbors))
    is_small = has_network and len(game.names) <= _MOST_IN_A_RING and edges <= _MOST_EDGES
    return {
        "alpha": plain_text(game.alpha),
        "accuracies": [plain_text(accuracy) for accuracy in game.accuracies],
        "neighbors": game.neighbors if has_network else None,
        "seats": _seats(game.neighbors) if is_small else None,
    }


_seats = lru_cache(maxsize=1)(seats)  # a move changes no network
