"""How narrow the bounds should be, and which agents keep them from it."""

from collections.abc import Iterator, Set
from dataclasses import dataclass
from math import inf
from typing import NamedTuple

import numpy as np

from exactld.indices.bounds.floats import Floats, Positions
from exactld.indices.bounds.intervals import Intervals
from exactld.indices.problem import Problem

LEADERS = 100
BULK = 0.99  # the heaviest agents who hold this share of the weight ...
BULK_WIDTH = 0.01  # ... should have this relative width


class Miss(NamedTuple):
    """This agent's interval is about so many times too wide."""

    agent: int
    factor: float


class Widths(NamedTuple):
    """What some bounds reached. The first two are absolute, and the others relative."""

    of_index: float
    of_share: float
    strongest: float
    leaders: float
    bulk: float


@dataclass(frozen=True)
class Goal:
    """Every interval within the tolerance, and the leaders' to so many digits."""

    tolerance: float
    digits: int
    bulk: Positions
    sums_to_one: bool  # then the indices are their own shares
    agents: int  # of the whole election, evident dummies too
    seconds: float  # that a time-out leaves

    @staticmethod
    def of(
        problem: Problem, tolerance: float, digits: int, agents: int = 0, seconds: float = inf
    ) -> "Goal":
        weights = problem.vote.weights[1:]
        heaviest_first = np.argsort(-weights, kind="stable")
        running = np.cumsum(weights[heaviest_first])
        bulk = heaviest_first[: np.searchsorted(running, BULK * running[-1]) + 1]
        sums_to_one = problem.index.sums_to_one
        return Goal(tolerance, digits, bulk, sums_to_one, max(agents, len(weights)), seconds)

    @property
    def width(self) -> float:
        return 10.0**-self.digits

    def shares(self, powers: Intervals) -> Intervals:
        return powers if self.sums_to_one else powers.shares()

    def reached(self, powers: Intervals) -> Widths:
        leaders, shares = powers.highest(LEADERS), self.shares(powers)
        relative = np.maximum(powers.relative_widths(), shares.relative_widths())
        return Widths(
            powers.widest(),
            shares.widest(),
            *(float(relative[agents].max()) for agents in (leaders[:1], leaders, self.bulk)),
        )

    def is_tolerated(self, reached: Widths) -> bool:
        return max(reached.of_index, reached.of_share) <= self.tolerance

    def is_met(self, reached: Widths) -> bool:
        return (
            self.is_tolerated(reached)
            and reached.leaders <= self.width
            and reached.bulk < BULK_WIDTH
        )

    def patience(self, reached: Widths) -> float:
        """The seconds that another engine may take."""
        return min(20, self.seconds / 2)

    def shortfalls(self, reached: Widths) -> tuple[str, ...]:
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
                f"{at_most(reached.of_index)} for an index and {at_most(reached.of_share)} for a "
                "share."
            )
        elif reached.leaders > self.width:
            missed = (
                f"{self.digits} digits were not reached for all of the {LEADERS} leading agents: "
                f"some intervals {relatively(reached.leaders)}."
            )
        elif reached.bulk >= BULK_WIDTH:
            missed = (
                f"Among the holders of {BULK:.0%} of the weight, some intervals "
                f"{relatively(reached.bulk)}."
            )
        else:
            return ()
        return (f"{missed} All bounds hold.",)

    def misses(self, powers: Intervals, reached: Widths, hopeless: Set[int]) -> list[Miss]:
        """The agents to work on for the most urgent part of the goal that is not out of reach."""
        for part in self._parts_missed(powers, reached, list(hopeless)):
            if misses := [miss for miss in part if miss.agent not in hopeless]:
                return misses
        return []

    def _parts_missed(
        self, powers: Intervals, reached: Widths, hopeless: list[int]
    ) -> Iterator[list[Miss]]:
        widest, relative = int(powers.log_widths().argmax()), powers.relative_widths()
        relative[hopeless] = 0
        if not self.is_tolerated(reached):
            yield [Miss(widest, max(reached.of_index, reached.of_share) / self.tolerance)]
        if reached.leaders > self.width:
            # Every share carries the width of the sum of all indices.
            if (of_sum := powers.relative_width_of_sum()) > self.width / 3:
                yield [Miss(widest, 3 * of_sum / self.width)]
            yield _too_wide(powers.highest(LEADERS), relative, self.width / 2)
        if reached.bulk >= BULK_WIDTH:
            yield _too_wide(self.bulk, relative, BULK_WIDTH / 2)


def _too_wide(agents: Positions, relative_widths: Floats, width: float) -> list[Miss]:
    """A few of the agents that are too wide. Work on one should do for all that it can serve."""
    failing = agents[relative_widths[agents] > width]
    picked = failing[:: max(len(failing) // 4, 1)]
    finite = relative_widths[failing][relative_widths[failing] < inf]
    worst = finite.max(initial=0) if len(finite) == len(failing) else 0
    return [Miss(int(agent), max(relative_widths[agent], worst) / width) for agent in picked]
