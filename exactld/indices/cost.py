"""Forecasts of time and memory, so that hopeless work is refused before it starts."""

from typing import NamedTuple


class Cost(NamedTuple):
    """A rough forecast. It chooses a method and never touches an answer."""

    seconds: float
    memory: float

    def within(self, limit: "Cost") -> bool:
        return self.seconds <= limit.seconds and self.memory <= limit.memory


UNAFFORDABLE = Cost(float("inf"), float("inf"))
AFFORDABLE = Cost(20, 2e9)  # past this, "auto" prefers bounds
LIMIT = Cost(120, 2e9)  # past this, work is refused
