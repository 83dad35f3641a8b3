"""Price any move in a large game with a few pointwise products.

Toss a coin for each agent, and let x^t stand for accruing the weight t. An agent's subtree gives
g = x^weight * (the product of its delegators' f) if the agent is present, and f = (1 + g) / 2 in
all. The forest gives M, the product of its gurus' f. The part of f in which the agent is present
is r = g / (1 + g), so the part of M in which v's whole chain is present is M * Y(v), where Y(v) is
the product of r along that chain.

Let agent i, now under p, move under v, and let L be the lowest agent on both p's chain and v's.
Taking i's subtree away changes one factor of L's g, and nothing else that matters. So the others
hold v's chain with

    M * Y(v) * (1 + (1/f(i) - 1) * Y(p) / Y(L)),    where Y is 1 if there is no such agent.

Times (1 - g(i)) / (1 - x), the coefficient just below the quota is i's chance of being a swing.
For two unit voters and quota 2, M = f^2 with f = (1 + x) / 2. If one joins the other, this is
f^2 * x / (1 + x) / f = x / 2, and its DB is 1/2.

The divisions are cheap because polynomials are held as values (see `residues.py`). Equal subtrees
are of one *kind*, and agents with the same kinds all along their chains have the same *place*.
What is computed for a kind or a place is kept, so a profile that changes little costs little.
"""

from collections import Counter
from collections.abc import Sequence
from functools import cache, lru_cache
from typing import NamedTuple, TypeAlias

from exactld.equilibria.pricing.residues import Points, Values, Weighing
from exactld.model.forest import Forest

_TOP = -1  # the place above every guru
_OUTSIDE = -2  # the place above an agent without a guru, whose subtree is no part of M


class Move(NamedTuple):
    """The mover's kind, and the places of p, L and v. Moves that share work sort together."""

    kind: int
    parent: int
    meeting: int
    target: int


_Kind: TypeAlias = tuple[int, tuple[int, ...]]  # a weight, and the delegators' kinds


class Catalogue:
    """Numbers for the kinds and places seen so far. A kind comes after its delegators' kinds."""

    def __init__(self, weights: Sequence[int]) -> None:
        self.weights = weights
        self.kinds: list[_Kind] = []
        self.places: list[tuple[int, int]] = []  # a kind, and the place above
        self.kind, self.place = cache(self._new_kind), cache(self._new_place)

    def _new_kind(self, kind: _Kind) -> int:
        self.kinds.append(kind)
        return len(self.kinds) - 1

    def _new_place(self, kind: int, above: int) -> int:
        self.places.append((kind, above))
        return len(self.places) - 1


class Layout:
    """One profile, by kinds and places. Agents on a cycle have no kind."""

    def __init__(self, catalogue: Catalogue, profile: Sequence[int]) -> None:
        self.forest = forest = Forest(profile)
        on_cycle = {agent for cycle in forest.cycles() for agent in cycle}
        rooted = (
            Forest([v if v in on_cycle else to for v, to in enumerate(profile)])
            if on_cycle
            else forest
        )
        self.kinds: dict[int, int] = {}
        below: dict[int, list[int]] = {}
        for v in reversed(rooted.order):
            if v not in on_cycle:
                self.kinds[v] = catalogue.kind(
                    (catalogue.weights[v], tuple(sorted(below.get(v, ()))))
                )
                below.setdefault(rooted.parents[v], []).append(self.kinds[v])
        self.gurus = Counter(below.get(-1, ()))
        self._places = {-1: _TOP}
        for v in forest.order:
            self._places[v] = catalogue.place(self.kinds[v], self._places[forest.parents[v]])

    def moves(self, agent: int, targets: Sequence[int]) -> dict[int, Move]:
        """Voting, as -1, and the move to each target that leaves the agent with a guru."""
        places, parents = self._places, self.forest.parents
        parent = places[parents[agent]] if agent in places else _OUTSIDE
        meetings = {v: v for v in (-1, *self.forest.chain(agent))}
        moves = {}
        for target in (-1, *filter(places.__contains__, targets)):
            walk = [target]
            while walk[-1] not in meetings:
                walk.append(parents[walk[-1]])
            meetings.update(dict.fromkeys(walk, meeting := meetings[walk[-1]]))
            if meeting != agent:
                moves[target] = Move(self.kinds[agent], parent, places[meeting], places[target])
        return moves


class Ratios:
    """The values of the formula above, modulo some of the primes."""

    def __init__(self, catalogue: Catalogue, points: Points, quota: int) -> None:
        self._catalogue, self._points = catalogue, points
        self._monomial = lru_cache(64)(points.monomial)
        self._doubled: list[Values] = []  # by kind: 1 + g, which is 2f
        self._absent: list[Values] = []  # by kind: 1 / (1 + g), which is 1 - r
        self._chains: dict[bool, dict[int, Values]] = {i: {_TOP: points.one} for i in (False, True)}
        self._gurus: Counter[int] = Counter()
        self._latest: dict[tuple[int, int, int], Weighing] = {}
        self._latest_kind: dict[int, tuple[Values, Values]] = {}
        # M, times all that turns a sum over the points into swings, but for 1 - g(i).
        over, to_mean = points.inverses(
            [points.minus(points.one, points.monomial(1)), points.one * points.count]
        )
        scale = points.monomial(1 - quota, 1 - len(catalogue.weights))
        self._forest = points.times(points.times(over, to_mean), scale)

    def held(self) -> int:
        """How many sets of values are kept."""
        return 2 * len(self._doubled) + sum(map(len, self._chains.values()))

    def turn_to(self, gurus: Counter[int]) -> None:
        """Let M be that of a forest with so many gurus of each kind."""
        points, known = self._points, len(self._doubled)
        for weight, delegators in self._catalogue.kinds[known:]:
            present = self._monomial(weight, len(delegators))
            for kind, copies in Counter(delegators).items():
                present = self._scaled(present, self._doubled[kind], copies)
            self._doubled.append(points.plus(present, points.one))
        if known < len(self._doubled):
            self._absent += points.inverses(self._doubled[known:])
        for factors, kinds in (
            (self._doubled, gurus - self._gurus),
            (self._absent, self._gurus - gurus),
        ):
            for kind, copies in kinds.items():
                self._forest = self._scaled(self._forest, factors[kind], copies)
        halving = self._monomial(0, gurus.total() - self._gurus.total())
        self._forest, self._gurus = points.times(self._forest, halving), gurus
        self._latest, self._latest_kind = {}, {}

    def swings(self, move: Move) -> list[int]:
        """The mover's swings after the move, as a residue for each prime."""
        if (mover := (move.kind, move.parent, move.meeting)) not in self._latest:
            self._latest = {mover: self._without_target(*mover)}
        return self._latest[mover].total(self._chain(move.target))

    def _without_target(self, kind: int, parent: int, meeting: int) -> Weighing:
        """All of the formula but Y(v)."""
        points = self._points
        if kind not in self._latest_kind:
            self._latest_kind = {kind: self._by_kind(kind)}
        staying, leaving = self._latest_kind[kind]
        if parent == _OUTSIDE:
            return Weighing(staying)
        if meeting != parent:
            leaving = points.times(leaving, self._chain(parent))
            if meeting != _TOP:
                leaving = points.times(leaving, self._chain(meeting, inverted=True))
        return Weighing(points.plus(staying, leaving))

    def _by_kind(self, kind: int) -> tuple[Values, Values]:
        """M * (1 - g(i)), and that times 1/f(i) - 1. Movers of one kind share both."""
        points, one, absent = self._points, self._points.one, self._absent[kind]
        staying = points.times(self._forest, points.minus(one + one, self._doubled[kind]))
        return staying, points.times(staying, points.minus(points.plus(absent, absent), one))

    def _chain(self, place: int, *, inverted: bool = False) -> Values:
        """Y, or 1/Y."""
        known, walk = self._chains[inverted], [place]
        while walk[-1] not in known:
            walk.append(self._catalogue.places[walk[-1]][1])
        for step in reversed(walk[:-1]):
            kind, above = self._catalogue.places[step]
            factor = (
                self._over_present(kind)
                if inverted
                else self._points.minus(self._points.one, self._absent[kind])
            )
            known[step] = factor if above == _TOP else self._points.times(known[above], factor)
        return known[place]

    def _over_present(self, kind: int) -> Values:
        """1/r, which is 1 + 1/g."""
        weight, delegators = self._catalogue.kinds[kind]
        inverse = self._monomial(-weight, -len(delegators))
        for delegator, copies in Counter(delegators).items():
            inverse = self._scaled(inverse, self._absent[delegator], copies)
        return self._points.plus(inverse, self._points.one)

    def _scaled(self, values: Values, factor: Values, exponent: int) -> Values:
        """values * factor^exponent, by squaring."""
        while exponent:
            if exponent & 1:
                values = self._points.times(values, factor)
            if exponent := exponent >> 1:
                factor = self._points.times(factor, factor)
        return values
