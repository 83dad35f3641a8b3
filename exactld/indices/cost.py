"""Forecasts of time and memory, so that hopeless work is refused before it starts."""

from typing import NamedTuple

from exactld.model.progress import announce

LONG = 10  # seconds that nobody should wait without a word


class Cost(NamedTuple):
    """A rough forecast. It chooses a method and never touches an answer."""

    seconds: float
    memory: float

    def within(self, limit: "Cost") -> bool:
        return self.seconds <= limit.seconds and self.memory <= limit.memory

    def at_most(self, seconds: float) -> "Cost":
        return Cost(min(self.seconds, seconds), self.memory)


UNAFFORDABLE = Cost(float("inf"), float("inf"))
AFFORDABLE = Cost(20, 2e9)  # past this, "auto" prefers bounds
LIMIT = Cost(120, 2e9)  # past this, work is refused


def announce_if_long(work: str, cost: Cost) -> None:
    if cost.seconds >= LONG:
        announce(f"{work} should take about {cost.seconds:.0f} s; --timeout sets a limit.")
