"""Bad input, failures of the machine, and helpers that word them."""

from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import contextmanager
from itertools import islice
from typing import Any


class InputError(ValueError):
    """Bad input, or input past a stated limit. The message names the place and the mend."""


class LimitError(InputError):
    """The input is sound, but answering would take too much time or memory."""


class MachineError(RuntimeError):
    """The input is not at fault: a disk is full, memory ran out, or a process was lost."""


class DiskError(MachineError, InputError):
    """A full or failing disk. Also an InputError, for programs that catch any failed write so."""


@contextmanager
def located(place: str) -> Iterator[None]:
    """Put `place` in front of any input error raised inside."""
    try:
        yield
    except InputError as error:
        raise type(error)(f"{place}: {error}") from None


def quoted(value: object, longest: int = 70) -> str:
    """Show a user's value inside a message: quoted, on one line, and short."""
    text = str(value)
    return repr(text if len(text) <= longest else text[: longest - 3] + "...")


def printable(text: str) -> str:
    """Spell out control characters, so that a name cannot move the cursor or reorder a line."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text)


def cause(error: Exception) -> str:
    """Why the system refused, in its own words."""
    return str(getattr(error, "strerror", None) or error).lower()


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}" if count == 1 else f"{count:,} {noun}s"


def listed(values: Collection[object], most: int = 6, show: Callable[[Any], str] = quoted) -> str:
    """Quote the first few values and count the rest.

    >>> listed("abcd", most=2)
    "'a', 'b' and 2 more"
    """
    shown = ", ".join(map(show, islice(values, most)))
    return shown if len(values) <= most else f"{shown} and {len(values) - most:,} more"


def suggestion(word: str, known: Iterable[str]) -> str:
    """A sentence that offers the nearest known word, or nothing if none is near."""
    from difflib import get_close_matches

    # difflib is quadratic in length, so a huge roster or name must not reach it whole.
    candidates = {name[:60].casefold(): name for name in islice(known, 5000)}
    nearest = get_close_matches(word[:60].casefold(), candidates, n=1, cutoff=0.5)
    return f" Did you mean {quoted(candidates[nearest[0]])}?" if nearest else ""


def require_choice(what: str, value: object, choices: Collection[str]) -> None:
    """Refuse a value that is not one of the choices."""
    if not isinstance(value, str) or value not in choices:
        raise InputError(f"{what} is {quoted(value)}; choose one of {', '.join(choices)}.")


def require_count(what: str, value: object, least: int, most: int) -> None:
    """Refuse a value that is not a whole number from `least` to `most`."""
    from numbers import Integral

    if not isinstance(value, Integral) or not least <= int(value) <= most:
        raise InputError(f"{what} is {value}; give a whole number from {least:,} to {most:,}.")


def require_seed(seed: object) -> None:
    require_count("the seed", seed, 0, 2**64 - 1)
