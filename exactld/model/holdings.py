"""What each agent holds. None of it depends on the quota."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from functools import cached_property
from itertools import accumulate

from gmpy2 import mpq

from exactld.model.forest import Forest


class Holdings:
    """`held[v]` is agent v's own weight, plus all that is delegated through it.

    >>> Holdings(Forest([0, 1, 1, 3]), [mpq(2), mpq(3), mpq(2), mpq(3)]).nakamoto(mpq(6))
    2
    """

    def __init__(self, forest: Forest, weights: Sequence[mpq]) -> None:
        self._gurus = forest.gurus
        self.held = forest.held(weights)

    @property
    def of_gurus(self) -> mpq:
        """What all gurus hold together."""
        return max(self._largest_together[-1:], default=mpq(0))

    def nakamoto(self, quota: mpq, *, strictly: bool = False) -> int | None:
        """The fewest gurus who together hold the quota, or None if all of them fall short."""
        too_few = (bisect_right if strictly else bisect_left)(self._largest_together, quota)
        return too_few + 1 if too_few < len(self._largest_together) else None

    @cached_property
    def _largest_together(self) -> list[mpq]:
        of_gurus = (held for v, held in enumerate(self.held) if self._gurus[v] == v)
        return list(accumulate(sorted(of_gurus, reverse=True)))
