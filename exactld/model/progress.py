"""How long work reports its progress without printing anything itself."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from time import monotonic
from typing import TypeAlias

from exactld.model.deadline import Deadline

Listener: TypeAlias = Callable[[str, int, int | None], None]

_listener: ContextVar[Listener | None] = ContextVar("listener", default=None)
_audience: ContextVar[Callable[[str], None] | None] = ContextVar("audience", default=None)


def advance(task: str, done: int, total: int | None = None) -> None:
    """Tell whoever listens that `done` of `total` steps are finished."""
    if listener := _listener.get():
        listener(task, done, total)


@dataclass
class Step:
    """How far one loop has come since it stood at `first`, at the time `since`."""

    task: str
    done: int
    total: int | None
    first: int
    since: float

    def count_text(self) -> str:
        return f"{self.done:,}" if self.total is None else f"{self.done:,} of {self.total:,}"

    def seconds_left(self) -> float | None:
        if self.total is None or self.done <= self.first:
            return None
        return (monotonic() - self.since) * (self.total - self.done) / (self.done - self.first)


class Tracker:
    """A listener that keeps the `step` worth showing: of loops inside each other, the outer.

    >>> tracker = Tracker()
    >>> for task, done in [("outer", 0), ("inner", 5), ("outer", 1), ("inner", 0)]:
    ...     tracker.advance(task, done, 10)
    >>> tracker.step.task, tracker.step.count_text()
    ('outer', '1 of 10')
    """

    def __init__(self) -> None:
        self.step: Step | None = None
        self._steps: dict[str, Step] = {}
        self._latest: Step | None = None
        self._outer: Step | None = None

    def advance(self, task: str, done: int, total: int | None) -> None:
        step = self._steps.get(task)
        if step is None or done < step.done or total != step.total:
            step = self._steps[task] = Step(task, done, total, done, monotonic())
        elif step is not self._latest and done > step.done and not self._outer:
            self._outer = step
        step.done, self._latest = done, step
        if (outer := self._outer) and outer.task == task:
            is_over = outer is not step or (total is not None and done + 1 >= total)
            self._outer = None if is_over else outer
        self.step = self._outer or step


@contextmanager
def listening(listener: Listener | None) -> Iterator[None]:
    """Send the progress of the work inside to `listener`, or to nobody."""
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


@contextmanager
def until(deadline: Deadline) -> Iterator[None]:
    """Stop the work inside with OutOfTimeError at its first step past the deadline."""
    outer = _listener.get()

    def watch(task: str, done: int, total: int | None) -> None:
        deadline.remaining()
        if outer:
            outer(task, done, total)

    with listening(watch):
        yield


def announce(forecast: str) -> None:
    """Warn of long work before it starts."""
    if audience := _audience.get():
        audience(forecast)


@contextmanager
def announcing(audience: Callable[[str], None]) -> Iterator[None]:
    """Send the forecasts of the work inside to `audience`."""
    token = _audience.set(audience)
    try:
        yield
    finally:
        _audience.reset(token)
