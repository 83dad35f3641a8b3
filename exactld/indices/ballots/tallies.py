"""Distributions of tallies, and the derivatives of a chance that is computed from them.

A *table* maps each tally that a part of the poll can reach to a multiple of its chance. A tally is
one integer, margin * stride + weight towards the quorum, so that tallies simply add.

The chance of passing is linear in each member's chances of voting yes and no, and the member's
index is the difference of those two derivatives. `Tape` records each step, and one pass backwards
then gives all derivatives. `Sizes` takes the same steps only to say what they would cost.
"""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import accumulate
from operator import mul
from typing import NamedTuple

from exactld.model.progress import advance


@dataclass(eq=False)
class Table:
    chances: dict[int, int]
    slopes: dict[int, int] = field(default_factory=dict)  # of the final chance, by tally

    def add_slopes(self, slopes: Sequence[int]) -> None:
        if self.slopes:
            slopes = [new + old for new, old in zip(slopes, self.slopes.values(), strict=True)]
        self.slopes = dict(zip(self.chances, slopes, strict=True))


class Tape:
    """`passing` adds up the chance of passing, in the unit of the tables' chances."""

    def __init__(self, stride: int, quorum: int) -> None:
        self._stride, self._quorum = stride, quorum
        self._steps: list[tuple[Table, Table, Table, bool]] = []
        self.passing = 0

    def single(self, tally: int, chance: int, weight: int = 0, is_cast: bool = True) -> Table:
        return Table({tally: chance})

    def plus(self, first: Table, second: Table) -> Table:
        chances = dict(first.chances)
        for tally, chance in second.chances.items():
            chances[tally] = chances.get(tally, 0) + chance
        return self._recorded(Table(chances), first, second, is_product=False)

    def times(self, first: Table, second: Table) -> Table:
        """The table of two parts that are independent."""
        advance("Counting ballots", len(self._steps))
        short, long = sorted((first.chances, second.chances), key=len)
        chances: dict[int, int] = {}
        for shift, factor in short.items():
            for tally, chance in long.items():
                tally += shift
                chances[tally] = chances.get(tally, 0) + factor * chance
        return self._recorded(Table(chances), first, second, is_product=True)

    def decide(self, first: Table, second: Table) -> None:
        """Add the chance that two parts together pass, without listing their product."""
        slopes = self._enough(first, second)
        self.passing += sum(map(mul, slopes, first.chances.values()))
        first.add_slopes(slopes)
        second.add_slopes(self._enough(second, first))

    def go_back(self) -> None:
        """Give every table its slopes."""
        total = len(self._steps)
        while self._steps:
            advance("Counting each agent's part", total - len(self._steps), total)
            made, first, second, is_product = self._steps.pop()
            for own, other in ((first, second), (second, first)) if made.slopes else ():
                shifts = other.chances if is_product else {0: 1}
                own.add_slopes(_correlated(made.slopes, list(own.chances), shifts))

    def _recorded(self, made: Table, first: Table, second: Table, *, is_product: bool) -> Table:
        self._steps.append((made, first, second, is_product))
        return made

    def _enough(self, own: Table, other: Table) -> list[int]:
        """For each of its own tallies, the chance that the other part brings what is missing."""
        advance("Counting ballots", len(self._steps))
        stride, offers = self._stride, sorted(other.chances, reverse=True)
        if not self._quorum:
            running = [0, *accumulate(map(other.chances.__getitem__, offers))]
            negated = [-offer for offer in offers]
            return [running[bisect_right(negated, tally - 1)] for tally in own.chances]
        # From the lowest margin up, ever more offers suffice. A Fenwick tree sums those of them
        # that also bring enough weight.
        levels = sorted({-(offer % stride) for offer in offers})
        tree, taken, enough = [0] * (len(levels) + 1), 0, {}
        for tally in sorted(own.chances):
            margin, weight = divmod(tally, stride)
            while taken < len(offers) and margin + offers[taken] // stride > 0:
                node, chance = (
                    bisect_right(levels, -(offers[taken] % stride)),
                    other.chances[offers[taken]],
                )
                while node < len(tree):
                    tree[node] += chance
                    node += node & -node
                taken += 1
            node, total = bisect_right(levels, weight - self._quorum), 0
            while node:
                total += tree[node]
                node &= node - 1
            enough[tally] = total
        return [enough[tally] for tally in own.chances]


def _correlated(slopes: dict[int, int], tallies: list[int], shifts: dict[int, int]) -> list[int]:
    if len(tallies) < len(shifts):
        return [
            sum([slopes[t + shift] * factor for shift, factor in shifts.items()]) for t in tallies
        ]
    sums = [0] * len(tallies)
    for shift, factor in shifts.items():
        sums = [total + slopes[t + shift] * factor for total, t in zip(sums, tallies, strict=True)]
    return sums


class Size(NamedTuple):
    """What is known of a table without making it."""

    entries: int
    weight: int
    is_cast: bool  # all of its weight is, in every tally


class TooCostlyError(Exception):
    pass


class Sizes:
    """Counts the operations of a Tape, and gives up past `most`."""

    def __init__(self, spread: int | None, most: float) -> None:
        """`spread` is how many margins a unit of weight adds, or None if there is a quorum."""
        self._spread, self._most = spread, most
        self.operations = self.entries = 0

    def single(self, tally: int, chance: int, weight: int = 0, is_cast: bool = True) -> Size:
        return Size(1, weight, is_cast)

    def plus(self, first: Size, second: Size) -> Size:
        entries, weight = first.entries + second.entries, max(first.weight, second.weight)
        return self._made(entries, weight, first.is_cast and second.is_cast)

    def times(self, first: Size, second: Size) -> Size:
        entries, weight = first.entries * second.entries, first.weight + second.weight
        return self._made(entries, weight, first.is_cast and second.is_cast)

    def decide(self, first: Size, second: Size) -> None:
        self._made((first.entries + second.entries) * (2 if self._spread else 10), 0, True)

    def _made(self, operations: int, weight: int, is_cast: bool) -> Size:
        possible = weight + 1 if is_cast else (weight + 1) * (weight + 2) // 2
        entries = min(operations, possible, (self._spread or possible) * weight + 1)
        self.operations += operations + 10
        self.entries += entries
        if self.operations > self._most:
            raise TooCostlyError
        return Size(entries, weight, is_cast)
