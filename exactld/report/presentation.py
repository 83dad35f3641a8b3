"""The way from any result to its view and its picture. Each module loads only when used."""

from collections.abc import Mapping
from dataclasses import dataclass
from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING

from exactld.model.election import MAX_AGENTS
from exactld.model.errors import require_count
from exactld.model.result import Result
from exactld.report.view import View

if TYPE_CHECKING:
    import pandas as pd

    from exactld.report.picture import Picture

# For each class of result, the module with its `view`, and the one with its `draw`.
MODULES = {
    "Accuracy": ("accuracy_view", None),
    "ByGroup": ("groups_view", "groups_plot"),
    "Check": ("check_view", None),
    "Comparison": ("whatif_view", "whatif_plot"),
    "Counterexample": ("synthesis_view", None),
    "Estimate": ("estimate_view", "estimate_plot"),
    "Experiment": ("experiment_view", None),
    "Optimum": ("optimize_view", None),
    "Outcome": ("outcome_view", "outcome_plot"),
    "Power": ("power_view", "power_plot"),
    "Run": ("dynamics_view", None),
    "Solution": ("solution_view", "game_plot"),
    "Summary": ("summary_view", "summary_plot"),
    "Sweep": ("sweep_view", "sweep_plot"),
    "Verification": ("verification_view", "game_plot"),
}


def view_module(result: Result) -> ModuleType:
    return import_module(f"exactld.report.{MODULES[type(result).__name__][0]}")


@dataclass(frozen=True)
class Presentation:
    """`top` limits the rows of a table, and None leaves that to the view."""

    result: Result
    top: int | None = None

    def __post_init__(self) -> None:
        if self.top is not None:
            require_count("top", self.top, 1, MAX_AGENTS * 1000)

    def view(self, **choices: object) -> View:
        view: View = view_module(self.result).view(self.result, self.top, **choices)
        return view

    def picture(self, title: str | None) -> "Picture":
        from exactld.report.picture import Picture

        module = import_module(f"exactld.report.{MODULES[type(self.result).__name__][1]}")
        return Picture(self.result, module.draw, title, self.top)

    def frame(self, middles: Mapping[str, str]) -> "pd.DataFrame":
        from exactld.report.frame import frame

        return frame(self.result.rows(), middles)

    def latex(self) -> str:
        from exactld.report.latex import render

        return "".join(render(self.view().blocks(), self.result.notices))

    def markdown(self) -> str:
        from exactld.report.markdown import render

        return "".join(render(self.view().blocks()))

    def html(self) -> str:
        from exactld.report.notebook import render

        source = getattr(self.result, "election", None) or getattr(self.result, "game", None)
        return render(self.view().blocks(), self.result.notices, source and source.read)
