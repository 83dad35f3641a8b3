"""How any part of the checker says no."""

from collections.abc import Iterator
from contextlib import contextmanager

from exactld.model.errors import InputError, LimitError


class RejectedError(Exception):
    """A certificate says something that is not so, or not shown."""


def require(condition: object, otherwise: str) -> None:
    if not condition:
        raise RejectedError(otherwise)


@contextmanager
def part(name: str) -> Iterator[None]:
    """Name the faulty part. Being past a limit is no fault of the certificate's claim."""
    try:
        yield
    except LimitError as error:
        raise LimitError(f"{name}: {error}") from None
    except (RejectedError, InputError) as error:
        raise RejectedError(f"{name}: {error}") from None
