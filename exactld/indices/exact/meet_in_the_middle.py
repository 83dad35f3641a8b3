"""Swings by meeting in the middle, for few agents with weights of any size.

The preorder is cut in two. The *spine* is the chain of first-half agents above the cut. What
the second half accrues depends on the first only through its *level*: how many spine agents are
present, counted from the guru down to the first absent one. Within a level, sort each half's
coalitions by weight: those that win with a given one of the other half are then a tail.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

from gmpy2 import mpz

from exactld.indices.cost import UNAFFORDABLE, Cost
from exactld.indices.exact.tally import FAIR_COINS, Tally
from exactld.indices.reduced import Reduced
from exactld.model.progress import advance

if TYPE_CHECKING:
    from numpy.typing import NDArray

_Array: TypeAlias = "NDArray[Any]"
_MACHINE_WORD = 2**62


def cost(members: Reduced, tally: Tally = FAIR_COINS) -> Cost:
    """A sort of 2^(n/2) sums for each level, and a running sum for each count of heads."""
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
    return Cost(0.06 + sums * (seconds + needs * levels * running), sums * size)


def swings(members: Reduced, tally: Tally = FAIR_COINS) -> list[mpz]:
    """Each member's swings, tallied over the other members."""
    import numpy as np

    halves = Halves(members, tally)
    wins = halves.no_wins()
    for sides in halves.levels():
        for own, other in ((0, 1), (1, 0)):
            for seekers, partners in enough_heads(sides[own], sides[other], members.min_members):
                too_light = np.searchsorted(partners.weights, members.quota - seekers.weights)
                heaviest = np.concatenate(([0], np.cumsum(partners.worths[::-1])))
                wins[own][seekers.coalitions] += heaviest[len(partners.weights) - too_light]
    return halves.swings(wins)


class Halves:
    """The coalitions of the two halves, whatever the quota."""

    def __init__(self, members: Reduced, tally: Tally) -> None:
        import numpy as np

        cut, coins = len(members) // 2, tally.coins(members)
        self.members = members
        self.ranges = range(cut), range(cut, len(members))
        self.coins = coins[:cut], coins[cut:]
        self.kind = np.int64 if _fits_words(members, tally) else object
        self.worths = [_worths(half, self.kind) for half in self.coins]

    def levels(self) -> Iterator[tuple["Side", "Side"]]:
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


class Side(NamedTuple):
    """Coalitions of one half as bit sets, lightest first, with what they accrue and count for."""

    coalitions: _Array
    weights: _Array
    heads: _Array
    worths: _Array

    def where(self, kept: _Array) -> "Side":
        return Side(*(column[kept] for column in self))


def _sorted(members: Reduced, half: range, connected: set[int], worths: _Array) -> Side:
    import numpy as np

    weights = _accrued(members, half, connected)
    order = np.argsort(weights)
    if members.min_members:
        heads = _accrued(replace(members, weights=list(members.heads)), half, connected)[order]
    else:
        heads = np.zeros(len(order), np.int8)
    return Side(order, weights[order], heads, worths[order])


def enough_heads(own: Side, other: Side, least: int) -> Iterator[tuple[Side, Side]]:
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
