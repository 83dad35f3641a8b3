"""The distinct subtrees of a forest, so that equal ones can share their work."""

from collections import Counter
from typing import NamedTuple

from exactld.indices.reduced import Reduced


class Shape(NamedTuple):
    """A subtree up to renaming. A delegator is heavy if it holds over half of the bulk."""

    weight: int
    size: int
    span: int  # the subtree's weight
    heavy: int | None
    light: tuple[tuple[int, int], ...]  # shapes, each with how often it occurs


class Subtrees:
    """The distinct subtrees of a forest. `of` gives each member's."""

    def __init__(self, members: Reduced) -> None:
        self.members = members
        self.table: list[Shape] = []
        self.of = [0] * len(members)
        known: dict[tuple[int, ...], int] = {}
        delegators: dict[int, list[int]] = {}
        for v in reversed(range(len(members))):
            key = (members.weights[v], *sorted(delegators.pop(v, ())))
            if (shape := known.get(key)) is None:
                shape = known[key] = len(self.table)
                self.table.append(self._shape(key[0], key[1:]))
            self.of[v] = shape
            delegators.setdefault(members.parents[v], []).append(shape)
        self.gurus = tuple(Counter(delegators[-1]).items())

    def _shape(self, weight: int, delegators: tuple[int, ...]) -> Shape:
        size, span, heavy = 1, weight, None
        for shape in delegators:
            size += self.table[shape].size
            span += self.table[shape].span
        light: dict[int, int] = {}
        for shape in delegators:
            if 2 * (self.table[shape].size + self.table[shape].span) > size + span:
                heavy = shape
            else:
                light[shape] = light.get(shape, 0) + 1
        return Shape(weight, size, span, heavy, tuple(light.items()))
