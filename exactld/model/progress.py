"""How long work reports its progress without printing anything itself."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeAlias

from exactld.model.deadline import Deadline

Listener: TypeAlias = Callable[[str, int, int | None], None]

_listener: ContextVar[Listener | None] = ContextVar("listener", default=None)
_audience: ContextVar[Callable[[str], None] | None] = ContextVar("audience", default=None)


def advance(task: str, done: int, total: int | None = None) -> None:
    """Tell whoever listens that `done` of `total` steps are finished."""
    if listener := _listener.get():
        listener(task, done, total)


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
