"""Which fronts and backs might pass the sieve together, by matrix products.

A place's swings are linear in the polynomial of the other half. So is the test that it keeps more
than some part of them, and one product makes that test for every pair. Of a half's k places that
seem worst off, one must satisfy the agent with the k-th lowest need.

The floats hold integers. No sum of products reaches 2^53, so none is rounded, in any order.
"""

from collections.abc import Iterator, Sequence
from functools import reduce
from operator import or_
from typing import NamedTuple

import numpy as np

from exactld.equilibria.engines.bulk.batches import WIDTH, Array
from exactld.equilibria.engines.bulk.halves import Forests
from exactld.equilibria.engines.bulk.sieve import WHOLE, Sieve
from exactld.equilibria.engines.bulk.swings import Swings
from exactld.equilibria.engines.bulk.weighting import Shapes
from exactld.model.deadline import Deadline

_ROWS, _COLUMNS = 128, 1024  # of one product, which then stays in the cache
_WORST = 6  # places of each half that are kept
_PAIRS_FOR_A_SHAPE = 4000  # a product tests so many in the time that the sieve takes for one


class _Half(NamedTuple):
    """Forests, along the last axis but one. `here` and `voting` start with the worst place."""

    polynomials: Array
    here: Array
    voting: Array

    def only(self, span: slice) -> "_Half":
        return _Half(*(table[..., span, :] for table in self))

    def surplus(self, place: int, need: int) -> Array:
        """Times another half's polynomial, this is above 0 if the place satisfies the need."""
        surplus: Array = WHOLE * self.here[place] - (need - 1) * self.voting[place]
        return surplus


def pairs(fronts: Forests, backs: Forests, sieve: Sieve, deadline: Deadline) -> Iterator[Array]:
    """Forests of a front and a back. All that pass the sieve are among them."""
    front = _half(fronts, _typical(backs, sieve.quota), deadline)
    back = _half(backs, _typical(fronts, sieve.quota), deadline)
    for top in range(0, len(fronts.first), _ROWS):
        deadline.remaining()
        rows = slice(top, top + _ROWS)
        followers = np.searchsorted(backs.first, fronts.last[rows].max(), side="right")
        for left in range(0, followers, _COLUMNS):
            possible = _possible(
                front.only(rows), back.only(slice(left, left + _COLUMNS)), sieve.needs
            )
            row, column = np.divmod(np.flatnonzero(possible), possible.shape[1])
            row, column = row + top, column + left
            if (ordered := backs.first[column] <= fronts.last[row]).any():
                yield np.vstack([fronts.depths[:, row[ordered]], backs.depths[:, column[ordered]]])


def _possible(front: _Half, back: _Half, needs: Sequence[int]) -> Array:
    """By front and back. More places are tested for as long as that saves the sieve time."""
    possible = np.ones((len(front.polynomials), len(back.polynomials)), bool)
    for rank, need in enumerate(needs[:_WORST]):
        if rank < len(front.here):
            tests = (front.surplus(k, need) @ back.polynomials.T > 0 for k in range(rank + 1))
            possible &= reduce(or_, tests)
        if rank < len(back.here):
            tests = (front.polynomials @ back.surplus(k, need).T > 0 for k in range(rank + 1))
            possible &= reduce(or_, tests)
        if np.count_nonzero(possible) * _PAIRS_FOR_A_SHAPE < (rank + 2) * possible.size:
            break
    return possible


def _half(forests: Forests, others: Array, deadline: Deadline) -> _Half:
    """Places are ordered by how they fare beside `others`. That decides only the speed."""
    parts = []
    for start in range(0, len(forests.first), WIDTH):
        deadline.remaining()
        polynomials, here, voting = _tables(forests.depths[:, start : start + WIDTH], len(others))
        kept = (others @ here) / np.maximum(others @ voting, 1e-30)
        worst, each = kept.argsort(axis=0)[:_WORST], np.arange(kept.shape[1])
        parts.append((polynomials.T, here[worst, :, each], voting[worst, :, each]))
    return _Half(*(np.concatenate(t, axis=-2, dtype=float) for t in zip(*parts, strict=True)))


def _typical(forests: Forests, quota: int) -> Array:
    some = forests.depths[:, :: len(forests.first) // 256 + 1]
    mean: Array = _tables(some, quota)[0].mean(axis=1)
    return mean


def _tables(depths: Array, quota: int) -> tuple[Array, Array, Array]:
    return Swings(Shapes(depths, np.ones_like(depths)), quota).beside_others()
