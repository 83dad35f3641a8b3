"""The equilibrium whose gurus have the highest total score, by branch and bound.

Each guru's score counts once for every agent in its tree. So a partial seating can do no better
than to give each hub its best candidate, and the lone voters the best of all their candidates.
"""

from collections.abc import Sequence

import numpy as np

from exactld.certificates.seating import Agents
from exactld.equilibria.engines.bulk.batches import Array
from exactld.equilibria.engines.bulk.places import Places
from exactld.equilibria.engines.bulk.seats import SEATED, Rows, Seats
from exactld.model.deadline import Deadline

_MOST_ROWS = 3_000_000  # counted, and not timed, so that a run repeats


class Highest:
    """After `run`, `profile` is the best found above `to_beat`. If `proved`, none is better."""

    def __init__(
        self,
        places: Places,
        agents: Agents,
        weights: Sequence[int],
        scores: Sequence[int],
        to_beat: int,
    ) -> None:
        order = sorted(range(len(scores)), key=lambda agent: -scores[agent])
        self.profile: list[int] | None = None
        self.proved = True
        self._seats = Seats(places, agents, weights, order)
        self._best, self._rows_left = to_beat, _MOST_ROWS
        fits = max(map(abs, scores)) * len(scores) < 2**62
        self._scores = np.array([scores[agent] for agent in order], np.int64 if fits else object)
        self._bits = (1 << np.array(order)).astype(np.uint32)

    def run(self, deadline: Deadline) -> None:
        for rows in self._seats.equilibria(deadline, self._could_beat, gurus_first=True):
            totals = self._bound(rows)
            self._best = totals[best := totals.argmax()]
            self.profile = self._seats.profiles(rows)[best].tolist()

    def _could_beat(self, rows: Rows) -> Array:
        could: Array = self._bound(rows) > self._best
        self._rows_left -= len(could)
        if self._rows_left < 0 and could.any():
            self.proved = False
            could[:] = False
        return could

    def _bound(self, rows: Rows) -> Array:
        """For a full seating, this is its total."""
        places = self._seats.places
        sizes = (places.sizes * places.are_roots)[rows.shapes]
        is_lone = (sizes == 1) & (rows.urgency != SEATED)
        row, place = np.nonzero((sizes > 0) & ~is_lone)
        best = (rows.candidates[row, place][:, None] & self._bits > 0).argmax(axis=1)
        totals = np.zeros(sizes.shape, self._scores.dtype)
        totals[row, place] = self._scores[best] * sizes[row, place]
        offered = np.bitwise_or.reduce(rows.candidates * is_lone, axis=1)[:, None] & self._bits > 0
        taken = offered & (offered.cumsum(axis=1) <= is_lone.sum(axis=1)[:, None])
        bound: Array = totals.sum(axis=1) + taken @ self._scores
        return bound
