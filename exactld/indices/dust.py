"""Large voters who decide alone, so that all the rest are dummies.

Call the agents who hold most the *head*, and the others *dust*. A coalition of the head accrues
some weight by itself, and at most so much more with all the dust that it can reach. That is a
range. If the quota lies inside no such range, the dust never changes an outcome.

With the weights 40, 30, 25, 2, 1 and a quota of 50, the head's ranges are 0-3, 25-28, 30-33, 40-43,
55-58 and higher. So the last two voters are dummies. Ranges that overlap are merged, and the head
is cut in two halves, which keeps the lists short. All of it is in whole numbers.
"""

from bisect import bisect_left
from collections.abc import Iterator
from heapq import nlargest
from typing import TypeAlias

from exactld.indices.reduced import Reduced
from exactld.model.progress import advance

_Ranges: TypeAlias = list[tuple[int, int]]  # rising, and apart from each other

_FEW = 16  # so many members are counted at once anyway
_LARGEST_HEAD = 128
_SHORT_LIST, _LONG_LIST = 1 << 12, 1 << 20


class _TooLongError(Exception):
    pass


def without_dust(members: Reduced) -> Reduced:
    """The members who decide alone, or all of them if none are found to."""
    if len(members) <= _FEW or members.min_members:
        return members
    total = sum(members.weights)
    for head, dust in _candidates(members):
        # Unless the head's sums coincide, about 2^k dust / total of them come too near the quota.
        is_likely = dust << len(head) < 10 * total
        try:
            if not _dust_matters(members, head, _LONG_LIST if is_likely else _SHORT_LIST):
                weights = [w if v in head else 0 for v, w in enumerate(members.weights)]
                return members.reweighed(weights, members.quota)
        except _TooLongError:
            break
    return members


def _candidates(members: Reduced) -> Iterator[tuple[set[int], int]]:
    """Heads after which the weights drop steeply, smallest first, each with the dust's weight.

    The last of those who decide must outweigh all the dust that is sure to be within reach.
    """
    weights, parents, held = members.weights, members.parents, members.held()
    head, dust = set(), sum(weights)
    below = {-1: dust}  # the dust that hangs directly under each of the head
    for v in nlargest(min(_LARGEST_HEAD, len(members) - 1), range(len(members)), held.__getitem__):
        head.add(v)
        dust -= weights[v]
        below[parents[v]] -= held[v]
        below[v] = held[v] - weights[v]
        if weights[v] > below[-1] + below[v] and 16 * weights[v] > dust:
            yield head, dust


def _dust_matters(members: Reduced, head: set[int], longest: int) -> bool:
    weights, parents, held = members.weights, members.parents, members.held()
    delegators: dict[int, list[int]] = {v: [] for v in (-1, *head)}
    for v in head:
        delegators[parents[v]].append(v)

    def dust_under(v: int, holding: int) -> int:
        return holding - sum(held[delegator] for delegator in delegators[v])

    def joined(ranges: _Ranges, v: int) -> _Ranges:
        """These ranges, with whatever v's subtree may add."""
        advance("Looking for dummies", v)
        most = weights[v] + dust_under(v, held[v] - weights[v])
        with_v = [(low + weights[v], high + most) for low, high in ranges]
        for delegator in delegators[v]:
            with_v = joined(with_v, delegator)
        if len(merged := _merged(ranges + with_v, members.quota)) > longest:
            raise _TooLongError
        return merged

    free = dust_under(-1, sum(weights))
    halves = [[(0, free // 2)], [(0, free - free // 2)]]
    for guru in sorted(delegators[-1], key=held.__getitem__):
        halves.sort(key=len)
        halves[0] = joined(halves[0], guru)
    lows, highs = zip(*halves[1], strict=True)
    for low, high in halves[0]:
        # Of the ranges that leave the sum short of the quota, the last reaches furthest.
        short = bisect_left(lows, members.quota - low)
        if short and high + highs[short - 1] >= members.quota:
            return True
    return False


def _merged(ranges: _Ranges, quota: int) -> _Ranges:
    """Those that start at the quota or above are won whatever the dust does, and are left out."""
    merged: _Ranges = []
    for low, high in sorted(ranges):
        if low >= quota:
            break
        if not merged or low > merged[-1][1]:
            merged.append((low, high))
        elif high > merged[-1][1]:
            merged[-1] = merged[-1][0], high
    return merged
