"""Narrowing bounds where one inversion is not enough.

One tilt serves the agents whose swings lie among the coalitions that it makes typical. A few things
break that, and a case distinction mends each.

- A *whale* leaves a gap at the quota: with it the others need far less than usual, and without it
  far more. Then take the cases that it joins and that it does not.
- A long chain leaves such a gap between the places where it is likely to break. Then *cut* it.
- Weights near a lattice have too many frequencies that matter. Then *squeeze* the lattice.
- *Vetoers* are in every winning coalition, so only the case that they all join needs work.
- The delegators of a large delegate matter only if that delegate joins, which the tilt may make
  very rare. Then *retilt* to suit them, which serves those of like delegates too. If that is not
  enough, *focus* on the case that it joins.

Each case is a smaller vote with a tilt of its own. Cases are opened only when an agent's interval
is too wide, and all that they prove is kept.
"""

from bisect import insort
from functools import partial

import numpy as np

from exactld.indices.bounds.floats import Positions
from exactld.indices.bounds.intervals import Intervals
from exactld.indices.bounds.inversion import diagnosis, integral, near_lattice, one_pass, tuning
from exactld.indices.bounds.inversion.distinctions import (
    LOSES,
    NOBODY,
    WINS,
    Branch,
    Cut,
    Narrowable,
    Twins,
    Veto,
    all_join,
)
from exactld.indices.bounds.inversion.effort import Effort
from exactld.indices.bounds.inversion.transform import Transform
from exactld.indices.bounds.inversion.vote import Vote

_DEEPEST = 100  # cases within cases
_FAILED_RETILTS = 2  # more than succeeded
_FINEST = 1 / 30  # a blur that costs this share of what rounding does is not worth sharpening
_MOST_SHARPENING = 1000
_ALL_FREQUENCIES = 3  # seconds that are worth spending on a pass that is sure to be complete


class Case:
    """What is known of one vote. To save memory it keeps no vote, and is handed its own."""

    def __init__(self, vote: Vote, effort: Effort, depth: int = 0, tilt: float = 0) -> None:
        self._effort, self._depth = effort, depth
        self._focuses: list[Branch] = []
        self._retilted: set[int] = set()  # the last agent of each chain
        self._retilts_left = _FAILED_RETILTS
        self._distinction: Narrowable | None = None
        self._blur = self._budget = 0.0  # of the latest pass
        self._is_complete, self._sharpenings_left = True, 3
        outcome = vote.outcome()
        self._is_decided, self.tilt = outcome is not None, 0.0
        if outcome is None:
            effort.spend(effort.of_opening(vote))
            centre = tuning.centred(vote, tilt)
            self.tilt, self.bounds = centre.tilt, integral.chernoff(centre)
        else:
            certain, slot = Intervals(np.zeros(1), np.zeros(1)), WINS if outcome else LOSES
            self.bounds = Intervals.zeros(len(vote) + 1).replaced([slot], certain)

    def narrow(self, vote: Vote, slot: int, factor: float) -> bool:
        """Take one step towards narrowing a slot by this factor. False if no step is left."""
        if self._is_decided or self._effort.is_used_up:
            return False
        for focus in reversed(self._focuses):
            if focus.present[-1] < slot < vote.ends[focus.present[-1]]:
                has_moved = focus.narrow(vote, slot, factor)
                self._learn_from(focus, vote)
                return has_moved
        if self._distinction:
            has_moved = self._distinction.narrow(vote, slot, factor)
            self.bounds &= self._distinction.bounds
            return has_moved
        return self._try_something_new(Transform(vote, self.tilt), slot, factor)

    def learn(self, slots: Positions, found: Intervals) -> None:
        self.bounds = self.bounds.replaced(slots, found & self.bounds.at(slots))

    def _try_something_new(self, centre: Transform, slot: int, factor: float) -> bool:
        vote, effort = centre.vote, self._effort
        if not self._blur:
            self._invert(centre, one_pass.blur_for(centre, effort.width), effort.first_budget(vote))
            return True
        may_branch = self._depth < _DEEPEST
        if may_branch and len(vetoers := vote.vetoers()):
            return self._adopt(Veto(vote, vetoers, partial(self._branch, vote)))
        if may_branch and not self._is_complete and (squeezed := near_lattice.squeezed(centre)):
            case = Case(squeezed.vote, effort, self._depth + 1, self.tilt)
            return self._adopt(near_lattice.Squeeze(squeezed, case))
        if may_branch and slot > 0 and len(chain := diagnosis.off_centre_chain(centre, slot)):
            return self._retilt(vote, chain) or self._focus(vote, chain, slot, factor)

        whales = diagnosis.whales(centre)
        can_split = may_branch and whales.is_large and effort.allows(len(whales.gurus), vote)
        if self._is_complete:
            if self._blur < _FINEST * centre.error * centre.deviation and not whales.is_great:
                return False
            if not (can_split and factor > _MOST_SHARPENING) and self._sharpen(centre, factor):
                return True
        elif not (can_split and whales.is_great) and self._take_longer(centre):
            return True
        return can_split and self._split(centre, whales.gurus)

    def _sharpen(self, centre: Transform, factor: float) -> bool:
        if not self._sharpenings_left:
            return False
        self._sharpenings_left -= 1
        budget = self._effort.next_budget(self._budget / 2) or self._budget
        self._invert(centre, self._blur / min(2 * factor, _MOST_SHARPENING), budget)
        return True

    def _take_longer(self, centre: Transform) -> bool:
        if budget := self._effort.next_budget(self._budget):
            self._invert(centre, self._blur, budget)
        return bool(budget)

    def _invert(self, centre: Transform, blur: float, budget: float) -> None:
        self._blur, self._budget = max(blur, 1e-300), budget
        is_alone = not (self._depth or self._effort.has_many_votes)
        found = one_pass.invert(centre, self._blur, budget, _ALL_FREQUENCIES * is_alone)
        self._effort.spend(self._effort.of_pass(centre.vote) + found.seconds)
        self._is_complete = found.is_complete
        if found.bounds:
            self.bounds &= found.bounds

    def _split(self, centre: Transform, whales: Positions) -> bool:
        vote, branch = centre.vote, partial(self._branch, centre.vote)
        link = None if vote.is_leaf[whales[0]] else diagnosis.contested_link(centre, whales[0])
        return self._adopt(Cut(vote, link, branch) if link else Twins(vote, whales, branch))

    def _adopt(self, distinction: Narrowable) -> bool:
        self._distinction = distinction
        self.bounds &= distinction.bounds
        return True

    def _retilt(self, vote: Vote, chain: Positions) -> bool:
        if chain[-1] in self._retilted or not self._retilts_left:
            return False
        self._retilted.add(chain[-1])
        effort, guide = self._effort, tuning.centred(vote.with_sure(chain), self.tilt)
        blur = max(one_pass.blur_for(guide, effort.width), 1e-300)
        found = one_pass.invert_for(vote, guide, blur, 2 * effort.first_budget(vote))
        effort.spend(effort.of_opening(vote) + effort.of_pass(vote) + found.seconds)
        if not found.bounds:
            self._retilts_left -= 1
            return False
        self._retilts_left += 1
        self.bounds &= found.bounds
        return True

    def _focus(self, vote: Vote, chain: Positions, slot: int, factor: float) -> bool:
        # The deepest comes last, and is asked first.
        focus = self._branch(vote, chain, NOBODY)
        insort(self._focuses, focus, key=lambda each: len(each.present))
        self.narrow(vote, slot, factor)
        return True

    def _branch(self, vote: Vote, present: Positions, absent: Positions) -> Branch:
        rest, kept = vote.given(present, absent)
        tilt = self.tilt * max(rest.quota / vote.quota, 0)
        case = Case(rest, self._effort, self._depth + 1, tilt)
        return Branch(present, absent, np.append(kept, len(vote)), case)

    def _learn_from(self, focus: Branch, vote: Vote) -> None:
        """The chain's delegators swing in no other case."""
        last = focus.present[-1]
        delegators = np.arange(last + 1, vote.ends[last])
        found = focus.case.bounds.at(np.searchsorted(focus.slots, delegators))
        self.learn(delegators, found * all_join(vote, focus.present))
