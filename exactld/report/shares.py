"""Shares of power as floats, for drawing only."""

from itertools import accumulate
from typing import NamedTuple

from exactld.indices.result import AgentPower, Power


class Lorenz(NamedTuple):
    """The weakest `agents` (a share of all) have from `least` to `most` of the power.

    As many of the lightest agents own `weight`.
    """

    agents: list[float]
    weight: list[float]
    least: list[float]
    most: list[float]


def middle(agent: AgentPower) -> float:
    """The agent's share, or the middle of its interval."""
    return float(agent.share_lower + agent.share_upper) / 2


def lorenz(result: Power, steps: int = 1000) -> Lorenz:
    """The concentration curves of power and of own weight."""
    agents, total = result.agents, result.election.total_weight
    marks = sorted({len(agents) * step // steps for step in range(steps + 1)})

    def curve(values: list[float]) -> list[float]:
        sums = [0, *accumulate(sorted(values))]
        return [sums[mark] for mark in marks]

    least = curve([float(agent.share_lower) for agent in agents])
    most = curve([float(agent.share_upper) for agent in agents])
    # Shares sum to 1, so what the weakest hold is also bounded by what the others hold.
    if most[-1]:
        least, most = (
            [max(low, 1 - most[-1] + high) for low, high in zip(least, most, strict=True)],
            [min(high, 1 - least[-1] + low) for low, high in zip(least, most, strict=True)],
        )
    weight = curve([float(agent.weight / total) for agent in agents])
    return Lorenz([mark / len(agents) for mark in marks], weight, least, most)


def leaders_title(result: Power, leaders: list[AgentPower]) -> str:
    """What to call these agents: a ranking only as far as the intervals bear it out."""
    are_strongest, ahead = result.ranking(leaders)
    if ahead == len(leaders):
        return "The most powerful agents"
    if are_strongest:
        return "The most powerful agents\n(the bounds leave some of their order open)"
    if ahead:
        first = "the first" if ahead == 1 else f"the first {ahead}"
        return f"The highest upper bounds\n(only {first} in a proven rank)"
    return "The highest upper bounds\n(no rank is proven)"
