"""Agents who can stand in for each other, where a change may go to anyone."""

from collections.abc import Hashable, Iterable, Mapping

from exactld.model.forest import Choices, Forest
from exactld.questions.bribery.problem import Problem


class Symmetry:
    """Numbers each subtree up to renaming, so that equal ones get one number.

    No symmetry `exists` on a network, or where all weights differ.
    """

    def __init__(self, problem: Problem) -> None:
        election = problem.election
        self._kinds: list[Hashable] = list(problem.weights)
        if election.support:
            self._kinds = list(zip(problem.weights, election.support, strict=True))
        self._kinds[problem.agent] = "the agent"
        self.exists = problem.neighbors is None and len(set(self._kinds)) < len(self._kinds)
        self._numbers: dict[Hashable, int] = {}

    def form(self, choices: Choices, marks: Mapping[int, Hashable]) -> tuple[int, ...]:
        """The same for two marked profiles only if one is the other with agents renamed."""
        forest, shapes = self._shapes(choices, marks)
        return tuple(sorted(shapes[v] for v, parent in enumerate(forest.parents) if parent < 0))

    def unlike(
        self, agents: Iterable[int], choices: Choices, marks: Mapping[int, Hashable]
    ) -> list[int]:
        """The first of each set of these agents that a renaming of the profile can exchange."""
        if not self.exists:
            return list(agents)
        forest, shapes = self._shapes(choices, marks)
        places = {-1: -1}
        numbers: dict[tuple[int, int], int] = {}
        for v in forest.order:
            places[v] = numbers.setdefault((places[forest.parents[v]], shapes[v]), len(numbers))
        first: dict[int, int] = {}
        for v in agents:
            first.setdefault(places[v], v)
        return list(first.values())

    def _shapes(self, choices: Choices, marks: Mapping[int, Hashable]) -> tuple[Forest, list[int]]:
        """An abstainer is a root of its own kind. A member of a cycle is one that has no like."""
        roles: dict[int, Hashable] = {v: "abstains" for v, to in enumerate(choices) if to is None}
        forest = Forest([v if to is None else to for v, to in enumerate(choices)])
        if len(forest.order) < len(choices):
            roles |= {v: (v, choices[v]) for cycle in forest.cycles() for v in cycle}
            forest = Forest([v if v in roles else to for v, to in enumerate(choices)])
        shapes = [0] * len(choices)
        delegators: dict[int, list[int]] = {}
        for v in reversed(forest.order):
            key = (self._kinds[v], roles.get(v), marks.get(v), *sorted(delegators.pop(v, ())))
            shapes[v] = self._numbers.setdefault(key, len(self._numbers))
            delegators.setdefault(forest.parents[v], []).append(shapes[v])
        return forest, shapes
