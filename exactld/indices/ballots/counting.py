"""Exact indices of any poll, from the distribution of its tally.

A subtree has a table for each state that its root may inherit. The poll is cut in two parts of
like size, and their product is never listed. A cycle is opened at one member: its last member's
state is guessed and then required. That counts the case in which the whole cycle is silent under
every guess, so it is subtracted for the guesses yes and no.
"""

from collections.abc import Iterator, Mapping
from functools import reduce
from math import lcm, prod
from typing import Any, NamedTuple

from gmpy2 import mpq, mpz

from exactld.indices.answers import Request
from exactld.indices.ballots.poll import NO, SILENT, STATES, YES, Found, Poll
from exactld.indices.ballots.tallies import Sizes, Tape, TooCostlyError
from exactld.indices.cost import LIMIT, UNAFFORDABLE, Cost
from exactld.indices.values import ExactValues

_MOST_MEMBERS = 3000
_OPERATION = 4e-7  # seconds, forwards and backwards, on short numbers


class _Case(NamedTuple):
    """How a tree or an opened cycle starts, and what it must meet."""

    sign: int
    inherited: int
    required: Mapping[int, int]  # members, with their states
    silent: frozenset[int] = frozenset()


_OF_A_TREE = _Case(1, SILENT, {})


def forecast(poll: Poll, request: Request) -> Cost:
    if len(poll) > _MOST_MEMBERS:
        return UNAFFORDABLE
    bits = sum(_chances(poll, v)[0].bit_length() for v in range(len(poll)))
    seconds = _OPERATION * (1 + bits / 1500)
    spread = None if poll.quorum else poll.margins[YES] - poll.margins[NO]
    sizes = Sizes(spread, LIMIT.seconds / seconds)
    try:
        _Walk(poll, sizes).decide()
    except TooCostlyError:
        return UNAFFORDABLE
    return Cost(sizes.operations * seconds, sizes.entries * (250 + bits / 8))


def solve(poll: Poll, request: Request) -> Found:
    walk = _Walk(poll, tape := Tape(_stride(poll), poll.quorum))
    walk.decide()
    tape.go_back()
    units = [_chances(poll, v)[0] for v in range(len(poll))]
    numerators = [mpz(0)] * poll.size
    for agent, unit, ballots in zip(poll.agents, units, walk.ballots, strict=True):
        yes, no = (sum(ballots[state].slopes.values()) for state in (YES, NO))
        numerators[agent] = mpz(unit * (yes - no))
    passes = mpq(tape.passing, prod(units))
    return Found(ExactValues(numerators, mpz(prod(units))), (passes, passes))


def _stride(poll: Poll) -> int:
    return sum(poll.weights) + 1 if poll.quorum else 1


def _chances(poll: Poll, v: int) -> tuple[int, list[int]]:
    """A unit, and in it the member's chances of casting no ballot, yes and no."""
    turnout, support = poll.turnouts[v], poll.supports[v]
    chances = 1 - turnout, turnout * support, turnout * (1 - support)
    unit = lcm(*(int(chance.denominator) for chance in chances))
    return unit, [int(chance * unit) for chance in chances]


class _Walk:
    """Takes the steps on a Tape, or on Sizes. None stands for a table that is empty."""

    def __init__(self, poll: Poll, steps: Any) -> None:
        self._poll, self._steps, self._stride = poll, steps, _stride(poll)
        forest = poll.opened
        self._children: dict[int, list[int]] = {v: [] for v in (-1, *forest.order)}
        for v in forest.order:
            self._children[forest.parents[v]].append(v)
        self._sizes = forest.held([1] * len(poll))
        self._rings = {cycle[0]: cycle for cycle in poll.cycles}
        self._on_a_ring = {v for cycle in poll.cycles for v in cycle}
        self._known: dict[int, list[Any]] = {}
        self.ballots = [
            {state: self._own(v, state, _chances(poll, v)[1][state]) for state in (YES, NO)}
            for v in range(len(poll))
        ]

    def decide(self) -> None:
        roots = self._children[-1]
        if (large := self._too_large(roots)) is None:
            halves = self._halves(roots, 0)
            self._steps.decide(*(self._product(map(self._whole, half)) for half in halves))
            return
        others = self._product(self._whole(root) for root in roots if root != large)
        for case in self._cases(large):
            above: list[Any] = [None] * 3
            above[case.inherited] = self._times(others, self._steps.single(0, case.sign))
            self._descend(large, above, case)

    def _descend(self, v: int | None, above: list[Any], case: _Case) -> None:
        """Move members into `above`, which has a table for each state, until it is half."""
        lower: list[int] = []
        while v is not None:
            any_state = self._sum(above)
            above = [
                self._sum(
                    [
                        self._times(any_state, self._casting(v, state, case)),
                        self._times(above[state], self._following(v, state, case)),
                    ]
                )
                for state in STATES
            ]
            children, outside = self._children[v], len(self._poll) - self._sizes[v] + 1
            if (v := self._too_large(children)) is None:
                upper, lower = self._halves(children, outside)
            else:
                upper = [child for child in children if child != v]
            for child in upper:
                above = list(map(self._times, above, self._subtree(child, case)))
        below = [self._subtree(child, case) for child in lower]
        for state in STATES:
            rest = above[state] and self._product(tables[state] for tables in below)
            if rest:
                self._steps.decide(above[state], rest)

    def _too_large(self, siblings: list[int]) -> int | None:
        return next((v for v in siblings if 2 * self._sizes[v] > len(self._poll)), None)

    def _halves(self, siblings: list[int], start: int) -> tuple[list[int], list[int]]:
        halves: tuple[list[int], list[int]] = [], []
        sizes = [start, 0]
        for v in sorted(siblings, key=self._sizes.__getitem__, reverse=True):
            side = sizes[1] <= sizes[0]
            halves[side].append(v)
            sizes[side] += self._sizes[v]
        return halves

    def _cases(self, root: int) -> Iterator[_Case]:
        if root not in self._rings:
            yield _OF_A_TREE
            return
        ring = self._rings[root]
        for state in STATES:
            yield _Case(1, state, {ring[1]: state})
        for state in (YES, NO):
            yield _Case(-1, state, {}, frozenset(ring))

    def _whole(self, root: int) -> Any:
        """The table of a tree, or of a cycle with its trees."""
        if root not in self._rings:
            return self._subtree(root, _OF_A_TREE)[SILENT]
        return self._sum(
            [
                self._times(self._subtree(root, c)[c.inherited], self._steps.single(0, c.sign))
                for c in self._cases(root)
            ]
        )

    def _subtree(self, root: int, case: _Case) -> list[Any]:
        """A table for each state that the root may inherit."""
        order = [root]
        tables: dict[int, list[Any]] = {}
        for v in order:
            order += [] if v in self._known else self._children[v]
        for v in reversed(order):
            tables[v] = self._known.get(v) or self._joined(
                v, [tables[c] for c in self._children[v]], case
            )
            if v not in self._on_a_ring:  # no case changes it
                self._known[v] = tables[v]
        return tables[root]

    def _joined(self, v: int, children: list[list[Any]], case: _Case) -> list[Any]:
        below = [self._product(tables[state] for tables in children) for state in STATES]
        cast = self._sum([self._times(self._casting(v, s, case), below[s]) for s in STATES])
        return [
            self._sum([cast, self._times(self._following(v, s, case), below[s])]) for s in STATES
        ]

    def _casting(self, v: int, state: int, case: _Case) -> Any:
        is_allowed = v not in case.silent and case.required.get(v, state) == state
        return self.ballots[v].get(state) if is_allowed else None

    def _following(self, v: int, state: int, case: _Case) -> Any:
        if self._poll.turnouts[v] == 1 or case.required.get(v, state) != state:
            return None
        return self._own(v, state, _chances(self._poll, v)[1][SILENT])

    def _own(self, v: int, state: int, chance: int) -> Any:
        poll, weight = self._poll, self._poll.weights[v]
        tally = poll.margins[state] * self._stride + poll.counted[state] * bool(poll.quorum)
        return self._steps.single(tally * weight, chance, weight, state != SILENT)

    def _times(self, first: Any, second: Any) -> Any:
        return first and second and self._steps.times(first, second)

    def _product(self, tables: Iterator[Any]) -> Any:
        return reduce(self._times, tables, self._steps.single(0, 1))

    def _sum(self, tables: list[Any]) -> Any:
        present = list(filter(None, tables))
        return reduce(self._steps.plus, present) if present else None
