"""How narrow the bounds should be, and which agents keep them from it."""

from collections.abc import Iterator, Set
from dataclasses import dataclass
from math import inf
from typing import NamedTuple

import numpy as np

from exactld.indices.bounds.floats import Floats, Positions
from exactld.indices.bounds.intervals import Intervals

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

    @staticmethod
    def of(
        weights: Floats, tolerance: float, digits: int, sums_to_one: bool = False, agents: int = 0
    ) -> "Goal":
        heaviest_first = np.argsort(-weights, kind="stable")
        running = np.cumsum(weights[heaviest_first])
        enough = np.searchsorted(running, BULK * running[-1]) + 1
        return Goal(
            tolerance, digits, heaviest_first[:enough], sums_to_one, max(agents, len(weights))
        )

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
