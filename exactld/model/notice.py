"""A sentence for the user, worded for the place where it appears.

In Python it speaks of arguments, and in a terminal or on the page of flags.
"""

import sys
import warnings
from collections.abc import Iterable, Mapping
from typing import Any, Self

_MARK = "\0"  # in no path, and `quoted` spells it out, so users' text never holds one


class ReadingWarning(UserWarning):
    """Something was assumed about the input, and it could change the answer."""


class Worded(str):
    """Text that holds some of `option` or `either`. Its value is the wording for Python.

    >>> hint = Worded(f"Try {option('repeats', 'last')}.")
    >>> print(hint, in_flags(hint))
    Try repeats='last'. Try --repeats last.
    """

    marked: str

    def __new__(cls, text: str) -> Self:
        self = super().__new__(cls, _wording(text, flags=False))
        self.marked = text
        return self


class Notice(Worded):
    """`code` tells the kinds apart, whatever their words. `facts` has values that they give."""

    code: str
    facts: Mapping[str, Any]
    is_warning = False

    def __new__(cls, code: str, text: str, **facts: Any) -> Self:
        self = super().__new__(cls, text)
        self.code, self.facts = code, facts
        return self

    def __getnewargs__(self) -> tuple[str, str]:  # type: ignore[override]
        return self.code, self.marked

    def between(self, before: str, after: str = "") -> Self:
        """The same notice with more words around it, such as the place that it is about."""
        return type(self)(self.code, before + self.marked + after, **self.facts)


class Caution(Notice):
    """A notice of an assumption that could change the answer."""

    is_warning = True


def either(with_flags: str, in_python: str) -> str:
    """A phrase for the text of a `Worded`."""
    return _MARK.join(["", with_flags, in_python, ""])


def option(name: str, value: str | bool | None = None) -> str:
    """A phrase that names an option, and perhaps its value."""
    flag = "--" + name.replace("_", "-")
    if isinstance(value, str):
        flag += f" {value if value.isprintable() and ' ' not in value else repr(value)}"
    return either(flag, f"{name}=" if value is None else f"{name}={value!r}")


def in_flags(text: str) -> str:
    """The wording for a terminal or the page."""
    return _wording(text.marked, flags=True) if isinstance(text, Worded) else text


def _wording(text: str, *, flags: bool) -> str:
    left_out = 2 if flags else 1
    return "".join(part for k, part in enumerate(text.split(_MARK)) if k % 3 != left_out)


def warn(notices: Iterable[Notice]) -> None:
    """Raise a Python warning for each caution, at the caller's own line."""
    frame, depth = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("exactld."):
        frame, depth = frame.f_back, depth + 1
    for notice in notices:
        if notice.is_warning:
            warnings.warn(ReadingWarning(notice), stacklevel=depth)


def leave_warnings_to_notices() -> None:
    """For a process that shows every notice itself."""
    warnings.filterwarnings("ignore", category=ReadingWarning)
