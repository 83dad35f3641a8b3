"""One agent's index in words: its value, its chain, and a coalition that it swings or why none."""

from collections.abc import Sequence
from typing import Any

from gmpy2 import mpq

from exactld.indices.result import AgentPower, Power
from exactld.indices.witness import witness
from exactld.model.errors import printable
from exactld.model.numbers import decimal_text, short_text
from exactld.report.forest_layout import MOST_AGENTS

_MOST_NAMED = 40
_NO_SWING = {
    "no guru": "It has no guru: it abstains, or its chain ends in a cycle or an abstainer. "
    "So its weight never counts.",
    "delegates": "It delegates, and this index counts gurus alone.",
    "out of reach": "No coalition wins, not even that of all agents, so nobody is ever needed.",
    "holds nothing": "It holds no weight, of its own or delegated, so joining adds nothing.",
    "distant": "It counts only together with the rest of its chain, and they win without it.",
    "never needed": "Every coalition that wins with it also wins without it.",
}


def explanation(result: Power, position: int, steps: int = 300_000) -> dict[str, Any]:
    """`steps` limits the search for a coalition."""
    election, agent = result.election, result.agents[position]
    found = witness(election, position, gurus_only=result.index == "guru-banzhaf", steps=steps)
    chain = election.forest.chain(position)
    return {
        "id": position,
        "value": _value(agent),
        "chain": _names(result, chain),
        "why": _swing(result, position, found.others)
        if found.reason == "swings"
        else _no_swing(result, agent, found.reason),
        "swings": found.reason == "swings",
        "coalition": _names(result, sorted(found.others)),
        "members": found.others if len(election.names) <= MOST_AGENTS else [],
    }


def _value(agent: AgentPower) -> str:
    if agent.power is not None:
        return str(agent.power)
    least, most = decimal_text(agent.lower, 12, "down"), decimal_text(agent.upper, 12, "up")
    return f"at least {least} and at most {most}"


def _names(result: Power, positions: Sequence[int]) -> list[str]:
    """A long list keeps its start and its end."""
    names = result.election.names
    if len(positions) <= _MOST_NAMED:
        return [printable(names[v]) for v in positions]
    start = [printable(names[v]) for v in positions[: _MOST_NAMED - 2]]
    return [*start, f"({len(positions) - len(start) - 1:,} more)", printable(names[positions[-1]])]


def _swing(result: Power, position: int, others: Sequence[int]) -> str:
    election, agent = result.election, result.agents[position]
    if result.index == "guru-banzhaf":
        with_it = sum((result.agents[v].held for v in others), agent.held)
    else:
        with_it = sum((election.weights[v] for v in others), agent.weight)
    without, quota = mpq(with_it - agent.held), short_text(election.quota, 40)
    need = f"the quota of {quota}"
    if election.min_members:
        need += f" from at least {election.min_members:,} agents"
    if not others:
        return f"It wins alone: its weight of {short_text(with_it, 40)} meets {need}."
    who = "This agent accrues" if len(others) == 1 else f"These {len(others):,} agents accrue"
    return (
        f"{who} {short_text(without, 40)} without it and {short_text(with_it, 40)} with it. "
        f"Only with it do they meet {need}."
    )


def _no_swing(result: Power, agent: AgentPower, reason: str) -> str:
    if reason in _NO_SWING:
        return f"It swings no coalition. {_NO_SWING[reason]}"
    if agent.lower > 0:
        return "Its index is above 0, so it swings some coalition, but a short search found none."
    if not agent.upper and not result.election.support:
        return f"It swings no coalition. {_NO_SWING['never needed']}"
    return "A short search found no coalition that it swings, and did not rule one out."
