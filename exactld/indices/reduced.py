"""An election cut down to what counting needs."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import gcd
from typing import TypeVar

from exactld.model.election import Election
from exactld.model.forest import Forest

_Value = TypeVar("_Value")


@dataclass(frozen=True, slots=True)
class Reduced:
    """The agents who may matter, numbered in preorder, with the smallest whole weights.

    Member v's subtree is the range from v to v + sizes[v]. A guru's parent is -1.
    """

    agents: list[int]  # positions in the election
    parents: list[int]
    sizes: list[int]
    weights: list[int]
    quota: int

    def __len__(self) -> int:
        return len(self.agents)

    def spread(self, values: Sequence[_Value], count: int, dummy: _Value) -> list[_Value]:
        """Put the members' values back in the order of the election's `count` agents."""
        spread = [dummy] * count
        for agent, value in zip(self.agents, values, strict=True):
            spread[agent] = value
        return spread


def members_of(election: Election, *, gurus_only: bool = False) -> Reduced:
    """Reduce the delegative simple game, or the game in which gurus hold all they received."""
    weights, quota = election.integer_form
    forest = election.forest
    if not gurus_only:
        return reduce(forest, weights, quota)
    gurus = Forest([v if guru == v else None for v, guru in enumerate(forest.gurus)])
    return reduce(gurus, forest.held(weights), quota)


def reduce(forest: Forest, weights: Sequence[int], quota: int) -> Reduced:
    """Drop the evident dummies, which changes nobody's index, and shrink the weights.

    Evident dummies have no guru, or hold no weight, or are distant. If the quota is out of
    reach, that is everybody.
    """
    held = forest.held(weights)
    member = {-1: -1}
    above = {-1: 0}
    agents: list[int] = []
    parents: list[int] = []
    kept: list[int] = []
    for agent in forest.order:
        parent = forest.parents[agent]
        if held[agent] and (distance := above.get(parent, quota)) < quota:
            member[agent] = len(agents)
            above[agent] = distance + weights[agent]
            agents.append(agent)
            parents.append(member[parent])
            kept.append(min(weights[agent], quota))
    if sum(kept) < quota:
        return Reduced([], [], [], [], quota)
    if (unit := gcd(*kept)) > 1:
        kept, quota = [weight // unit for weight in kept], -(-quota // unit)
    sizes = [1] * len(agents)
    for v in range(len(agents) - 1, 0, -1):
        if parents[v] >= 0:
            sizes[parents[v]] += sizes[v]
    return Reduced(agents, parents, sizes, kept, quota)
