"""Counting swings in uniformly drawn coalitions, for all agents at once."""

from collections.abc import Iterator
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from exactld.indices.reduced import Reduced
from exactld.model.progress import advance

# One row a member, one column a coalition.
Cells: TypeAlias = NDArray[Any]

_BATCH_CELLS = 1 << 18  # stays in the processor's cache
_WORD_BITS = 61


def sampled_swings(members: Reduced, samples: int, seed: int) -> list[int]:
    """In how many of the sampled coalitions each member decides the outcome."""
    if not members:
        return []
    scorer, counts, done = Scorer(members), np.zeros(len(members), np.int64), 0
    for absent in coalitions(len(members), samples, seed):
        advance("Sampling coalitions", done, samples)
        counts += scorer.swings(absent).sum(axis=1, dtype=np.uint32)
        done += absent.shape[1]
    return list(map(int, counts))


def coalitions(count: int, samples: int, seed: int) -> Iterator[Cells]:
    """Batches of fair coins, true where a member is absent."""
    # Raw PCG64 words are the one stream that NumPy promises never to change.
    stream, batch = np.random.PCG64(seed), max(_BATCH_CELLS // count, 1)
    for start in range(0, samples, batch):
        cells = count * min(batch, samples - start)
        words = np.asarray(stream.random_raw(-(-cells // 64)), "<u8")
        yield np.unpackbits(words.view(np.uint8), count=cells).view(bool).reshape(count, -1)


class Scorer:
    """Subtrees are ranges of rows, so running sums replace every walk through the forest.

    Long weights are first tried by their leading bits. A coalition in which the bits left out
    could matter is scored again on the whole integers.
    """

    def __init__(self, members: Reduced) -> None:
        count, total = len(members), sum(members.weights)
        self._ends = np.arange(count) + members.sizes
        self._by_end = np.argsort(self._ends)
        self._ended = np.searchsorted(self._ends[self._by_end], np.arange(count), side="right")
        self._counter = np.min_scalar_type(count)
        shift = max(total.bit_length() - _WORD_BITS, 0)
        word = np.min_scalar_type(-(total >> shift) - 2)
        self._leading = (
            np.array([w >> shift for w in members.weights], word),
            members.quota >> shift,
        )
        self._whole = np.array(members.weights, object), members.quota
        self._doubt = count + 2 if shift else 0

    def swings(self, absent: Cells) -> Cells:
        """True where the coalition wins with this member and loses without it."""
        opened, closed = (_running(rows, self._counter) for rows in (absent, absent[self._by_end]))
        gaps = opened[1:] - closed[self._ended]  # absentees on the member's chain, itself included
        able, margins, surplus = self._margins(absent, gaps, *self._leading)
        swings: Cells = able & (margins >= 0)
        if self._doubt:
            close = (abs(surplus) <= self._doubt) | (able & (abs(margins) <= self._doubt)).any(0)
            able, margins, _ = self._margins(absent[:, close], gaps[:, close], *self._whole)
            swings[:, close] = able & (margins >= 0)
        return swings

    def _margins(
        self, absent: Cells, gaps: Cells, weights: Cells, quota: int
    ) -> tuple[Cells, Cells, Cells]:
        """Who could turn the outcome, by how much it would, and each coalition's surplus.

        A winner loses the weight accrued through a member who leaves. A loser gains the weight
        whose only gap is a member who joins.
        """
        surplus = ((gaps == 0) * weights[:, None]).sum(axis=0, dtype=weights.dtype) - quota
        loses = surplus < 0
        moving = gaps == loses
        sums = _running(moving * weights[:, None], weights.dtype)
        margins = sums[self._ends] - sums[:-1] - np.where(loses, -surplus, surplus + 1)
        return moving & (absent == loses), margins, surplus


def _running(rows: Cells, kind: np.dtype[Any]) -> Cells:
    """Row k is the sum of the first k rows."""
    sums = np.zeros((len(rows) + 1, rows.shape[1]), kind)
    if rows.shape[1] < 500:
        np.cumsum(rows, axis=0, dtype=kind, out=sums[1:])
    else:  # whole rows at a time use vector instructions, and cumsum does not
        for k, row in enumerate(rows):
            np.add(sums[k], row, out=sums[k + 1])
    return sums
