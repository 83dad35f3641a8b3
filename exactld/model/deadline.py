"""When a search must stop: at its time limit, or at Ctrl-C."""

from math import inf
from numbers import Real
from signal import SIGINT, default_int_handler, getsignal, signal
from threading import current_thread, main_thread
from time import monotonic
from typing import Self

from exactld.model.errors import InputError


class OutOfTimeError(TimeoutError):
    """The answer is undecided."""


class Deadline:
    """Long loops look at it. Inside `with`, a first Ctrl-C waits for the next look.

    Raised at any other place, it could be lost in a solver's bindings or corrupt its memory.
    """

    def __init__(self, seconds: float | None = None) -> None:
        if seconds is not None and not (isinstance(seconds, Real) and seconds >= 0):
            raise InputError(f"the timeout is {seconds}; give a number of seconds, 0 or more.")
        self._end = inf if seconds is None else monotonic() + seconds
        self._interrupted = False

    def __enter__(self) -> Self:
        if current_thread() is main_thread() and getsignal(SIGINT) is default_int_handler:
            signal(SIGINT, self._interrupt)
        return self

    def __exit__(self, *_: object) -> None:
        if getsignal(SIGINT) == self._interrupt:
            signal(SIGINT, default_int_handler)
        if self._interrupted:
            raise KeyboardInterrupt from None

    def _interrupt(self, *_: object) -> None:
        self._interrupted = True
        signal(SIGINT, default_int_handler)

    @property
    def has_passed(self) -> bool:
        return monotonic() >= self._end

    def remaining(self) -> float:
        """The seconds left. Raises OutOfTimeError if there are none."""
        if self._interrupted:
            raise KeyboardInterrupt
        if (left := self._end - monotonic()) <= 0:
            raise OutOfTimeError
        return left
