"""Exact voting power and certified equilibria in liquid democracy.

>>> import exactld
>>> str(exactld.power(exactld.load("example:eec-1958"))["Luxembourg"].power)
'0'
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

__version__ = "0.2.0"

if TYPE_CHECKING:
    from exactld import notions
    from exactld.certificates.checking import check
    from exactld.equilibria.export.targets import export
    from exactld.equilibria.verify import verify
    from exactld.formats.graphs import from_networkx, to_networkx
    from exactld.formats.loading import load
    from exactld.indices.power import power
    from exactld.indices.sampling.estimate import estimate
    from exactld.jobs.experimenting import experiment
    from exactld.jobs.solving import solve
    from exactld.jobs.synthesizing import synthesize
    from exactld.model.election import Election
    from exactld.model.errors import InputError
    from exactld.model.game import Game
    from exactld.page.explore import explore
    from exactld.questions.accuracy import accuracy
    from exactld.questions.optimize import optimize
    from exactld.questions.sweep import sweep
    from exactld.questions.whatif import whatif
    from exactld.simulation.dynamics import dynamics

__all__ = [
    "Election",
    "Game",
    "InputError",
    "accuracy",
    "check",
    "dynamics",
    "estimate",
    "experiment",
    "explore",
    "export",
    "from_networkx",
    "load",
    "notions",
    "optimize",
    "power",
    "solve",
    "sweep",
    "synthesize",
    "to_networkx",
    "verify",
    "whatif",
]

# Loaded on first use, so that a command pays only for the libraries that it needs.
_HOMES = {
    "Election": "model.election",
    "Game": "model.game",
    "InputError": "model.errors",
    "accuracy": "questions.accuracy",
    "check": "certificates.checking",
    "dynamics": "simulation.dynamics",
    "estimate": "indices.sampling.estimate",
    "experiment": "jobs.experimenting",
    "explore": "page.explore",
    "export": "equilibria.export.targets",
    "from_networkx": "formats.graphs",
    "load": "formats.loading",
    "optimize": "questions.optimize",
    "power": "indices.power",
    "solve": "jobs.solving",
    "sweep": "questions.sweep",
    "synthesize": "jobs.synthesizing",
    "to_networkx": "formats.graphs",
    "verify": "equilibria.verify",
    "whatif": "questions.whatif",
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
