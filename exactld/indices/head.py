"""Going through the agents from the heaviest, and keeping only the sums that are still undecided.

A sum is *undecided* while it is below the quota and within reach of it. With the weights 5, 3, 2, 1
and a quota of 6, both sums after the first voter are. After the second, 0 is lost and 8 is won, so
3 and 5 are left. Where the weights fall off quickly, few sums last long.

The agents gone through are the *head*. Going back through it gives each of them its swings.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from copy import copy
from dataclasses import replace
from heapq import nlargest
from math import erf, exp, pi, sqrt
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

from exactld.indices.reduced import Reduced
from exactld.model.progress import advance

if TYPE_CHECKING:
    from numpy.typing import NDArray

_Array: TypeAlias = "NDArray[Any]"

LONGEST = 200  # agents in a head
_WORD_BITS = 61
_LOST, _WON = -2, -1  # where a decided sum leads


class Sums(NamedTuple):
    """The undecided sums, by rising gap.

    A *host* is an agent of the head with delegators who are still to come. They count only where
    it is accrued, so each sum has a bit for each host.
    """

    gaps: _Array  # the weight that is lacking
    spares: _Array  # the weight that may still stay out
    hosts: _Array
    masses: _Array  # what the coalitions with this sum count for together


class _Step(NamedTuple):
    """For each sum before an agent, the position of the one that its choice leads to."""

    agent: int
    masses: _Array
    absent: _Array
    present: _Array


class Head:
    """`coins` has each member's factors when present and absent, and `kind` is their type.

    Unless `in_full`, long weights are cut to a machine word, in units of 2^shift. A sum is then
    decided only if it would be at any value of the bits cut off, which add up to under `slack`.
    """

    def __init__(
        self, members: Reduced, coins: Sequence[Any], kind: type, in_full: bool = False
    ) -> None:
        import numpy as np

        excess = max(sum(members.weights).bit_length() - _WORD_BITS, 0)
        self.shift = 0 if in_full else excess
        self.slack = len(members) + 1 if self.shift else 0
        self.members = replace(members, weights=[w >> self.shift for w in members.weights])
        self.order, self.steps = heaviest_first(members), list[_Step]()
        self.host_bits: dict[int, int] = {}
        self._coins, self._held = coins, self.members.held()
        self._waiting = Counter(members.parents)  # delegators still to come

        gap, word = (members.quota >> self.shift) + bool(self.shift), np.int64
        weight = word if self.shift == excess else object
        self.sums = Sums(
            np.array([gap], weight),
            np.array([sum(self.members.weights) - gap], weight),
            np.zeros(1, word),
            np.ones(1, kind),
        )

    def snapshot(self) -> "Head":
        """The head as it is now, to be read while this one grows on."""
        other = copy(self)
        other.steps, other.host_bits = self.steps.copy(), self.host_bits.copy()
        return other

    def can_grow(self) -> bool:
        has_room = len(self.steps) < len(self.order) and len(self.host_bits) < _WORD_BITS
        return has_room and len(self.sums.gaps) > 0

    def grow(self) -> None:
        """Take in the next agent."""
        import numpy as np

        advance("Listing undecided sums", len(self.steps), len(self.order))
        agent, before = self.order[len(self.steps)], self.sums
        count, (present, absent) = len(before.gaps), self._coins[agent]
        staying = before._replace(spares=before.spares - self._held[agent])
        staying = staying._replace(masses=before.masses * absent)
        joining = before._replace(gaps=before.gaps - self.members.weights[agent])
        joining = joining._replace(masses=before.masses * present)
        if self._waiting[agent]:
            self.host_bits[agent] = min(_BITS.difference(self.host_bits.values()))
            joining = joining._replace(hosts=before.hosts | self.host_bits[agent])
        both = Sums(*map(np.concatenate, zip(staying, joining, strict=True)))
        cut_off = self._pass_host(agent, before, both)

        is_won = both.gaps <= 0
        is_open = ~is_won & (both.spares >= -self.slack)
        is_open[count:][cut_off] = False
        leads_to = np.where(is_won, np.int32(_WON), np.int32(_LOST))
        self.sums = _merged(both, np.flatnonzero(is_open), leads_to)
        leads_to[count:][cut_off] = leads_to[:count][cut_off]
        self.steps.append(_Step(agent, before.masses, leads_to[:count], leads_to[count:]))

    def _pass_host(self, agent: int, before: Sums, both: Sums) -> _Array:
        """Leave those sums as they were in which the agent's delegate is not accrued. Give them."""
        import numpy as np

        if (host := self.members.parents[agent]) < 0:
            return np.zeros(0, np.intp)
        cut_off = np.flatnonzero(before.hosts & self.host_bits[host] == 0)
        both.spares[cut_off] = before.spares[cut_off]
        both.masses[cut_off] = before.masses[cut_off] * sum(self._coins[agent])
        self._waiting[host] -= 1
        if not self._waiting[host]:
            both.hosts[:] &= ~self.host_bits.pop(host)
        return cut_off

    def swings(self, wins: _Array, won: Any) -> dict[int, Any]:
        """The swings of each agent of the head, tallied over all the others.

        `wins` tallies the coalitions of the rest that win with each sum, and `won` all of them.
        """
        import numpy as np

        swings = {}
        for agent, masses, to_absent, to_present in reversed(self.steps):
            present, absent = self._coins[agent]
            outcomes = np.concatenate([wins, np.array([0, won], wins.dtype)])
            with_agent, without = outcomes[to_present], outcomes[to_absent]
            swings[agent] = masses @ (with_agent - without)
            wins, won = with_agent * present + without * absent, won * (present + absent)
        return swings


_BITS = {1 << bit for bit in range(_WORD_BITS)}


def _merged(sums: Sums, kept: _Array, leads_to: _Array) -> Sums:
    """Sort the sums at these positions and merge equal neighbours. Note where each went."""
    import numpy as np

    kept = kept[np.argsort(sums.gaps[kept], kind="stable")]  # quick, as these are two sorted runs
    gaps, hosts = sums.gaps[kept], sums.hosts[kept]
    is_new = np.ones(len(kept), bool)
    is_new[1:] = (gaps[1:] != gaps[:-1]) | (hosts[1:] != hosts[:-1])
    if is_new.all():
        leads_to[kept] = np.arange(len(kept))
        return Sums(gaps, sums.spares[kept], hosts, sums.masses[kept])
    leads_to[kept] = np.cumsum(is_new) - 1
    firsts = np.flatnonzero(is_new)
    masses = np.add.reduceat(sums.masses[kept], firsts)
    return Sums(gaps[firsts], sums.spares[kept[firsts]], hosts[firsts], masses)


def heaviest_first(members: Reduced) -> list[int]:
    """Who may enter a head, by weight held. So each comes after its delegate."""
    return nlargest(LONGEST, range(len(members)), members.held().__getitem__)


class Guess(NamedTuple):
    """After one more agent."""

    sums: float
    hosts: int
    rest: float  # the part of all weight that is still to come


def guesses(members: Reduced) -> Iterator[Guess]:
    """How many sums will be undecided, if they lie along a normal curve."""
    total, waiting = sum(members.weights), Counter(members.parents)
    quota, left, accrued = members.quota / total, total, {-1: 1.0}
    ways, mean, variance, hosts, seen = 1.0, 0.0, 0.0, 0, Counter[int]()
    for v in heaviest_first(members):
        parent, weight = members.parents[v], members.weights[v]
        chance = accrued[v] = accrued[parent] / 2
        seen[weight] += parent < 0 and not waiting[v]  # equal voters make equal sums
        ways *= 1 + accrued[parent] / max(seen[weight], 1)
        mean += chance * (weight / total)
        variance += chance * (1 - chance) * (weight / total) ** 2
        left -= weight
        waiting[parent] -= 1
        hosts += bool(waiting[v]) - (parent >= 0 and not waiting[parent])
        rest, spread = left / total, sqrt(2 * variance) or 1e-9
        if rest < 1e-6 * spread:  # then a difference of two values would be noise
            near = rest / spread * exp(-(min(abs(quota - mean) / spread, 20) ** 2)) / sqrt(pi)
        else:
            near = (erf((quota - mean) / spread) - erf((quota - rest - mean) / spread)) / 2
        yield Guess(ways * near + 1, hosts, rest)
