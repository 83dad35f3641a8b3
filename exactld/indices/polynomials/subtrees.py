"""The distinct subtrees of a forest, so that equal ones can share their work."""

from collections import Counter
from typing import Any, NamedTuple

from gmpy2 import mpq

from exactld.indices.reduced import Reduced


class Shape(NamedTuple):
    """A subtree up to renaming. A delegator is heavy if it holds over half of the bulk.

    An agent who never joins is not heavy, and has no heavy delegator.
    """

    weight: int
    size: int
    span: int  # the subtree's weight
    heavy: int | None
    light: tuple[tuple[int, int], ...]  # shapes, each with how often it occurs
    chance: mpq | None  # of its root


class Subtrees:
    """The distinct subtrees of a forest. `of` gives each member's."""

    def __init__(self, members: Reduced) -> None:
        self.members = members
        self.table: list[Shape] = []
        self.of = [0] * len(members)
        known: dict[tuple[Any, ...], int] = {}
        chances = members.chances or [None] * len(members)
        delegators: dict[int, list[int]] = {}
        for v in reversed(range(len(members))):
            key: tuple[Any, ...] = (members.weights[v], chances[v], *sorted(delegators.pop(v, ())))
            if (shape := known.get(key)) is None:
                shape = known[key] = len(self.table)
                self.table.append(self._shape(key[0], key[1], key[2:]))
            self.of[v] = shape
            delegators.setdefault(members.parents[v], []).append(shape)
        self.gurus = tuple(Counter(delegators[-1]).items())

    def _shape(self, weight: int, chance: mpq | None, delegators: tuple[int, ...]) -> Shape:
        size, span, heavy = 1, weight, None
        for shape in delegators:
            size += self.table[shape].size
            span += self.table[shape].span
        light: dict[int, int] = {}
        for shape in delegators:
            below = self.table[shape]
            if 2 * (below.size + below.span) > size + span and 0 not in (chance, below.chance):
                heavy = shape
            else:
                light[shape] = light.get(shape, 0) + 1
        return Shape(weight, size, span, heavy, tuple(light.items()), chance)
