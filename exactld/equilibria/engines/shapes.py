"""All live equilibria of a game, one forest shape at a time.

Swings depend only on places in the forest, so they are counted once for each shape. What remains
is to seat the agents, by the rules of `certificates/seating.py`. This module decides which place
to fill next, and notes its steps where a certificate is wanted. Otherwise `bulk/` does the same
many times faster, and also for weights that differ.
"""

import json
from collections.abc import Iterator
from dataclasses import replace
from functools import cache, partial
from itertools import chain

from exactld.certificates.seating import Agents, Candidates, Seating, Seats, members
from exactld.equilibria.engines import stranded
from exactld.equilibria.engines.reach import has_equal_weights, shape_count
from exactld.equilibria.engines.spread import Spread, in_turn
from exactld.equilibria.payoffs import Payoffs
from exactld.model.deadline import Deadline
from exactld.model.game import Game, Profile
from exactld.model.progress import advance

_BULK_FROM = 8  # agents; fewer are done before NumPy has loaded


def forests(count: int) -> Iterator[Profile]:
    """One profile of each shape in which all have a guru, by Beyer and Hedetniemi's successor rule.

    >>> list(forests(3))
    [(0, 0, 1), (0, 0, 0), (0, 0, 2), (0, 1, 2)]
    """
    depths = list(range(count))  # in preorder
    while True:
        latest: dict[int, int] = {}
        profile = []
        for place, depth in enumerate(depths):
            profile.append(latest.get(depth - 1, place))
            latest[depth] = place
        yield tuple(profile)
        if not (last := max((place for place, depth in enumerate(depths) if depth), default=0)):
            return
        for place in range(last, count):
            depths[place] = depths[place - last + profile[last]]


class ShapeSearch:
    """With `certify`, `proof` gains a line of shapes.jsonl for each shape."""

    def __init__(
        self, game: Game, deadline: Deadline, spread: Spread = in_turn, *, certify: bool = False
    ) -> None:
        self.game, self.deadline, self.spread, self.certify = game, deadline, spread, certify
        self.extremes_proved = {-1: True, 1: True}
        self.proof: list[str] = []
        self._agents = Agents(game)
        everyone = self._agents.all
        others = tuple(tuple(v for v in everyone if v != u) for u in everyone)
        self._payoffs = Payoffs(replace(game, neighbors=others))

    def equilibria(self) -> Iterator[Profile]:
        count = len(self.game.names)
        if has_equal_weights(self.game) and (self.certify or count < _BULK_FROM):
            return self._one_by_one(count)
        from exactld.equilibria.engines.bulk import search

        return chain(search.equilibria(self.game, self.spread, self.deadline), self._stranded())

    def representatives(self) -> Iterator[Profile]:
        """At least one equilibrium of each shape, and the least and the most accurate."""
        from exactld.equilibria.engines.bulk import search

        found = search.Representatives(self.game, self.spread, self.deadline)
        self.extremes_proved = found.proved
        return chain(found, self._stranded())

    def _stranded(self) -> Iterator[Profile]:
        from exactld.equilibria.engines.bulk import search

        if self.game.alpha:  # else anyone gains by having a guru
            with_gurus = partial(search.equilibria, spread=in_turn, deadline=self.deadline)
            yield from stranded.equilibria(self.game, with_gurus, self.deadline)

    def _one_by_one(self, count: int) -> Iterator[Profile]:
        for tried, shape in enumerate(forests(count)):
            self.deadline.remaining()
            advance("Trying forest shapes", tried, shape_count(count))
            seating = self._seating(shape)
            steps: list[int | list[int]] = []
            if unwanted := self._unwanted(seating):
                reason: dict[str, object] = {"unwanted": unwanted}
            else:
                reason = {"cases": steps}
                yield from self._seat(seating, seating.start(), {}, steps)
            if self.certify:
                self.proof.append(json.dumps({"shape": shape, **reason}, separators=(",", ":")))

    def _seating(self, shape: Profile) -> Seating:
        moves = cache(lambda place: self._payoffs.outcomes(shape, place))
        return Seating(self._agents, shape, cache(lambda place, to: moves(place)[to][0]))

    def _unwanted(self, seating: Seating) -> list[int]:
        """Places that too few agents would take. Most shapes have a single one."""
        willing = []
        for place in seating.places:
            willing.append(seating.willing(place))
            if not willing[-1]:
                return [place]
        return _crowded(willing, list(seating.places))

    def _seat(
        self, seating: Seating, candidates: Candidates, seats: Seats, steps: list[int | list[int]]
    ) -> Iterator[Profile]:
        empty = [place for place in seating.places if place not in seats]
        if not empty:
            yield seating.profile(seats)
            return
        self.deadline.remaining()
        if crowded := _crowded(candidates, empty):
            steps.append(crowded)
            return
        # With the hubs seated first, the rules leave no seating but the equilibria.
        place = seating.hubs[len(seats)] if len(seats) < len(seating.hubs) else empty[0]
        steps.append(place)
        for agent in members(candidates[place]):
            more = seats | {place: agent}
            yield from self._seat(seating, seating.narrowed(candidates, more, place), more, steps)


def _crowded(candidates: Candidates, places: list[int]) -> list[int]:
    """Some places with too few candidates between them, if those with the fewest are such.

    Sorts `places` by their number of candidates.
    """
    places.sort(key=list(map(int.bit_count, candidates)).__getitem__)
    between_them = 0
    for count, place in enumerate(places, 1):
        between_them |= candidates[place]
        if between_them.bit_count() < count:
            return places[:count]
    return []
