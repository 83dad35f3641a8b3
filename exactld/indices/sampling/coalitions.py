"""Counting swings in randomly drawn coalitions, for all agents at once."""

from collections.abc import Iterator, Sequence
from functools import cache
from typing import Any, TypeAlias

import numpy as np
from gmpy2 import mpq
from numpy.typing import NDArray

from exactld.indices.exact.counts import each_distinct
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
    if members.chances:
        batches = supported_coalitions(members.chances, samples, seed)
    else:
        batches = coalitions(len(members), samples, seed)
    for absent in batches:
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


def supported_coalitions(chances: Sequence[mpq], samples: int, seed: int) -> Iterator[Cells]:
    """Batches in which each member joins with exactly its chance, true where it is absent.

    It joins if a uniform number is below its chance. That number is drawn a byte at a time, until
    it differs from the chance in base 256.
    """
    stream, count = np.random.PCG64(seed), len(chances)
    batch = max(_BATCH_CELLS // count, 1)

    def random_bytes(cells: int) -> Cells:
        return np.asarray(stream.random_raw(-(-cells // 8)), "<u8").view(np.uint8)[:cells]

    @cache
    def digits(place: int) -> Cells:
        """The first digit of a chance of 1 is 256."""
        unit, base = 256 ** (place + 1), 256 if place else 257
        return np.array(each_distinct(chances, lambda p: int(p * unit // 1) % base), np.int16)

    for start in range(0, samples, batch):
        drawn = random_bytes(count * min(batch, samples - start)).reshape(count, -1)
        absent = drawn > digits(0)[:, None]
        (rows, columns), place = np.nonzero(drawn == digits(0)[:, None]), 1
        while len(rows):
            excess = random_bytes(len(rows)) - digits(place)[rows]
            absent[rows, columns] = excess > 0
            rows, columns, place = rows[excess == 0], columns[excess == 0], place + 1
        yield absent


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
        self._heads = np.array(members.heads, np.min_scalar_type(-sum(members.heads) - 2))
        self._min_members = members.min_members

    def swings(self, absent: Cells) -> Cells:
        """True where the coalition wins with this member and loses without it."""
        opened, closed = (_running(rows, self._counter) for rows in (absent, absent[self._by_end]))
        gaps = opened[1:] - closed[self._ended]  # absentees on the member's chain, itself included
        swings, close = self._score(absent, gaps, *self._leading)
        if self._doubt:
            swings[:, close] = self._score(absent[:, close], gaps[:, close], *self._whole)[0]
        return swings

    def _score(self, absent: Cells, gaps: Cells, weights: Cells, quota: int) -> tuple[Cells, Cells]:
        """The swings, and the coalitions in which a little more or less weight could matter.

        A winner loses what is accrued through a member who leaves, and then falls if either
        condition does. A loser gains those whose only gap is a member who joins, and needs both.
        """
        accrued = gaps == 0
        surplus = _surplus(accrued, weights, quota)
        loses = surplus < 0
        if self._min_members:
            spare_heads = _surplus(accrued, self._heads, self._min_members)
            loses |= spare_heads < 0
        moving = gaps == loses
        able = moving & (absent == loses)
        margins = self._margins(moving, weights, surplus, loses)
        turns = margins >= 0
        if self._min_members:
            by_heads = self._margins(moving, self._heads, spare_heads, loses) >= 0
            turns = np.where(loses, turns & by_heads, turns | by_heads)
        close = abs(surplus) <= self._doubt
        if self._doubt:
            close |= (able & (abs(margins) <= self._doubt)).any(0)
        return able & turns, close

    def _margins(self, moving: Cells, amounts: Cells, surplus: Cells, loses: Cells) -> Cells:
        """What moves with each member, less what it takes to meet a condition or to break it."""
        sums = _running(moving * amounts[:, None], amounts.dtype)
        needed = np.where(loses, np.maximum(-surplus, 0), surplus + 1)
        margins: Cells = sums[self._ends] - sums[:-1] - needed
        return margins


def _surplus(accrued: Cells, amounts: Cells, quota: int) -> Cells:
    surplus: Cells = (accrued * amounts[:, None]).sum(axis=0, dtype=amounts.dtype) - quota
    return surplus


def _running(rows: Cells, kind: np.dtype[Any]) -> Cells:
    """Row k is the sum of the first k rows."""
    sums = np.zeros((len(rows) + 1, rows.shape[1]), kind)
    if rows.shape[1] < 500:
        np.cumsum(rows, axis=0, dtype=kind, out=sums[1:])
    else:  # whole rows at a time use vector instructions, and cumsum does not
        for k, row in enumerate(rows):
            np.add(sums[k], row, out=sums[k + 1])
    return sums
