"""Where each agent stands in a picture of the delegations: under its delegate, tree by tree."""

from typing import NamedTuple

from exactld.model.forest import Choices, Forest

MOST_AGENTS = 150  # past this many, a forest cannot be read
_ROOM_FOR_CYCLE = 0.5  # columns on the left, for the arrow that closes it


class Place(NamedTuple):
    agent: int
    column: float
    row: int


class Tree(NamedTuple):
    """A tree's size in columns and rows, and its places, the root first."""

    columns: float
    rows: int
    places: list[Place]


def trees(choices: Choices) -> list[Tree]:
    """Each leaf has a column, and each delegate is centred above its delegators.

    >>> trees([2, 2, 2])[0].places
    [Place(agent=2, column=0.5, row=0), Place(agent=0, column=0.0, row=1), \
Place(agent=1, column=1.0, row=1)]
    """
    cycles = Forest(choices).cycles()
    on_cycle = {agent for cycle in cycles for agent in cycle}
    forest = _opened(choices, cycles)
    delegators: dict[int, list[int]] = {}
    for agent in sorted(range(len(choices)), key=lambda agent: agent not in on_cycle):
        delegators.setdefault(forest.parents[agent], []).append(agent)
    widths = forest.held([int(agent not in delegators) for agent in range(len(choices))])

    def placed(agent: int, left: float) -> list[Place]:
        places = [Place(agent, left + (widths[agent] - 1) / 2, forest.depths[agent])]
        for delegator in delegators.get(agent, ()):
            places += placed(delegator, left)
            left += widths[delegator]
        return places

    def tree(root: int) -> Tree:
        margin = _ROOM_FOR_CYCLE if root in on_cycle else 0
        places = placed(root, margin)
        return Tree(margin + widths[root], 1 + max(place.row for place in places), places)

    return [tree(root) for root in sorted(delegators[-1])]


def _opened(choices: Choices, cycles: list[list[int]]) -> Forest:
    """Opening each cycle at one agent, and letting abstainers stand as roots, leaves only trees."""
    opened = [agent if to is None else to for agent, to in enumerate(choices)]
    for cycle in cycles:
        opened[cycle[0]] = cycle[0]
    return Forest(opened)
