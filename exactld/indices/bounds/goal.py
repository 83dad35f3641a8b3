"""How narrow the bounds should be, which agents keep them from it, and how long to try."""

from collections.abc import Iterator, Mapping, Set
from dataclasses import dataclass, field
from math import inf, log
from typing import NamedTuple

import numpy as np

from exactld.indices.bounds.floats import Floats, Positions
from exactld.indices.bounds.intervals import Enclosure, Intervals
from exactld.indices.problem import Problem
from exactld.model.notice import Notice

# The *leaders* are the strongest agents: at most so many, and no more than hold this much power.
LEADERS, LEADING_POWER = 100, 0.9
# The *bulk* are the heaviest who hold this much weight. They should have this relative width.
BULK, BULK_WIDTH = 0.99, 0.01
NEGLIGIBLE = 0.1  # of an equal share. An agent with less is neither.

_DEFAULT_DIGITS = 4
# Relative widths of the strongest agent: to beat in any table, and to beat if that is quick.
_VAGUE, _ROUGH = 5e-3, 5e-4
# Seconds: for what the user asked for in so many words, for a vague answer, and for a rough one.
_LONG, _SOON, _BRIEF = 25.0, 5.0, 1.0
_IN_SIGHT = 2  # seconds, by a rough guess


class Miss(NamedTuple):
    """This agent's interval is about so many times too wide."""

    agent: int
    factor: float


class Widths(NamedTuple):
    """What some bounds reached. The first two are absolute, and the next four relative."""

    of_index: float
    of_share: float
    strongest: float
    leaders: float
    hundred: float  # of the strongest, be they leaders or not
    bulk: float
    watched: float  # how many times too wide


@dataclass(frozen=True)
class Goal:
    """Every interval within the tolerance, and the leaders' to so many digits."""

    tolerance: float
    digits: int
    heaviest: Positions  # who hold the bulk of the weight
    sums_to_one: bool  # then the indices are their own shares
    agents: int  # of the whole election, evident dummies too
    seconds: float = inf  # past this forecast, give what there is
    watched: Mapping[int, float] = field(default_factory=dict)  # members, with widths of shares
    known: Enclosure | None = None  # what other engines have proved
    useless: float = inf  # bounds that would stay this wide are not wanted, as samples do better

    @staticmethod
    def of(
        problem: Problem, tolerance: float, digits: int, agents: int = 0, seconds: float = inf
    ) -> "Goal":
        weights = problem.vote.weights[1:]
        heaviest_first = np.argsort(-weights, kind="stable")
        running = np.cumsum(weights[heaviest_first])
        heaviest = heaviest_first[: np.searchsorted(running, BULK * running[-1]) + 1]
        sums_to_one = problem.index.sums_to_one
        return Goal(tolerance, digits, heaviest, sums_to_one, max(agents, len(weights)), seconds)

    @property
    def width(self) -> float:
        return 10.0**-self.digits

    def shares(self, found: Enclosure) -> Intervals:
        return found.powers if self.sums_to_one else found.shares

    def reached(self, found: Enclosure) -> Widths:
        found = self._with_known(found)
        powers, shares = found.powers, self.shares(found)
        relative = np.maximum(powers.relative_widths(), shares.relative_widths())
        leaders, bulk = self._who_matter(powers, shares)
        return Widths(
            powers.widest(),
            shares.widest(),
            float(relative[leaders[:1]].max(initial=0)),
            float(relative[leaders].max(initial=0)),
            float(relative[powers.highest(LEADERS)].max()),
            float(relative[bulk].max(initial=0)),
            max((miss.factor for miss in self._watched(shares)), default=0),
        )

    def is_tolerated(self, reached: Widths) -> bool:
        return max(reached.of_index, reached.of_share) <= self.tolerance

    def excess(self, reached: Widths) -> float:
        """How many times too wide the worst interval is."""
        of_any = max(reached.of_index, reached.of_share) / self.tolerance
        return max(of_any, reached.leaders / self.width, reached.bulk / BULK_WIDTH, reached.watched)

    def is_met(self, reached: Widths) -> bool:
        return self.excess(reached) <= 1

    def is_insistent(self, reached: Widths) -> bool:
        """Is something missing that the user asked for in so many words?"""
        wants_digits = self.digits > _DEFAULT_DIGITS and reached.leaders > self.width
        return wants_digits or not self.is_tolerated(reached)

    def is_pressing(self, reached: Widths) -> bool:
        """Is more than the last digits missing?"""
        return self.is_insistent(reached) or reached.watched > 1 or reached.strongest > _VAGUE

    def patience(self, reached: Widths, spent: float) -> float:
        """The seconds that are worth spending on what is missing, if so many have led this far."""
        # Time grows about in step with precision. A few leaders say too little to judge by.
        is_in_sight = spent * max(self.excess(reached), reached.hundred / self.width) < _IN_SIGHT
        if self.is_insistent(reached):
            seconds = _LONG
        elif self.is_pressing(reached) or is_in_sight:
            seconds = _SOON
        else:
            seconds = 0
        return min(max(seconds, self.usual_seconds), self.seconds)

    def is_worth(self, seconds: float, reached: Widths) -> bool:
        """Should another engine run, if it would take so long to meet the goal?"""
        if self.is_met(reached):
            return False
        if self.is_pressing(reached):  # even a part of the way will help
            return seconds <= self.patience(reached, seconds)
        worth = max(_BRIEF * (reached.strongest > _ROUGH), self.usual_seconds - _BRIEF)
        return seconds <= min(worth, self.seconds)

    @property
    def usual_seconds(self) -> float:
        """What any aim is worth. A small table should not keep anybody waiting for digits."""
        return min(0.1 + (self.agents / 1000) ** 3, _LONG) + 2e-5 * self.agents

    def shortfalls(self, reached: Widths) -> tuple[Notice, ...]:
        """A notice on the most important aim that was missed."""

        def at_most(width: float) -> str:
            return f"{width * 1.06:.2g}"

        def relatively(width: float) -> str:
            if np.isinf(width):
                return "include 0"
            return f"have a relative width of up to {at_most(width)}"

        if not self.is_tolerated(reached):
            missed = (
                f"The tolerance {self.tolerance:.3g} could not be met: the widest interval is "
                f"{at_most(reached.of_index)} for a power and {at_most(reached.of_share)} for a "
                "share."
            )
        elif reached.leaders > self.width:
            missed = (
                f"{self.digits} digits were not reached for all of the leading agents: "
                f"some intervals {relatively(reached.leaders)}."
            )
        elif reached.bulk > BULK_WIDTH:
            missed = (
                f"Among the holders of {BULK:.0%} of the weight, some intervals "
                f"{relatively(reached.bulk)}."
            )
        else:
            return ()
        return (Notice("wide-bounds", f"{missed} All bounds hold.", reached=reached),)

    def misses(self, found: Enclosure, reached: Widths, hopeless: Set[int]) -> list[Miss]:
        """The agents to work on for the most urgent part of the goal that is not out of reach."""
        for part in self._parts_missed(self._with_known(found), reached, list(hopeless)):
            if misses := [miss for miss in part if miss.agent not in hopeless]:
                return misses
        return []

    def _with_known(self, found: Enclosure) -> Enclosure:
        return found if self.known is None else found & self.known

    def _who_matter(self, powers: Intervals, shares: Intervals) -> tuple[Positions, Positions]:
        """The leaders, the strongest first, and the bulk."""
        matters = shares.upper >= log(NEGLIGIBLE / self.agents)
        strongest = powers.highest(LEADERS)
        enough = np.searchsorted(np.cumsum(np.exp(shares.lower[strongest])), LEADING_POWER) + 1
        leaders = strongest[:enough]
        return leaders[matters[leaders]], self.heaviest[matters[self.heaviest]]

    def _watched(self, shares: Intervals) -> list[Miss]:
        widths = np.exp(shares.at(list(self.watched)).log_widths())
        wanted = zip(self.watched.items(), widths.tolist(), strict=True)
        return [Miss(agent, width / most) for (agent, most), width in wanted if width > most]

    def _parts_missed(
        self, found: Enclosure, reached: Widths, hopeless: list[int]
    ) -> Iterator[list[Miss]]:
        powers, shares = found.powers, self.shares(found)
        widest, relative = int(powers.log_widths().argmax()), powers.relative_widths()
        relative[hopeless] = 0
        leaders, bulk = self._who_matter(powers, shares)
        if not self.is_tolerated(reached):
            yield [Miss(widest, max(reached.of_index, reached.of_share) / self.tolerance)]
        yield self._watched(shares)
        if reached.leaders > self.width:
            # Every share carries the width of the sum of all indices.
            if (of_sum := found.relative_width_of_sum()) > self.width / 3:
                yield [Miss(widest, 3 * of_sum / self.width)]
            yield _too_wide(leaders, relative, self.width / 2)
        if reached.bulk > BULK_WIDTH:
            yield _too_wide(bulk, relative, BULK_WIDTH / 2)


def _too_wide(agents: Positions, relative_widths: Floats, width: float) -> list[Miss]:
    """A few of the agents that are too wide. Work on one should do for all that it can serve."""
    failing = agents[relative_widths[agents] > width]
    picked = failing[:: max(len(failing) // 4, 1)]
    finite = relative_widths[failing][relative_widths[failing] < inf]
    worst = finite.max(initial=0) if len(finite) == len(failing) else 0
    return [Miss(int(agent), max(relative_widths[agent], worst) / width) for agent in picked]
