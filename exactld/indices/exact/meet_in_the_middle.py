"""Swings by meeting in the middle, for few agents with weights of any size.

The preorder is cut in two. The *spine* is the chain of first-half agents above the cut. What
the second half accrues depends on the first only through its *level*: how many spine agents are
present, counted from the guru down to the first absent one.
"""

from typing import TYPE_CHECKING, Any, TypeAlias

from gmpy2 import mpz, pack

from exactld.indices.cost import UNAFFORDABLE, Cost
from exactld.indices.reduced import Reduced
from exactld.model.progress import advance

if TYPE_CHECKING:
    from numpy.typing import NDArray

_Array: TypeAlias = "NDArray[Any]"
_MACHINE_WORD = 2**62


def cost(members: Reduced, slot: int = 0) -> Cost:
    """A sort of 2^(n/2) sums for each level."""
    if len(members) > 60:
        return UNAFFORDABLE
    sums = 2.0 ** (len(members) - len(members) // 2)
    total = sum(members.weights)
    step, size = (4e-7, 120) if total < _MACHINE_WORD else (3e-6, 250 + total.bit_length() / 2)
    classes = len(members) // 2 + 1 if slot else 1
    passes = (len(_spine(members)) + 2) * (1 + classes / 4)
    return Cost(0.1 + sums * step * passes, sums * (size + 16 * classes))


def swings(members: Reduced, slot: int = 0) -> list[mpz]:
    """Count each member's swings; with `slot`, those of k members at bit k * slot."""
    import numpy as np

    cut, spine = len(members) // 2, _spine(members)
    halves = range(cut), range(cut, len(members))
    sizes = [np.bitwise_count(np.arange(1 << len(half))) * bool(slot) for half in halves]
    # wins[h][k, c]: how many coalitions of size k in the other half win with coalition c of h.
    wins = [np.zeros((sizes[1 - h][-1] + 1, len(sizes[h])), np.int64) for h in (0, 1)]

    first = _accrued(members, halves[0], {-1})
    order = np.argsort(first)
    levels = np.zeros(len(order), np.int8)
    for depth, v in enumerate(spine):
        levels += (levels == depth) & (order >> v & 1 == 1)
    for level in range(len(spine) + 1):
        advance("Counting swings", level, len(spine) + 1)
        second = _accrued(members, halves[1], {-1, *spine[:level]})
        ranked = order[levels == level], np.argsort(second)
        sums = first[ranked[0]], second[ranked[1]]
        for own, other in ((0, 1), (1, 0)):
            too_light = np.searchsorted(sums[other], members.quota - sums[own])
            other_sizes = sizes[other][ranked[other]]
            for size, row in enumerate(wins[own]):
                counted = np.concatenate(([0], np.cumsum(other_sizes == size)))
                row[ranked[own]] += counted[-1] - counted[too_light]
    return [count for h in (0, 1) for count in _marginals(wins[h], sizes[h], slot)]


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


def _marginals(wins: _Array, sizes: _Array, slot: int) -> list[mpz]:
    """In a monotone game, swings are the wins with an agent less the wins without it."""
    import numpy as np

    def by_size(coalitions: _Array) -> mpz:
        totals = np.zeros(len(wins) + int(sizes[-1]), np.int64)
        for size in range(int(sizes[-1]) + 1):
            totals[size : size + len(wins)] += wins[:, coalitions & (sizes == size)].sum(axis=1)
        return pack(totals.tolist(), slot) if slot else mpz(int(totals[0]))

    coalitions = np.arange(len(sizes))
    everyone = by_size(coalitions >= 0)
    present = [by_size(coalitions >> bit & 1 == 1) for bit in range(len(sizes).bit_length() - 1)]
    return [count - ((everyone - count) << slot) for count in present]
