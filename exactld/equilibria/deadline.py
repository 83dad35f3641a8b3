"""A time limit that long loops look at."""

from math import inf
from numbers import Real
from time import monotonic

from exactld.model.errors import InputError


class OutOfTimeError(TimeoutError):
    """The answer is undecided."""


class Deadline:
    def __init__(self, seconds: float | None = None) -> None:
        if seconds is not None and not (isinstance(seconds, Real) and seconds >= 0):
            raise InputError(f"the timeout is {seconds}; give a number of seconds, 0 or more.")
        self._end = inf if seconds is None else monotonic() + seconds

    def remaining(self) -> float:
        """The seconds left. Raises OutOfTimeError if there are none."""
        if (left := self._end - monotonic()) <= 0:
            raise OutOfTimeError
        return left
