"""Seat the agents in a batch of shapes, with all partial seatings advancing together.

The rules are those of `certificates/seating.py`. A partial seating is a row with each place's
candidates as a bit mask. One step picks an empty place in each row, makes a new row for each of
its candidates, strikes candidates elsewhere, and drops the rows in which places are crowded.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from exactld.certificates.seating import Agents
from exactld.equilibria.engines.bulk.batches import Array, parents_and_roots, twins
from exactld.equilibria.engines.bulk.swings import Swings
from exactld.equilibria.engines.bulk.temptation import Temptation
from exactld.equilibria.engines.bulk.weighting import Shapes
from exactld.model.deadline import Deadline
from exactld.model.votes import Votes

_ROWS = 4096
_NOBODY, _ANYBODY = np.uint32(0), ~np.uint32(0)
_SEATED = 128  # in `urgency`, which is 0 for a hub and 64 for any other empty place


class Rows(NamedTuple):
    shapes: Array
    candidates: Array
    urgency: Array

    def only(self, rows: Array) -> "Rows":
        return Rows(*(column.take(rows, axis=0) for column in self))


class Seats:
    """Tables have the shape as their first index, and then one or two places."""

    def __init__(
        self, agents: Agents, temptation: Temptation, shapes: Shapes, votes: Votes
    ) -> None:
        depths = shapes.depths
        self._count, self._temptation, self._best = len(depths), temptation, agents.best
        self._targets = np.array(agents.targets, np.uint32)
        self._sources = np.array(agents.sources, np.uint32)
        self._places = np.arange(self._count)
        self._bits = (1 << self._places).astype(np.uint32)
        swings = Swings(shapes, votes.quota)
        self._parents, self._roots = (links.T.copy() for links in parents_and_roots(depths))
        self._twins = twins(depths, swings.sizes, shapes.weights).T.copy()
        self._right_weight = shapes.weights.T[:, :, None] == votes.weights
        self._hubs = ((depths == 0) & (swings.sizes > 1)).T
        then = swings.of_every_move().transpose(2, 0, 1)
        now = np.take_along_axis(then, self._parents[:, :, None], axis=2)
        by_mover = [temptation.of(now[:, mover], then[:, mover]) for mover in self._places]
        self._outward = np.stack(by_mover, axis=1)  # [mover, target]
        self._inward = self._outward.transpose(0, 2, 1).copy()
        self._to_vote = self._outward[:, self._places, self._places]
        self._better_kin = ((then > now) & (self._roots[:, :, None] == self._roots[:, None])).sum(2)
        self._better_kin -= then[:, self._places, self._places] > now[:, :, 0]

    def equilibria(self, deadline: Deadline) -> Iterator[Array]:
        """Profiles, as rows."""
        shapes = np.arange(len(self._parents))
        urgency = np.where(self._hubs, 0, 64).astype(np.uint8)
        return self._filled(Rows(shapes, self._start(), urgency), self._count, deadline)

    def _start(self) -> Array:
        """An agent must be willing, and have the weight and the edges that fit its place."""
        delegating = self._parents != self._places
        delegators = ((self._parents[:, :, None] == self._places) & delegating[:, :, None]).sum(1)
        harmless = self._count - 1 - self._better_kin
        fits = self._right_weight & (np.bitwise_count(self._sources) >= delegators[:, :, None])
        fits &= np.bitwise_count(self._targets) <= harmless[:, :, None]
        willing = ~self._temptation.rivals[self._best, self._to_vote]
        candidates: Array = (fits * self._bits).sum(axis=2, dtype=np.uint32) & willing
        return candidates

    def _filled(self, rows: Rows, empty: int, deadline: Deadline) -> Iterator[Array]:
        deadline.remaining()
        rows = rows.only(np.flatnonzero(_roomy(rows.candidates)))
        if not empty:
            yield self._profiles(rows)
            return
        # With the hubs seated first, the rules leave no seating but the equilibria.
        places = (rows.urgency + np.bitwise_count(rows.candidates)).argmin(axis=1)
        chosen = rows.candidates[np.arange(len(places)), places]
        source, agents = np.nonzero(chosen[:, None] & self._bits)
        for start in range(0, len(source), _ROWS):
            some = source[start : start + _ROWS]
            seated = self._seat(rows.only(some), places[some], agents[start : start + _ROWS])
            yield from self._filled(seated, empty - 1, deadline)

    def _seat(self, rows: Rows, place: Array, agent: Array) -> Rows:
        """Change each row in place: seat its agent, and strike what that rules out."""
        shapes, candidates, urgency = rows
        row, here, bit = np.arange(len(place)), place[:, None], self._bits[agent][:, None]
        parents, roots, twin = (
            table.take(shapes, axis=0) for table in (self._parents, self._roots, self._twins)
        )
        candidates[row, place], urgency[row, place] = bit[:, 0], _SEATED
        gurus = candidates.take(roots + self._count * row[:, None])
        guru = np.bitwise_count(gurus[row, place] - 1).astype(np.intp)
        offset = (guru * self._temptation.rivals.shape[1])[:, None]

        def surely(tempting: Array) -> Array:
            """For a root these candidates; else all or none, by its guru's candidates."""
            under_any = (gurus & ~tempting == 0) * _ANYBODY
            return np.where(roots == self._places, tempting, under_any)

        drawing = surely(self._temptation.rivals.take(offset + self._outward[shapes, place]))
        drawn = surely(self._temptation.losers.take(offset + self._inward[shapes, place]))
        targets, sources = self._targets[agent][:, None], self._sources[agent][:, None]
        struck = bit | targets & drawing | sources & drawn
        struck |= (parents == here) * ~sources
        struck[row, parents[row, place]] |= ~targets[:, 0]
        struck |= (roots == here) * self._temptation.rivals.take(offset + self._to_vote[shapes])
        out_of_order = np.where(self._places < here, ~(bit - 1), bit - 1)
        struck |= (twin == twin[row, place][:, None]) * out_of_order
        struck[row, place] = _NOBODY
        candidates &= ~struck
        return rows

    def _profiles(self, rows: Rows) -> Array:
        seats = np.bitwise_count(rows.candidates - 1)
        profiles: Array = np.empty_like(seats)
        choices = np.take_along_axis(seats, self._parents[rows.shapes], axis=1)
        np.put_along_axis(profiles, seats, choices, axis=1)
        return profiles


def _roomy(candidates: Array) -> Array:
    """Hall's condition, for the places with the fewest candidates first."""
    count = candidates.shape[1]
    keys = np.bitwise_count(candidates).astype(np.uint32) << count | candidates
    keys.sort(axis=1)
    between_them = np.ascontiguousarray(keys.T) & np.uint32((1 << count) - 1)
    for place in range(1, count):
        between_them[place] |= between_them[place - 1]
    roomy: Array = (np.bitwise_count(between_them) > np.arange(count)[:, None]).all(axis=0)
    return roomy
