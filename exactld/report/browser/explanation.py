"""One agent's index in words: its value, its chain, and a coalition that it swings or why none."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from gmpy2 import mpq

from exactld.indices.result import AgentPower, Power
from exactld.indices.witness import witness
from exactld.model.election import Election
from exactld.model.errors import counted, printable
from exactld.model.numbers import decimal_text, plain_text, short_text
from exactld.report.browser.scene import MOST_DRAWN

_MOST_NAMED = 24
_MOST_DIGITS = 50
_NO_SWING = {
    "abstains": "It abstains, so its weight never counts.",
    "behind an abstainer": "Its chain ends in an abstainer, so its weight reaches no guru.",
    "circles": "Its chain runs into a cycle, so its weight reaches no guru.",
    "delegates": "It delegates, and this index counts gurus alone.",
    "cut off": "It counts only together with its chain, and one of those has support 0.",
    "out of reach": "No coalition wins, not even that of all agents, so nobody is ever needed.",
    "holds nothing": "It holds no weight, of its own or delegated, so joining adds nothing.",
    "distant": "It counts only together with the rest of its chain, and they win without it.",
    "never needed": "Every coalition that can form and wins with it also wins without it.",
}


def explanation(result: Power, position: int, steps: int = 300_000) -> dict[str, Any]:
    """`steps` limits the search for a coalition."""
    election = result.election
    agent, chain = result[election.names[position]], _chain(election, position)
    found = witness(election, position, gurus_only=result.index == "guru-banzhaf", steps=steps)
    if found.reason == "swings":
        why = _swing(result, position, found.others)
    else:
        why = _no_swing(agent, _end(election, chain) if found.reason == "no guru" else found.reason)
    return {
        "id": position,
        "value": _value(agent),
        "chain": _names(election, chain),
        "why": why,
        "decided": found.reason != "undecided",
        "swings": found.reason == "swings",
        "coalition": _names(election, sorted(found.others)),
        "members": found.others if len(election.names) <= MOST_DRAWN else [],
    }


def _value(agent: AgentPower) -> str:
    if agent.power is not None:
        return str(agent.power)
    least, most = decimal_text(agent.lower, 12, "down"), decimal_text(agent.upper, 12, "up")
    return f"{least} to {most}"


def _chain(election: Election, agent: int) -> list[int]:
    """The way to the agent's guru, to an abstainer, or once round a cycle."""
    chain, seen = [agent], set[int]()
    while agent not in seen and (to := election.choices[agent]) is not None and to != agent:
        seen.add(agent)
        chain.append(agent := to)
    return chain


def _end(election: Election, chain: Sequence[int]) -> str:
    """How a chain ends that reaches no guru."""
    if election.choices[chain[-1]] is not None:
        return "circles"
    return "abstains" if len(chain) == 1 else "behind an abstainer"


def _names(election: Election, positions: Sequence[int]) -> list[str]:
    """A long list keeps its start and its end."""
    names = election.names
    if len(positions) <= _MOST_NAMED:
        return [printable(names[v]) for v in positions]
    start = [printable(names[v]) for v in positions[: _MOST_NAMED - 2]]
    return [*start, f"({len(positions) - len(start) - 1:,} more)", printable(names[positions[-1]])]


def _swing(result: Power, position: int, others: Sequence[int]) -> str:
    election, forest = result.election, result.election.forest
    need = f"Winning takes {_tally_text(election.quota, election.min_members)}."
    with_it = _accrued(result, {position, *others})
    if not others:
        return f"It wins alone, as it accrues {with_it}. {need}"
    who = "This agent accrues" if len(others) == 1 else f"These {len(others):,} agents accrue"
    text = f"{who} {_accrued(result, set(others))} without it and {with_it} with it. {need}"
    if any(forest.parents[v] == position for v in others):
        text += " Those who delegate through it count only when it joins."
    return text


def _accrued(result: Power, coalition: set[int]) -> str:
    """The weight that a coalition accrues and, where that matters, from how many agents."""
    election, forest = result.election, result.election.forest
    accrued = {-1}
    for v in forest.order:
        brought = result.index == "guru-banzhaf" and forest.parents[v] >= 0
        if forest.parents[v] in accrued and (brought or v in coalition):
            accrued.add(v)
    accrued.remove(-1)
    weight = sum((election.weights[v] for v in accrued), mpq(0))
    return _tally_text(weight, len(accrued) if election.min_members else None)


def _tally_text(weight: mpq, members: int | None) -> str:
    """Not rounded if it can be helped, as a swing may turn on the last digit."""
    text = plain_text(weight)
    if len(text) > _MOST_DIGITS:
        text = short_text(weight)
    elif "/" not in text:
        text = f"{Decimal(text):,f}"
    return f"{text} from {counted(members, 'member')}" if members else text


def _no_swing(agent: AgentPower, reason: str) -> str:
    if reason in _NO_SWING:
        return f"It swings no coalition. {_NO_SWING[reason]}"
    if agent.lower > 0:
        return "Its power is above 0, so it swings some coalition, but a short search found none."
    if not agent.upper:
        return f"It swings no coalition. {_NO_SWING['never needed']}"
    return "A short search found no coalition that it swings, and did not rule one out."
