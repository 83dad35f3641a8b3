"""Ways to put a vote's bounds together from those of smaller votes, its *branches*.

Bounds have a *slot* for each agent, between two for the outcomes of the vote. Each distinction
gives the bounds of the whole, and passes a request to narrow one slot on to the branches that
make it wide.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import reduce
from math import comb, fsum, log
from operator import add
from typing import Protocol, TypeAlias

import numpy as np

from exactld.indices.bounds.floats import Positions
from exactld.indices.bounds.intervals import Intervals, down, up
from exactld.indices.bounds.inversion.vote import Vote

WINS, LOSES = 0, -1
NOBODY = np.zeros(0, np.intp)


class Narrowable(Protocol):
    @property
    def bounds(self) -> Intervals: ...

    def narrow(self, vote: Vote, slot: int, factor: float) -> bool:
        """Take one step towards narrowing a slot by this factor. False if no step is left."""


@dataclass(frozen=True)
class Branch:
    """The case that some agents are present and others absent."""

    present: Positions
    absent: Positions
    slots: Positions = field(repr=False)  # for each of the case's slots, the one in the whole
    case: Narrowable

    def bounds(self) -> Intervals:
        """In the slots of the whole. An agent that the case lacks has 0."""
        return Intervals.zeros(self.slots[-1] + 1).replaced(self.slots, self.case.bounds)

    def at(self, slot: int) -> Intervals:
        own_slot = self._own_slot(slot)
        return Intervals.zeros(1) if own_slot is None else self.case.bounds.at([own_slot])

    def narrow(self, vote: Vote, slot: int, factor: float) -> bool:
        own_slot = self._own_slot(slot)
        if own_slot is None:
            return False
        return self.case.narrow(vote.given(self.present, self.absent)[0], own_slot, factor)

    def _own_slot(self, slot: int) -> int | None:
        position = int(np.searchsorted(self.slots, slot))
        return LOSES if slot == LOSES else position if self.slots[position] == slot else None


Opener: TypeAlias = Callable[[Positions, Positions], Branch]  # from who is present and who absent
_Term: TypeAlias = tuple[Branch, int, Intervals]  # a branch's slot, and what it is multiplied by


class Twins:
    """The cases that 0, 1, 2, ... of some interchangeable gurus join. One guru may have a tree."""

    def __init__(self, vote: Vote, twins: Positions, branch: Opener) -> None:
        self._twins = twins
        count, coin = len(twins), (vote.log_join[twins[0]], vote.log_stay[twins[0]])
        self._branches = [branch(twins[:joining], twins[joining:]) for joining in range(count + 1)]
        self._chances = [_binomial(count, joining, *coin) for joining in range(count + 1)]
        self._others_join = Intervals.joined([_binomial(count - 1, k, *coin) for k in range(count)])

    @property
    def bounds(self) -> Intervals:
        cases = zip(self._branches, self._chances, strict=True)
        whole = reduce(add, (branch.bounds() * chance for branch, chance in cases))
        # A twin swings if the vote is lost without it and won with it.
        wins, loses = self._outcomes(WINS), self._outcomes(LOSES)
        more, fewer = slice(1, None), slice(-1)
        swings = (wins.at(more) - wins.at(fewer)) & (loses.at(fewer) - loses.at(more))
        return whole.replaced(self._twins, (swings * self._others_join).sum())

    def narrow(self, vote: Vote, slot: int, factor: float) -> bool:
        slots, chances = [slot] * len(self._branches), self._chances
        if slot in self._twins:
            is_rarer = self._outcomes(WINS).upper < self._outcomes(LOSES).upper
            slots = np.where(is_rarer, WINS, LOSES).tolist()
            chances = [
                self._others_join.at(slice(max(k - 1, 0), k + 1)).sum() for k in range(len(slots))
            ]
        return _narrow_sum(list(zip(self._branches, slots, chances, strict=True)), vote, factor)

    def _outcomes(self, slot: int) -> Intervals:
        return Intervals.joined([branch.at(slot) for branch in self._branches])


class Veto:
    """The case that all vetoers join. In every other the vote is lost."""

    def __init__(self, vote: Vote, vetoers: Positions, branch: Opener) -> None:
        self._branch = branch(vetoers, NOBODY)
        self._all_join = all_join(vote, vetoers)
        self._others_join = self._all_join / Intervals.from_logs(vote.log_join[vetoers])

    @property
    def bounds(self) -> Intervals:
        branch = self._branch
        whole = branch.bounds() * self._all_join
        whole = whole.replaced(branch.present, branch.at(WINS) * self._others_join)
        return whole.replaced([LOSES], whole.at([LOSES]) + self._all_join.complement())

    def narrow(self, vote: Vote, slot: int, factor: float) -> bool:
        return self._branch.narrow(vote, WINS if slot in self._branch.present else slot, factor)


class Cut:
    """A long chain, cut above one agent.

    The *head* is the vote without that agent's subtree. It is right, except where the agent's
    whole chain joins. There its part, the *seam*, is taken out, and the *tail* is put in.
    """

    def __init__(self, vote: Vote, agent: int, branch: Opener) -> None:
        self._agent, self._chain = agent, vote.ancestors(agent)
        chain, subtree = self._chain, np.array([agent])
        self._head, self._tail = branch(NOBODY, subtree), branch(chain, NOBODY)
        self._seam = branch(chain, subtree)
        self._chain_joins = all_join(vote, chain)
        self._all_join = all_join(vote, np.append(chain, agent))
        self._others_join = self._all_join / Intervals.from_logs(vote.log_join[chain])

    @property
    def bounds(self) -> Intervals:
        head, seam, tail = (each.bounds() for each in (self._head, self._seam, self._tail))
        whole = (head - seam * self._chain_joins) + tail * self._chain_joins
        # What the subtree adds to a delegate's swings, or to the wins, is the agent's own swings.
        swings = tail.at([self._agent])
        whole = whole.replaced(self._chain, head.at(self._chain) + swings * self._others_join)
        return whole.replaced([WINS], head.at([WINS]) + swings * self._all_join)

    def narrow(self, vote: Vote, slot: int, factor: float) -> bool:
        terms: list[_Term] = [(self._head, slot, Intervals.from_logs(np.zeros(1)))]
        if slot == WINS or slot in self._chain:
            terms.append((self._tail, self._agent, self._chain_joins))
        else:
            terms += [(branch, slot, self._chain_joins) for branch in (self._seam, self._tail)]
        return _narrow_sum(terms, vote, factor)


def all_join(vote: Vote, agents: Positions) -> Intervals:
    return _chance(0, fsum(vote.log_join[agents]))


def narrow_widest(
    log_widths: Sequence[float], narrow: Callable[[int], bool], within: float = 4
) -> bool:
    """Take a step in each of the parts whose width is `within` a factor of the widest."""
    widest = max(log_widths)
    moved = [narrow(k) for k, width in enumerate(log_widths) if width > widest - log(within)]
    return any(moved)


def _narrow_sum(terms: Sequence[_Term], vote: Vote, factor: float) -> bool:
    def narrow(k: int) -> bool:
        branch, slot, _ = terms[k]
        return branch.narrow(vote, slot, factor)

    widths = [branch.at(slot).log_widths()[0] + times.upper[0] for branch, slot, times in terms]
    return narrow_widest(widths, narrow)


def _binomial(count: int, joining: int, log_join: float, log_stay: float) -> Intervals:
    powers = (joining and joining * log_join) + (count > joining and (count - joining) * log_stay)
    return _chance(log(comb(count, joining)), powers)


def _chance(log_ways: float, log_each: float) -> Intervals:
    ways, each = np.array([log_ways], float), np.array([log_each], float)
    return Intervals(down(down(ways) + down(each)), np.minimum(up(up(ways) + up(each)), 0))
