"""Swings by meeting in the middle, for few agents with weights of any size.

The preorder is cut in two. The *spine* is the chain of first-half agents above the cut. What
the second half accrues depends on the first only through its *level*: how many spine agents are
present, counted from the guru down to the first absent one. Within a level, sort each half's
coalitions by weight: those that win with a given one of the other half are then a tail.

Each half is listed and sorted once, for all quotas. Long weights are searched by their leading
62 bits, and compared in full only where those leave it open.
"""

from collections.abc import Iterator
from dataclasses import replace
from operator import add
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

from gmpy2 import mpz

from exactld.indices.cost import UNAFFORDABLE, Cost
from exactld.indices.exact.tally import Tally
from exactld.indices.problem import Problem
from exactld.indices.reduced import Reduced
from exactld.model.progress import advance

if TYPE_CHECKING:
    from numpy.typing import NDArray

_Array: TypeAlias = "NDArray[Any]"
_MACHINE_WORD = 2**62
_PER_QUOTA = 0.05  # what a further quota adds, as a part of the first


def forecast(problem: Problem, limit: Cost) -> Cost:
    """A sort of 2^(n/2) sums for each level, and a running sum for each count of heads."""
    members, tally = problem.members, problem.tally
    if len(members) > 60:
        return UNAFFORDABLE
    sums = 2.0 ** (len(members) - len(members) // 2)
    total = sum(members.weights)
    step, size = (3e-7, 220) if total < _MACHINE_WORD else (3e-6, 270 + total.bit_length() / 2)
    levels = len(_spine(members)) + 1
    seconds = step * (levels + 1)
    running = 3e-8
    if not _fits_words(members, tally):
        length = tally.bits * len(members) / 16  # in bytes, of half a coalition's factors
        running, size = 2.5e-7 + length * 1e-9, size + 180 + length * (8 if members.chances else 4)
        seconds += 2e-6 + length * 2e-8 + length**1.6 * 3e-10
    needs = min(members.min_members, sum(members.heads) // 2 + 1, sums) + 1
    once = sums * (seconds + needs * levels * running)
    if (further := len(members.quotas) - 1) and members.min_members:
        size += 40 * needs  # all groups are kept
    return Cost(0.06 + once * (1 + _PER_QUOTA * further), sums * size)


def count(problem: Problem) -> list[list[mpz]]:
    members, quotas = problem.members, problem.members.quotas
    halves = _Halves(members, problem.tally)
    shift = max(sum(members.weights).bit_length() - 62, 0)
    swings = [[mpz(0)] * len(members) for _ in quotas]
    wins = halves.no_wins()
    for first, second in halves.levels():
        groups = (
            _Group(*each, shift) for each in _enough_heads(first, second, members.min_members)
        )
        if len(quotas) == 1:  # then a group need not be kept, and all levels are summed out at once
            for group in groups:
                group.add_wins(quotas[0], wins)
            continue
        kept = list(groups)
        for done, quota in enumerate(quotas):
            advance("Counting swings", done, len(quotas))
            wins = halves.no_wins()
            for group in kept:
                group.add_wins(quota, wins)
            swings[done] = list(map(add, swings[done], halves.swings(wins)))
    return list(map(problem.tally.numerators, swings if len(quotas) > 1 else [halves.swings(wins)]))


class _Halves:
    """The coalitions of the two halves, whatever the quota."""

    def __init__(self, members: Reduced, tally: Tally) -> None:
        import numpy as np

        cut, coins = len(members) // 2, tally.coins(members)
        self.members = members
        self.ranges = range(cut), range(cut, len(members))
        self.coins = coins[:cut], coins[cut:]
        self.kind = np.int64 if _fits_words(members, tally) else object
        self.worths = [_worths(half, self.kind) for half in self.coins]

    def levels(self) -> Iterator[tuple["_Side", "_Side"]]:
        """For each level, the first half's coalitions at it, and all of the second half's."""
        import numpy as np

        members, spine = self.members, _spine(self.members)
        first = _sorted(members, self.ranges[0], {-1}, self.worths[0][-1])
        levels = np.zeros(len(first.coalitions), np.int8)
        for depth, v in enumerate(spine):
            levels += (levels == depth) & (first.coalitions >> v & 1 == 1)
        for level in range(len(spine) + 1):
            advance("Counting swings", level, len(spine) + 1)
            second = _sorted(members, self.ranges[1], {-1, *spine[:level]}, self.worths[1][-1])
            yield first.where(levels == level), second

    def no_wins(self) -> list[_Array]:
        """wins[h][c] will tally the coalitions of the other half that win with c of half h."""
        import numpy as np

        return [np.zeros(1 << len(half), self.kind) for half in self.ranges]

    def swings(self, wins: list[_Array]) -> list[mpz]:
        halves = zip(wins, self.coins, self.worths, strict=True)
        return [count for half in halves for count in _marginals(*half)]


class _Side(NamedTuple):
    """Coalitions of one half as bit sets, lightest first, with what they accrue and count for."""

    coalitions: _Array
    weights: _Array
    heads: _Array
    worths: _Array

    def where(self, kept: _Array) -> "_Side":
        return _Side(*(column[kept] for column in self))


class _Group:
    """Coalitions of the two halves of which any two have enough heads together."""

    def __init__(self, first: _Side, second: _Side, shift: int) -> None:
        import numpy as np

        self.first, self.second, self.shift = first, second, shift
        self.leading = [(side.weights >> shift).astype(np.int64) for side in (first, second)]
        self.tails = np.concatenate((np.cumsum(second.worths[::-1])[::-1], [0]))
        self.first_tails = np.concatenate(([0], np.cumsum(first.worths[::-1])))

    def add_wins(self, quota: int, wins: list[_Array]) -> None:
        """One search of the first half in the second tells both sides whom they win with."""
        import numpy as np

        first, second = self.first, self.second
        too_light = self._too_light(quota)
        wins[0][first.coalitions[::-1]] = self.tails[too_light]
        partners = np.bincount(too_light, minlength=len(second.weights) + 1).cumsum()[:-1]
        np.add.at(wins[1], second.coalitions, self.first_tails[partners])

    def _too_light(self, quota: int) -> _Array:
        """For each of the first half, heaviest first, how many of the second fall short."""
        import numpy as np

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


def _sorted(members: Reduced, half: range, connected: set[int], worths: _Array) -> _Side:
    import numpy as np

    weights = _accrued(members, half, connected)
    order = np.argsort(weights)
    if members.min_members:
        heads = _accrued(replace(members, weights=list(members.heads)), half, connected)[order]
    else:
        heads = np.zeros(len(order), np.int8)
    return _Side(order, weights[order], heads, worths[order])


def _enough_heads(own: _Side, other: _Side, least: int) -> Iterator[tuple[_Side, _Side]]:
    """Group one side by the heads it lacks, each group with the partners who bring so many."""
    import numpy as np

    if not least:
        yield own, other
        return
    lacking = np.clip(least - own.heads, 0, other.heads.max() + 1)
    for done, need in enumerate(needs := np.unique(lacking)):
        advance("Counting heads", done, len(needs))
        yield own.where(lacking == need), other.where(other.heads >= need)


def _fits_words(members: Reduced, tally: Tally) -> bool:
    return tally.bits * len(members) < 62


def _worths(coins: list[tuple[int, int]], kind: type) -> list[_Array]:
    """Entry k has what each coalition of the first k agents counts for."""
    import numpy as np

    if len(set(coins)) == 1:  # then coalitions of one size share one number, however long
        (present, absent), sizes = coins[0], np.bitwise_count(np.arange(1 << len(coins)))
        return [
            np.array([present**j * absent ** (k - j) for j in range(k + 1)], kind)[sizes[: 1 << k]]
            for k in range(len(coins) + 1)
        ]
    worths: list[_Array] = [np.ones(1, kind)]
    for present, absent in coins:
        worths.append(np.concatenate((worths[-1] * absent, worths[-1] * present)))
    return worths


def _spine(members: Reduced) -> list[int]:
    cut = len(members) // 2
    return [v for v in range(cut) if v + members.sizes[v] > cut]


def _accrued(members: Reduced, half: range, connected: set[int]) -> _Array:
    """What each coalition of the half accrues, given who outside it reaches a guru."""
    import numpy as np

    sums = np.zeros(1, np.int64 if sum(members.weights) < _MACHINE_WORD else object)
    chains: dict[int, int] = dict.fromkeys(connected, 0)
    for bit, v in enumerate(half):
        joined = sums.copy()
        if (above := chains.get(members.parents[v])) is not None:
            chains[v] = above | 1 << bit
            joined[np.arange(len(sums)) & above == above] += members.weights[v]
        sums = np.concatenate((sums, joined))
    return sums


def _marginals(wins: _Array, coins: list[tuple[int, int]], worths: list[_Array]) -> list[mpz]:
    """Swings are the wins with an agent less the wins without it. Sum the agents out in turn."""
    swings = []
    for bit, (present, absent) in reversed(list(enumerate(coins))):
        without, with_it = wins.reshape(2, -1)
        swings.append(mpz(int((with_it - without) @ worths[bit])))
        wins = without * absent + with_it * present
    return swings[::-1]
