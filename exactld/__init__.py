"""Exact voting power and certified equilibria in liquid democracy.

>>> import exactld
>>> str(exactld.power(exactld.load("example:eec-1958"))["Luxembourg"].power)
'0'
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

__version__ = "0.3.0"

if TYPE_CHECKING:
    from exactld import notions
    from exactld.certificates.checking import Check, check
    from exactld.equilibria.export.targets import export
    from exactld.equilibria.solution import Solution
    from exactld.equilibria.summary import Summary
    from exactld.equilibria.synthesis.counterexample import Counterexample
    from exactld.equilibria.verify import Verification, verify
    from exactld.formats.graphs import from_networkx, to_networkx
    from exactld.formats.loading import load
    from exactld.formats.saving import save
    from exactld.indices.power import power
    from exactld.indices.result import Power
    from exactld.indices.sampling.estimate import Estimate, estimate
    from exactld.jobs.experimenting import experiment
    from exactld.jobs.solving import solve
    from exactld.jobs.synthesizing import synthesize
    from exactld.model.by_group import ByGroup
    from exactld.model.election import Election
    from exactld.model.errors import InputError, LimitError, MachineError
    from exactld.model.game import Game
    from exactld.model.notice import ReadingWarning
    from exactld.page.explore import explore
    from exactld.questions.accuracy import Accuracy, accuracy
    from exactld.questions.optimize import Optimum, optimize
    from exactld.questions.outcome import Outcome, outcome
    from exactld.questions.sweep import Sweep, sweep
    from exactld.questions.whatif import Comparison, whatif
    from exactld.simulation.dynamics import Run, dynamics
    from exactld.simulation.results import Experiment

__all__ = [
    "Accuracy",
    "ByGroup",
    "Check",
    "Comparison",
    "Counterexample",
    "Election",
    "Estimate",
    "Experiment",
    "Game",
    "InputError",
    "LimitError",
    "MachineError",
    "Optimum",
    "Outcome",
    "Power",
    "ReadingWarning",
    "Run",
    "Solution",
    "Summary",
    "Sweep",
    "Verification",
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
    "outcome",
    "power",
    "save",
    "solve",
    "sweep",
    "synthesize",
    "to_networkx",
    "verify",
    "whatif",
]

# Loaded on first use, so that a command pays only for the libraries that it needs.
_HOMES = {
    "certificates.checking": ["Check", "check"],
    "equilibria.export.targets": ["export"],
    "equilibria.solution": ["Solution"],
    "equilibria.summary": ["Summary"],
    "equilibria.synthesis.counterexample": ["Counterexample"],
    "equilibria.verify": ["Verification", "verify"],
    "formats.graphs": ["from_networkx", "to_networkx"],
    "formats.loading": ["load"],
    "formats.saving": ["save"],
    "indices.power": ["power"],
    "indices.result": ["Power"],
    "indices.sampling.estimate": ["Estimate", "estimate"],
    "jobs.experimenting": ["experiment"],
    "jobs.solving": ["solve"],
    "jobs.synthesizing": ["synthesize"],
    "model.by_group": ["ByGroup"],
    "model.election": ["Election"],
    "model.errors": ["InputError", "LimitError", "MachineError"],
    "model.game": ["Game"],
    "model.notice": ["ReadingWarning"],
    "page.explore": ["explore"],
    "questions.accuracy": ["Accuracy", "accuracy"],
    "questions.optimize": ["Optimum", "optimize"],
    "questions.outcome": ["Outcome", "outcome"],
    "questions.sweep": ["Sweep", "sweep"],
    "questions.whatif": ["Comparison", "whatif"],
    "simulation.dynamics": ["Run", "dynamics"],
    "simulation.results": ["Experiment"],
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        if name == "notions":
            return import_module("exactld.notions")
        for home, names in _HOMES.items():
            if name in names:
                globals()[name] = getattr(import_module(f"exactld.{home}"), name)
                return globals()[name]
        raise AttributeError(f"module 'exactld' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
