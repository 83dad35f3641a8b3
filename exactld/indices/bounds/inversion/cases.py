"""Narrowing bounds where one inversion is not enough.

One tilt serves the agents whose swings lie among the coalitions that it makes typical. Two things
break that, and a case distinction mends both.

- A *whale* leaves a gap at the quota: with it the others need far less than usual, and without it
  far more. Then *split* into the case that it joins and the case that it does not.
- The delegators of a large delegate matter only if that delegate joins, which the tilt may make
  very rare. Then *focus* on the case that it does.

Each case is a smaller vote with a tilt of its own. Cases are opened only when an agent's interval
is too wide, and all that they prove is kept.
"""

from bisect import insort
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import reduce
from math import comb, fsum, log, sqrt
from operator import add

import numpy as np

from exactld.indices.bounds.floats import Positions
from exactld.indices.bounds.intervals import Intervals, down, up
from exactld.indices.bounds.inversion import integral, one_pass, tuning
from exactld.indices.bounds.inversion.effort import Effort
from exactld.indices.bounds.inversion.transform import Transform
from exactld.indices.bounds.inversion.vote import ROOT, Vote

# A case's bounds have a *slot* for each agent, between these two for the vote's outcomes.
WINS, LOSES = 0, -1

_NOBODY = np.zeros(0, np.intp)
_DEEPEST = 150  # cases within cases
_MOST_TWINS = 300
_WHALE, _GREAT_WHALE = 1 / 8, 1 / 2  # shares of the tilted variance
_OFF_CENTRE = 2  # tilted deviations
_NUDGE = 0.1  # of the tilt, in inverse deviations
_MOST_SHARPENING = 1000
_ALL_FREQUENCIES = 3  # seconds that are worth spending on a pass that is sure to be complete


class Case:
    """What is known of one vote. To save memory it keeps no vote, and is handed its own."""

    def __init__(self, vote: Vote, effort: Effort, depth: int = 0, tilt: float = 0) -> None:
        self._effort, self._depth = effort, depth
        self._focuses: list[_Branch] = []
        self._split: _Split | _Veto | None = None
        self._blur = self._budget = 0.0  # of the latest pass
        self._is_complete, self._sharpenings = True, 0
        outcome = vote.outcome()
        self._is_decided, self.tilt = outcome is not None, 0.0
        if outcome is None:
            effort.spend(effort.of_opening(vote))
            centre = tuning.centred(vote, tilt)
            self.tilt, self.bounds = centre.tilt, integral.chernoff(centre)
        else:
            certain = Intervals(np.zeros(1), np.zeros(1))
            self.bounds = Intervals.zeros(len(vote) + 1).replaced(
                [WINS if outcome else LOSES], certain
            )

    def narrow(self, vote: Vote, slot: int, factor: float) -> bool:
        """Take one step towards narrowing a slot by this factor. False if no step is left."""
        if self._is_decided or self._effort.is_used_up:
            return False
        for focus in reversed(self._focuses):
            if focus.present[-1] < slot < vote.ends[focus.present[-1]]:
                has_moved = focus.narrow(vote, slot, factor)
                self._learn_from(focus, vote)
                return has_moved
        if self._split:
            has_moved = self._split.narrow(vote, slot, factor)
            self.bounds &= self._split.bounds()
            return has_moved
        return self._try_something_new(Transform(vote, self.tilt), slot, factor)

    def _try_something_new(self, centre: Transform, slot: int, factor: float) -> bool:
        vote, effort = centre.vote, self._effort
        if not self._blur:
            self._invert(centre, one_pass.blur_for(centre, effort.width), effort.first_budget(vote))
            return True
        may_branch = self._depth < _DEEPEST
        if may_branch and len(vetoers := vote.vetoers()):
            self._split = _Veto(vote, self._given_present(vote, vetoers))
            self.bounds &= self._split.bounds()
            return True
        if may_branch and len(chain := _off_centre_chain(centre, slot)):
            return self._focus(vote, chain, slot, factor)

        whales, share = _whales(centre)
        can_split = may_branch and share >= _WHALE and effort.allows(len(whales), vote)
        if (
            self._is_complete
            and self._sharpenings < 3
            and not (can_split and factor > _MOST_SHARPENING)
        ):
            self._sharpenings += 1
            self._invert(centre, self._blur / min(4 * factor, _MOST_SHARPENING), self._budget)
        elif (
            not self._is_complete
            and not (can_split and share >= _GREAT_WHALE)
            and (budget := effort.next_budget(self._budget))
        ):
            self._invert(centre, self._blur, budget)
        elif can_split and whales[0] < slot < vote.ends[whales[0]]:
            return self._focus(vote, vote.ancestors(slot), slot, factor)
        elif can_split:
            self._split = _Split(vote, whales, self._branch)
            self.bounds &= self._split.bounds()
        else:
            return False
        return True

    def _focus(self, vote: Vote, chain: Positions, slot: int, factor: float) -> bool:
        # The deepest comes last, and is asked first.
        insort(self._focuses, self._given_present(vote, chain), key=lambda each: len(each.present))
        self.narrow(vote, slot, factor)
        return True

    def _invert(self, centre: Transform, blur: float, budget: float) -> None:
        self._blur, self._budget = max(blur, 1e-300), budget
        is_alone = not (self._depth or self._effort.has_many_votes)
        found = one_pass.invert(centre, self._blur, budget, _ALL_FREQUENCIES * is_alone)
        self._effort.spend(self._effort.of_pass(centre.vote) + found.seconds)
        self._is_complete = found.is_complete
        if found.bounds:
            self.bounds &= found.bounds

    def _branch(
        self, vote: Vote, present: Positions, absent: Positions, chance: Intervals
    ) -> "_Branch":
        rest, kept = vote.given(present, absent)
        tilt = self.tilt * (2 * rest.quota - 1 > 0) * float(rest.quota / vote.quota)
        case = Case(rest, self._effort, self._depth + 1, tilt)
        return _Branch(present, absent, chance, np.append(kept, len(vote)), case)

    def _given_present(self, vote: Vote, agents: Positions) -> "_Branch":
        return self._branch(vote, agents, _NOBODY, _chance(0, fsum(vote.log_join[agents])))

    def _learn_from(self, focus: "_Branch", vote: Vote) -> None:
        """The chain's delegators swing in no other case."""
        last = focus.present[-1]
        delegators = np.arange(last + 1, vote.ends[last])
        found = focus.case.bounds.at(np.searchsorted(focus.slots, delegators)) * focus.chance
        self.bounds = self.bounds.replaced(delegators, found & self.bounds.at(delegators))


@dataclass(frozen=True)
class _Branch:
    """The case that some agents are present and others absent."""

    present: Positions
    absent: Positions
    chance: Intervals
    slots: Positions = field(repr=False)  # for each of the case's slots, the one in the whole
    case: Case

    def own_slot(self, slot: int) -> int | None:
        position = int(np.searchsorted(self.slots, slot))
        return LOSES if slot == LOSES else position if self.slots[position] == slot else None

    def narrow(self, vote: Vote, slot: int, factor: float) -> bool:
        own_slot = self.own_slot(slot)
        assert own_slot is not None
        return self.case.narrow(vote.given(self.present, self.absent)[0], own_slot, factor)


class _Split:
    """The cases that 0, 1, 2, ... of some interchangeable whales join."""

    def __init__(
        self,
        vote: Vote,
        whales: Positions,
        branch: Callable[[Vote, Positions, Positions, Intervals], _Branch],
    ) -> None:
        self._whales, self._size = whales, len(vote) + 1
        count, coin = len(whales), (vote.log_join[whales[0]], vote.log_stay[whales[0]])
        self._branches = [
            branch(vote, whales[:joining], whales[joining:], _binomial(count, joining, *coin))
            for joining in range(count + 1)
        ]
        self._others_join = Intervals.joined([_binomial(count - 1, k, *coin) for k in range(count)])

    def bounds(self) -> Intervals:
        nothing = Intervals.zeros(self._size)
        parts = (
            nothing.replaced(each.slots, each.case.bounds * each.chance) for each in self._branches
        )
        # A whale swings if the vote is lost without it and won with it.
        wins, loses = self._outcomes(WINS), self._outcomes(LOSES)
        more, fewer = slice(1, None), slice(-1)
        swings = (wins.at(more) - wins.at(fewer)) & (loses.at(fewer) - loses.at(more))
        return reduce(add, parts).replaced(self._whales, (swings * self._others_join).sum())

    def narrow(self, vote: Vote, slot: int, factor: float) -> bool:
        branches = self._branches
        if slot in self._whales:
            slots = np.where(self._outcomes(WINS).upper < self._outcomes(LOSES).upper, WINS, LOSES)
            chances = self._others_join.upper
            weights = np.maximum(np.append(chances, -np.inf), np.append(-np.inf, chances))
        else:
            slots, weights = (
                np.full(len(branches), slot),
                np.array([b.chance.upper[0] for b in branches]),
            )
        own_slots = [
            branch.own_slot(int(each)) for branch, each in zip(branches, slots, strict=True)
        ]
        log_widths = [
            -np.inf if own is None else branch.case.bounds.at([own]).log_widths()[0] + weight
            for branch, own, weight in zip(branches, own_slots, weights, strict=True)
        ]
        return narrow_widest(log_widths, lambda k: branches[k].narrow(vote, int(slots[k]), factor))

    def _outcomes(self, slot: int) -> Intervals:
        return Intervals.joined([branch.case.bounds.at([slot]) for branch in self._branches])


class _Veto:
    """The case that all vetoers join. In every other the vote is lost."""

    def __init__(self, vote: Vote, branch: _Branch) -> None:
        self._branch, self._size = branch, len(vote) + 1
        log_join = vote.log_join[branch.present]
        self._others_join = branch.chance / Intervals(down(log_join), up(log_join))

    def bounds(self) -> Intervals:
        branch = self._branch
        within = branch.case.bounds * branch.chance
        bounds = Intervals.zeros(self._size).replaced(branch.slots, within)
        bounds = bounds.replaced(branch.present, branch.case.bounds.at([WINS]) * self._others_join)
        return bounds.replaced([LOSES], within.at([LOSES]) + branch.chance.complement())

    def narrow(self, vote: Vote, slot: int, factor: float) -> bool:
        return self._branch.narrow(vote, WINS if slot in self._branch.present else slot, factor)


def narrow_widest(
    log_widths: Sequence[float], narrow: Callable[[int], bool], within: float = 4
) -> bool:
    """Take a step in each of the parts whose width is `within` a factor of the widest."""
    widest = max(log_widths)
    return any([narrow(k) for k, each in enumerate(log_widths) if each > widest - log(within)])  # noqa: C419


def _off_centre_chain(centre: Transform, slot: int) -> Positions:
    """The agent's top delegates, if their presence moves the tilted mean far from the quota."""
    chain = centre.vote.ancestors(slot) if slot > 0 else _NOBODY
    if not len(chain):
        return chain
    nudge = _NUDGE / centre.deviation
    less, more = (Transform(centre.vote, centre.tilt + side * nudge) for side in (-1, 1))
    # The derivatives of a transform's logarithm are the tilted mean and variance.
    before, here, after = (each.present[chain] for each in (less, centre, more))
    with np.errstate(invalid="ignore", divide="ignore"):
        variance = max(after[-1] - 2 * here[-1] + before[-1], _NUDGE**2 / 1e4)
        shifts = (after - before) / 2 / sqrt(variance)
    if not abs(shifts[-1]) > _OFF_CENTRE:
        return _NOBODY
    return chain[: np.argmax(np.abs(shifts - shifts[-1]) < _OFF_CENTRE / 2) + 1]


def _whales(centre: Transform) -> tuple[Positions, float]:
    """The guru whose tree varies most, with any twins, and their share of the tilted variance."""
    vote = centre.vote
    gurus = np.flatnonzero(vote.parents == ROOT)[1:]
    variances = np.add.reduceat(centre.variances, gurus) + 1e-300
    whale = gurus[variances.argmax()]
    twins = gurus[vote.is_leaf[gurus] & (vote.weights[gurus] == vote.weights[whale])]
    for trait in vote.whole_weights, vote.coins:
        twins = twins[trait[twins] == trait[whale]]
    if not vote.is_leaf[whale] or len(twins) > _MOST_TWINS:
        twins = np.array([whale])
    return twins, float(len(twins) * variances.max() / variances.sum())


def _binomial(count: int, joining: int, log_join: float, log_stay: float) -> Intervals:
    powers = (joining and joining * log_join) + (count > joining and (count - joining) * log_stay)
    return _chance(log(comb(count, joining)), powers)


def _chance(log_ways: float, log_each: float) -> Intervals:
    ways, each = np.array([log_ways], float), np.array([log_each], float)
    return Intervals(down(down(ways) + down(each)), np.minimum(up(up(ways) + up(each)), 0))
