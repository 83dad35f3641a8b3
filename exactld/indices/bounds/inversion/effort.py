"""How much work narrowing may take.

The seconds here are forecasts, not readings of a clock, so the same input always gives the same
bounds. Only a time-out that the user set looks at the clock.
"""

from dataclasses import dataclass

from exactld.indices.bounds.inversion.vote import Vote
from exactld.indices.cost import LONG
from exactld.model.progress import advance, announce


@dataclass
class Effort:
    """The relative `width` to aim at, and the seconds `allowed` and `spent`."""

    width: float
    allowed: float
    spent: float = 0
    has_many_votes: bool = False

    @property
    def is_used_up(self) -> bool:
        return self.spent >= self.allowed

    def spend(self, seconds: float) -> None:
        if self.spent < LONG <= self.spent + seconds < self.allowed:
            left = self.allowed - self.spent - seconds
            announce(f"Narrowing the bounds may take {left:.0f} s more; --timeout stops it sooner.")
        self.spent += seconds
        advance("Narrowing bounds", int(min(self.spent, self.allowed)), int(self.allowed) + 1)

    def of_opening(self, vote: Vote) -> float:
        return 2e-3 + 1e-6 * len(vote)

    def of_pass(self, vote: Vote) -> float:
        return 6e-3 + 2e-6 * len(vote)

    def of_judging(self, agents: int) -> float:
        return 1e-3 + 3e-7 * agents

    def allows(self, cases: int, vote: Vote) -> bool:
        """Whether there is time to open so many more cases, and to use one."""
        return self.spent + cases * self.of_opening(vote) + self.of_pass(vote) < self.allowed

    def first_budget(self, vote: Vote) -> float:
        return 0.1 + 3 * self.of_pass(vote)

    def next_budget(self, previous: float) -> float | None:
        """A budget so much larger that another pass is worth its time."""
        budget = min(4 * previous, 0.7 * (self.allowed - self.spent))
        return budget if budget >= 1.5 * previous else None
