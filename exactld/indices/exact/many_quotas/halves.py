"""Meeting in the middle at many quotas: each half is listed and sorted only once.

For each quota the first half is searched in the second, and the positions found tell both sides
whom they win with. Long weights are searched by their leading 62 bits, and compared in full only
where those leave it open.
"""

from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np
from gmpy2 import mpz
from numpy.typing import NDArray

from exactld.indices.exact.meet_in_the_middle import Halves, Side, enough_heads
from exactld.indices.exact.tally import Tally
from exactld.indices.reduced import Reduced
from exactld.model.progress import advance

_Array: TypeAlias = NDArray[Any]


def numerators(members: Reduced, quotas: Sequence[int], tally: Tally) -> list[list[mpz]]:
    halves = Halves(members, tally)
    shift = max(sum(members.weights).bit_length() - 62, 0)
    counts = [[mpz(0)] * len(members) for _ in quotas]
    for first, second in halves.levels():
        groups = [
            _Group(*sides, shift) for sides in enough_heads(first, second, members.min_members)
        ]
        for done, quota in enumerate(quotas):
            advance("Counting swings", done, len(quotas))
            wins = halves.no_wins()
            for group in groups:
                group.add_wins(quota, wins)
            counts[done] = [a + b for a, b in zip(counts[done], halves.swings(wins), strict=True)]
    return list(map(tally.numerators, counts))


class _Group:
    """Coalitions of the two halves of which any two have enough heads together."""

    def __init__(self, first: Side, second: Side, shift: int) -> None:
        self.first, self.second, self.shift = first, second, shift
        self.leading = [(side.weights >> shift).astype(np.int64) for side in (first, second)]
        self.tails = np.concatenate((np.cumsum(second.worths[::-1])[::-1], [0]))
        self.first_tails = np.concatenate(([0], np.cumsum(first.worths[::-1])))

    def add_wins(self, quota: int, wins: list[_Array]) -> None:
        first, second = self.first, self.second
        too_light = self._too_light(quota)
        wins[0][first.coalitions[::-1]] = self.tails[too_light]
        partners = np.bincount(too_light, minlength=len(second.weights) + 1).cumsum()[:-1]
        np.add.at(wins[1], second.coalitions, self.first_tails[partners])

    def _too_light(self, quota: int) -> _Array:
        """For each of the first half, heaviest first, how many of the second fall short."""
        lacking, brought = (quota >> self.shift) - self.leading[0][::-1], self.leading[1]
        if not self.shift or not len(brought):
            return np.searchsorted(brought, lacking)
        # The bits cut off two weights add up to less than two units, and the quota's to under one.
        too_light = np.searchsorted(brought, lacking - 1)
        close = np.flatnonzero(brought.take(too_light, mode="clip") <= lacking)
        close = close[too_light[close] < len(brought)]
        exactly = quota - self.first.weights[::-1][close]
        too_light[close] = np.searchsorted(self.second.weights, exactly)
        return too_light
