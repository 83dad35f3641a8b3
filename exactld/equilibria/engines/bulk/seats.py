"""Seat the agents in a batch of shapes, with all partial seatings advancing together.

The rules are those of `certificates/seating.py`. A partial seating is a row with each place's
candidates as a bit mask. One step picks an empty place in each row, makes a new row for each of
its candidates, strikes candidates elsewhere, and drops the rows in which places are crowded.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from exactld.certificates.seating import Agents
from exactld.equilibria.engines.bulk.batches import Array
from exactld.equilibria.engines.bulk.places import Places
from exactld.model.deadline import Deadline

_ROWS, _FEW_ROWS = 4096, 256
_NOBODY, _ANYBODY = np.uint32(0), ~np.uint32(0)
SEATED = 128  # in `urgency`, which is 0 for a hub and at most 64 for any other empty place


class Rows(NamedTuple):
    shapes: Array
    candidates: Array
    urgency: Array

    def only(self, rows: Array) -> "Rows":
        return Rows(*(column.take(rows, axis=0) for column in self))


class Seats:
    """Twins take their agents in `order`, which is also the order in which agents are tried."""

    def __init__(
        self,
        places: Places,
        agents: Agents,
        weights: Sequence[int],
        order: Sequence[int] | None = None,
    ) -> None:
        self.places, self._temptation, self._best = places, places.temptation, agents.best
        self._count, self._weights = len(weights), np.array(weights)
        self._targets = np.array(agents.targets, np.uint32)
        self._sources = np.array(agents.sources, np.uint32)
        self._places = np.arange(self._count)
        self._bits = (1 << self._places).astype(np.uint32)
        preferred = self._places if order is None else np.array(order)
        self._before = np.empty_like(self._bits)  # for each agent, those who are tried sooner
        self._before[preferred] = np.cumsum(self._bits[preferred]) - self._bits[preferred]

    def equilibria(
        self,
        deadline: Deadline,
        wanted: Callable[[Rows], Array] | None = None,
        *,
        gurus_first: bool = False,
    ) -> Iterator[Rows]:
        """Full seatings. `wanted` may drop partial ones, in view of what has been found so far."""
        hubs = self.places.are_roots & (self.places.sizes > 1)
        urgency = np.where(hubs, 0, np.where(self.places.are_roots & gurus_first, 32, 64))
        start = Rows(np.arange(len(hubs)), self._start(), urgency.astype(np.uint8))
        return self._filled(start, self._count, deadline, wanted)

    def one_for_each_shape(self, deadline: Deadline) -> Iterator[Rows]:
        is_open = np.ones(len(self.places.roots), bool)
        for rows in self.equilibria(deadline, lambda rows: is_open[rows.shapes]):
            shapes, first = np.unique(rows.shapes, return_index=True)
            is_open[shapes] = False
            yield rows.only(first)

    def profiles(self, rows: Rows) -> Array:
        seats = np.bitwise_count(rows.candidates - 1)
        profiles: Array = np.empty_like(seats)
        choices = np.take_along_axis(seats, self.places.parents[rows.shapes], axis=1)
        np.put_along_axis(profiles, seats, choices, axis=1)
        return profiles

    def _start(self) -> Array:
        """An agent must be willing, and have the weight and the edges that fit its place."""
        places = self.places
        harmless = self._count - 1 - places.better_kin
        fits = places.weights[:, :, None] == self._weights
        fits &= np.bitwise_count(self._sources) >= places.delegators[:, :, None]
        fits &= np.bitwise_count(self._targets) <= harmless[:, :, None]
        willing = ~self._temptation.rivals[self._best, places.to_vote]
        candidates: Array = (fits * self._bits).sum(axis=2, dtype=np.uint32) & willing
        return candidates

    def _filled(
        self, rows: Rows, empty: int, deadline: Deadline, wanted: Callable[[Rows], Array] | None
    ) -> Iterator[Rows]:
        deadline.remaining()
        rows = rows.only(np.flatnonzero(_roomy(rows.candidates)))
        if wanted:
            rows = rows.only(np.flatnonzero(wanted(rows)))
        if not len(rows.shapes):
            return
        if not empty:
            yield rows
            return
        # With the hubs seated first, the rules leave no seating but the equilibria.
        places = (rows.urgency + np.bitwise_count(rows.candidates)).argmin(axis=1)
        chosen = rows.candidates[np.arange(len(places)), places]
        source, agents = np.nonzero(chosen[:, None] & self._bits)
        width = _ROWS
        if wanted:  # a narrow dive first, for what it finds may spare the rest
            earlier_tries = np.bitwise_count(chosen[source] & self._before[agents])
            order, width = earlier_tries.argsort(kind="stable"), max(len(places), _FEW_ROWS)
            source, agents = source[order], agents[order]
        while len(source):
            some = source[:width]
            seated = self._seat(rows.only(some), places[some], agents[:width])
            yield from self._filled(seated, empty - 1, deadline, wanted)
            source, agents, width = source[width:], agents[width:], _ROWS
            if wanted and len(source):
                still = wanted(rows)[source]
                source, agents = source[still], agents[still]

    def _seat(self, rows: Rows, place: Array, agent: Array) -> Rows:
        """Change each row in place: seat its agent, and strike what that rules out."""
        shapes, candidates, urgency = rows
        row, here, bit = np.arange(len(place)), place[:, None], self._bits[agent][:, None]
        parents, roots, twin = (
            table.take(shapes, axis=0)
            for table in (self.places.parents, self.places.roots, self.places.twins)
        )
        candidates[row, place], urgency[row, place] = bit[:, 0], SEATED
        gurus = candidates.take(roots + self._count * row[:, None])
        guru = np.bitwise_count(gurus[row, place] - 1).astype(np.intp)
        offset = (guru * self._temptation.rivals.shape[1])[:, None]

        def surely(tempting: Array) -> Array:
            """For a root these candidates; else all or none, by its guru's candidates."""
            under_any = (gurus & ~tempting == 0) * _ANYBODY
            return np.where(roots == self._places, tempting, under_any)

        drawing = surely(self._temptation.rivals.take(offset + self.places.outward[shapes, place]))
        drawn = surely(self._temptation.losers.take(offset + self.places.inward[shapes, place]))
        targets, sources = self._targets[agent][:, None], self._sources[agent][:, None]
        struck = bit | targets & drawing | sources & drawn
        struck |= (parents == here) * ~sources
        struck[row, parents[row, place]] |= ~targets[:, 0]
        struck |= (roots == here) * self._temptation.rivals.take(
            offset + self.places.to_vote[shapes]
        )
        before = self._before[agent][:, None]
        out_of_order = np.where(self._places < here, ~before, before)
        struck |= (twin == twin[row, place][:, None]) * out_of_order
        struck[row, place] = _NOBODY
        candidates &= ~struck
        return rows


def _roomy(candidates: Array) -> Array:
    """Hall's condition, for the places with the fewest candidates first."""
    count = candidates.shape[1]
    key = np.uint32 if count + count.bit_length() <= 32 else np.uint64
    keys = np.bitwise_count(candidates).astype(key) << count | candidates
    keys.sort(axis=1)
    between_them = keys.T.astype(np.uint32, order="C") & np.uint32((1 << count) - 1)
    for place in range(1, count):
        between_them[place] |= between_them[place - 1]
    roomy: Array = (np.bitwise_count(between_them) > np.arange(count)[:, None]).all(axis=0)
    return roomy
