"""Agents' names, which callers may give as text or as integers."""

import re
from collections.abc import Mapping
from numbers import Integral
from typing import Any, TypeAlias

from exactld.model.errors import InputError, quoted, suggestion
from exactld.model.numbers import exact

# Text or an integer. `Any` because Mapping is invariant in its keys.
Name: TypeAlias = Any

_SURROGATE = re.compile("[\ud800-\udfff]")


def name_text(name: object) -> str:
    """An agent's name as text."""
    # A lone surrogate can be written in JSON, but in no output.
    if isinstance(name, str) and name and (name.isascii() or not _SURROGATE.search(name)):
        return str(name)
    if isinstance(name, Integral) and not isinstance(name, bool):
        return str(exact(name, "a name"))
    raise InputError(f"{quoted(name)} cannot be a name; use text or an integer.")


def by_name(values: Mapping[Name, Any]) -> dict[str, Any]:
    """The same mapping with its names as text."""
    if not hasattr(values, "items"):
        raise InputError(f"expected a mapping from names, not {quoted(values)}.")
    named = {name_text(name): value for name, value in values.items()}
    if len(named) < len(values):
        raise InputError("two agents have the same name, one as text and one as an integer.")
    return named


def find(name: str, positions: Mapping[str, int]) -> int:
    """A name's position, or an error that offers the nearest name."""
    if name not in positions:
        hint = suggestion(name, positions) or " Add that agent, or mend the name."
        raise InputError(f"there is no agent named {quoted(name)}.{hint}")
    return positions[name]
