"""Profiles and coalitions by brute force. Agents are 0, 1, ..., and None is the null agent."""

from collections import Counter
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import combinations
from typing import TypeAlias

from gmpy2 import mpq

from exactld.model.forest import Forest

Choices: TypeAlias = tuple[int | None, ...]
Coalition: TypeAlias = frozenset[int]

forest = cache(Forest)


def subsets(agents: Iterable[int]) -> Iterator[Coalition]:
    agents = list(agents)
    for size in range(len(agents) + 1):
        yield from map(frozenset, combinations(agents, size))


def without(profile: Choices, *excluded: int) -> Iterator[Coalition]:
    """The coalitions of all the other agents."""
    return subsets(agent for agent in range(len(profile)) if agent not in excluded)


def accrued(profile: Choices, coalition: Coalition) -> Coalition:
    """The members whose whole chain, up to a guru, is in the coalition."""
    chains = _chains(profile)
    return frozenset(v for v in coalition if chains[v] and chains[v] <= coalition)


@cache
def _chains(profile: Choices) -> list[Coalition]:
    return [frozenset(forest(profile).chain(agent)) for agent in range(len(profile))]


@cache
def _gains(profile: Choices, agent: int, weights: tuple[mpq, ...]) -> Counter[tuple[mpq, mpq]]:
    def weight(coalition: Coalition) -> mpq:
        return sum((weights[member] for member in accrued(profile, coalition)), mpq(0))

    return Counter((weight(c), weight(c | {agent})) for c in without(profile, agent))


@cache
def swings(profile: Choices, agent: int, weights: tuple[mpq, ...], quota: mpq) -> int:
    """2^(n-1) times DB."""
    gains = _gains(profile, agent, weights)
    return sum(count for (before, after), count in gains.items() if before < quota <= after)


def majorities(count: int) -> range:
    """The paper's quotas. At unit weights a fractional one acts like the next whole one."""
    return range(count // 2 + 1, count + 1)
