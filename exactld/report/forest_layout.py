"""Where each agent stands in a picture of the delegations: under its delegate, tree by tree."""

from typing import NamedTuple

from exactld.model.forest import Choices, Forest

MOST_AGENTS = 150  # past this many, a forest cannot be read


class Place(NamedTuple):
    agent: int
    column: float
    row: int


class Tree(NamedTuple):
    """A tree's size in columns and rows, and its places, the root first."""

    columns: int
    rows: int
    places: list[Place]


def trees(choices: Choices) -> list[Tree]:
    """Each leaf has a column, and each delegate is centred above its delegators.

    >>> trees([2, 2, 2])[0].places
    [Place(agent=2, column=0.5, row=0), Place(agent=0, column=0.0, row=1), \
Place(agent=1, column=1.0, row=1)]
    """
    forest = _opened(choices)
    delegators: dict[int, list[int]] = {}
    for agent, parent in enumerate(forest.parents):
        delegators.setdefault(parent, []).append(agent)
    widths = forest.held([int(agent not in delegators) for agent in range(len(choices))])

    def placed(agent: int, left: int) -> list[Place]:
        places = [Place(agent, left + (widths[agent] - 1) / 2, forest.depths[agent])]
        for delegator in delegators.get(agent, ()):
            places += placed(delegator, left)
            left += widths[delegator]
        return places

    laid_out = {root: placed(root, 0) for root in delegators[-1]}
    return [
        Tree(widths[root], 1 + max(place.row for place in places), places)
        for root, places in laid_out.items()
    ]


def _opened(choices: Choices) -> Forest:
    """Opening each cycle at one agent, and letting abstainers stand as roots, leaves only trees."""
    opened = [agent if to is None else to for agent, to in enumerate(choices)]
    for cycle in Forest(choices).cycles():
        opened[cycle[0]] = cycle[0]
    return Forest(opened)
