"""Exact voting power and certified equilibria in liquid democracy.

>>> import exactld
>>> str(exactld.power(exactld.load("example:eec-1958"))["Luxembourg"].power)
'0'
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

__version__ = "0.1.0"

if TYPE_CHECKING:
    from exactld import notions
    from exactld.formats.graphs import from_networkx, to_networkx
    from exactld.formats.loading import load
    from exactld.indices.power import power
    from exactld.model.election import Election
    from exactld.model.errors import InputError
    from exactld.model.game import Game

__all__ = [
    "Election",
    "Game",
    "InputError",
    "from_networkx",
    "load",
    "notions",
    "power",
    "to_networkx",
]

# Loaded on first use, so that a command pays only for the libraries that it needs.
_HOMES = {
    "Election": "model.election",
    "Game": "model.game",
    "InputError": "model.errors",
    "from_networkx": "formats.graphs",
    "load": "formats.loading",
    "power": "indices.power",
    "to_networkx": "formats.graphs",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        if name == "notions":
            return import_module("exactld.notions")
        if name not in _HOMES:
            raise AttributeError(f"module 'exactld' has no attribute {name!r}")
        globals()[name] = getattr(import_module(f"exactld.{_HOMES[name]}"), name)
        return globals()[name]


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
