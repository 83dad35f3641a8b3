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
        for guru in roots:
            stack = [guru]
            while stack:
                agent = stack.pop()
                self.order.append(agent)
                self.gurus[agent] = guru
                for delegator in delegators.get(agent, ()):
                    self.parents[delegator] = agent
                    self.depths[delegator] = self.depths[agent] + 1
                    stack.append(delegator)

    def held(self, weights: Sequence[_Amount]) -> list[_Amount]:
        """Each agent's own weight plus all that is delegated through it; 0 without a guru."""
        held = [w * 0 if guru is None else w for w, guru in zip(weights, self.gurus, strict=True)]
        for agent in reversed(self.order):
            if (parent := self.parents[agent]) >= 0:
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

    def cycles(self) -> list[list[int]]:
        """Every delegation cycle, in the direction of delegation."""
        cycles = []
        seen = set(self.order)
        for start in range(len(self.choices)):
            walk = []
            agent: int | None = start
            while agent is not None and agent not in seen:
                seen.add(agent)
                walk.append(agent)
                agent = self.choices[agent]
            if agent is not None and agent in walk:
                cycles.append(walk[walk.index(agent) :])
        return cycles
