"""One agent's index in words: its value, its chain, and a coalition that it swings or why none."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import islice
from typing import Any

from gmpy2 import mpq

from exactld.indices.index import COINS, INDICES
from exactld.indices.result import AgentPower, Power
from exactld.indices.witness import Witness, swings, witness
from exactld.model.election import Election
from exactld.model.errors import InputError, counted, printable
from exactld.model.numbers import decimal_text, plain_text, short_text
from exactld.model.rules import MIN_MEMBERS
from exactld.report.browser.scene import MOST_DRAWN
from exactld.report.power_view import share_text

_MOST_NAMED = 24
_MOST_STEPPED = 40  # agents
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
    if election.ballots:
        found, why = Witness("never needed"), _of_ballots(election, position)
    else:
        found = witness(election, position, gurus_only=_is_of_gurus(result), steps=steps)
        reason = _end(election, chain) if found.reason == "no guru" else found.reason
        why = (
            _swing(result, position, found.others)
            if reason == "swings"
            else _no_swing(agent, reason)
        )
    count = _swing_count(result, agent)
    return {
        "id": position,
        "value": _value(agent),
        "chain": _names(election, chain),
        "why": why,
        "arithmetic": list(_arithmetic(result, agent)),
        "count": min(count, 10**15) if count and len(election.names) <= _MOST_STEPPED else 0,
        "decided": found.reason != "undecided",
        "swings": found.reason == "swings",
        "coalition": _names(election, sorted(found.others)),
        "members": found.others if len(election.names) <= MOST_DRAWN else [],
    }


def nth_coalition(result: Power, position: int, rank: int) -> dict[str, Any]:
    """Another coalition for an explanation, in the order in which `swings` finds them."""
    election = result.election
    election.rule.require_only([MIN_MEMBERS], "listing coalitions")
    every = swings(election, position, gurus_only=_is_of_gurus(result))
    if (others := next(islice(every, rank, None), None)) is None:
        raise InputError("it swings no more coalitions.")
    why = _swing(result, position, others)
    return {"rank": rank, "why": why, "coalition": _names(election, others), "members": others}


def _is_of_gurus(result: Power) -> bool:
    return result.index == "guru-banzhaf"


def _swing_count(result: Power, agent: AgentPower) -> int | None:
    """Where the index is an exact share of all coalitions."""
    election = result.election
    if agent.power is None or election.support or INDICES[result.index].weighing != COINS:
        return None
    return int(agent.power * 2 ** (len(election.names) - 1))


def _arithmetic(result: Power, agent: AgentPower) -> Iterator[str]:
    """How the index comes about, and how it becomes a share."""
    others = len(result.election.names) - 1
    if agent.power is None or agent.share is None:
        return
    power = _short(agent.power)
    if (count := _swing_count(result, agent)) is not None and others < _MOST_STEPPED:
        of_all = f"{count:,} of the {counted(2**others, 'coalition')} of the others"
        yield f"It swings {of_all}, so its power is {power}."
    if agent.share:
        total, share = _short(agent.power / agent.share), share_text(agent, 3)
        quotient = f"{power} \u00f7 {total} = {share}"
        yield f"All agents' power adds up to {total}, so its share is {quotient}."


def _short(value: mpq) -> str:
    return str(value) if value.denominator < 10**5 else f"~{decimal_text(value, 4)}"


def _of_ballots(election: Election, position: int) -> str:
    choice, has_override = (
        election.choices[position],
        election.ballots and election.ballots.override,
    )
    if choice is None:
        return "It abstains, so it never casts a ballot."
    if choice != position and not has_override:
        return "It delegates, and without override only gurus cast ballots."
    return (
        "Its power is the chance that a proposal passes if it votes yes, and fails if it votes no. "
        "Its own turnout plays no part in that."
    )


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
        brought = _is_of_gurus(result) and forest.parents[v] >= 0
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
