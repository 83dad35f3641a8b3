"""The shape of a delegation profile: trees under gurus, and the agents who reach none."""

from collections.abc import Sequence
from typing import TypeAlias, TypeVar

from gmpy2 import mpq

# For each agent: its delegate's position, its own if it votes, None if it abstains.
Choices: TypeAlias = Sequence[int | None]

_Amount = TypeVar("_Amount", int, mpq)


class Forest:
    """Who reaches which guru. `order` lists those who reach one, each tree in preorder.

    >>> forest = Forest([1, 1, 0, 4, 3, None])
    >>> forest.gurus, forest.order, forest.cycles()
    ([1, 1, 1, None, None, None], [1, 0, 2], [[3, 4]])
    """

    __slots__ = ("choices", "depths", "gurus", "order", "parents")

    def __init__(self, choices: Choices) -> None:
        self.choices = choices
        self.gurus: list[int | None] = [None] * len(choices)
        self.parents = [-1] * len(choices)  # -1 for a guru, and for an agent without one
        self.depths = [0] * len(choices)
        self.order: list[int] = []
        delegators: dict[int | None, list[int]] = {}
        roots = []
        for agent, choice in enumerate(choices):
            if choice == agent:
                roots.append(agent)
            else:
                delegators.setdefault(choice, []).append(agent)
        gurus, parents, depths, order = self.gurus, self.parents, self.depths, self.order
        for guru in roots:
            stack = [guru]
            while stack:
                agent = stack.pop()
                order.append(agent)
                gurus[agent] = guru
                if agent in delegators:
                    below, depth = delegators[agent], depths[agent] + 1
                    for delegator in below:
                        parents[delegator], depths[delegator] = agent, depth
                    stack += below

    def held(self, weights: Sequence[_Amount]) -> list[_Amount]:
        """Each agent's own weight plus all that is delegated through it; 0 without a guru."""
        held = [w * 0 if guru is None else w for w, guru in zip(weights, self.gurus, strict=True)]
        parents = self.parents
        for agent in reversed(self.order):
            if (parent := parents[agent]) >= 0:
                held[parent] += held[agent]
        return held

    def chain(self, agent: int) -> list[int]:
        """The agent and everyone up to its guru; empty if it has no guru."""
        if self.gurus[agent] is None:
            return []
        chain = [agent]
        while (agent := self.parents[agent]) >= 0:
            chain.append(agent)
        return chain

    def of_gurus(self) -> "Forest":
        """The forest in which the gurus stand alone, and all others abstain."""
        return Forest([v if guru == v else None for v, guru in enumerate(self.gurus)])

    def opened(self) -> "Forest":
        """The forest in which abstainers vote, as does the first member of each cycle."""
        tops = {cycle[0] for cycle in self.cycles()}
        return Forest([v if to is None or v in tops else to for v, to in enumerate(self.choices)])

    def cycles(self) -> list[list[int]]:
        """Every delegation cycle, in the direction of delegation."""
        cycles = []
        seen = [guru is not None for guru in self.gurus]
        for start in [agent for agent, done in enumerate(seen) if not done]:
            walk = []
            agent: int | None = start
            while agent is not None and not seen[agent]:
                seen[agent] = True
                walk.append(agent)
                agent = self.choices[agent]
            if agent is not None and agent in walk:
                cycles.append(walk[walk.index(agent) :])
        return cycles
