"""Where each agent stands in a picture of the delegations: under its delegate, tree by tree."""

from typing import NamedTuple

from exactld.model.forest import Choices, Forest


class Outline(NamedTuple):
    """Who is drawn at the top, and who under each agent, from left to right.

    A root votes, abstains, or is where a cycle was cut open. The rest of that cycle hangs under
    it on the far left, so that the arrow which closes it crosses no agent. `cycles` has the two
    ends of each such arrow.
    """

    roots: list[int]
    delegators: list[list[int]]
    cycles: list[tuple[int, int]]


class Place(NamedTuple):
    agent: int
    column: float
    row: int


class Tree(NamedTuple):
    """A tree's size in columns and rows, and its places, the root first."""

    columns: int
    rows: int
    places: list[Place]


def outline(choices: Choices) -> Outline:
    """Trees come first, then lone voters, then agents without a guru. Large branches lead.

    >>> outline([0, 2, 2, 4, 3])
    Outline(roots=[2, 0, 3], delegators=[[], [], [1], [4], []], cycles=[(3, 4)])
    """
    forest = Forest(choices)
    cycles = forest.cycles()
    on_cycle = {agent for cycle in cycles for agent in cycle}
    opened = forest.opened()
    sizes = opened.held([1] * len(choices))
    delegators: list[list[int]] = [[] for _ in choices]
    for agent in sorted(range(len(choices)), key=lambda v: (v not in on_cycle, -sizes[v])):
        if opened.parents[agent] >= 0:
            delegators[opened.parents[agent]].append(agent)
    roots = [agent for agent, parent in enumerate(opened.parents) if parent < 0]
    roots.sort(key=lambda root: (forest.gurus[root] is None, sizes[root] == 1))
    return Outline(roots, delegators, [(cycle[0], cycle[1]) for cycle in cycles])


def trees(choices: Choices) -> list[Tree]:
    """Each leaf has a column, and each delegate is centred above its delegators.

    >>> trees([2, 2, 2])[0].places[0]
    Place(agent=2, column=0.5, row=0)
    """
    roots, delegators, _ = outline(choices)

    def tree(agent: int, left: int, row: int) -> Tree:
        below: list[Place] = []
        columns = rows = 0
        for delegator in delegators[agent]:
            branch = tree(delegator, left + columns, row + 1)
            below += branch.places
            columns, rows = columns + branch.columns, max(rows, branch.rows)
        columns = max(columns, 1)
        return Tree(columns, rows + 1, [Place(agent, left + (columns - 1) / 2, row), *below])

    return [tree(root, 0, 0) for root in roots]
