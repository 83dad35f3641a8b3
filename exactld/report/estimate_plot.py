"""Estimates with their intervals and, after a check, the true values."""

from typing import TYPE_CHECKING

from exactld.indices.sampling.estimate import Estimate
from exactld.report.estimate_view import leading
from exactld.report.figures import BLUE, ORANGE
from exactld.report.view import shortened

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_SHOWN, _MOST = 30, 100
_VERDICTS = (
    (True, "|", "black", "true power"),
    (False, "x", ORANGE, "true power, outside the interval"),
    (None, "d", ORANGE, "true power, undecided"),
)


def draw(drawn: "Figure", result: Estimate, top: int | None) -> None:
    agents = leading(result, min(top or _SHOWN, _MOST))
    drawn.set_size_inches(7.5, 1.3 + 0.2 * len(agents))
    axes, ranks = drawn.subplots(), range(len(agents))
    lower, upper = [float(a.lower) for a in agents], [float(a.upper) for a in agents]
    axes.hlines(ranks, lower, upper, color=BLUE, alpha=0.35, linewidth=6, label="interval")
    axes.plot([float(a.estimate) for a in agents], ranks, "o", color=BLUE, ms=3, label="estimate")
    for verdict, marker, colour, label in _VERDICTS if result.checked else ():
        marked = [
            (float((agent.exact_lower or 0) + (agent.exact_upper or 0)) / 2, rank)
            for rank, agent in enumerate(agents)
            if agent.covered is verdict
        ]
        if marked:
            axes.plot(*zip(*marked, strict=True), marker, color=colour, ms=8, label=label)
    axes.set_yticks(ranks, [shortened(agent.name, 16) for agent in agents])
    axes.set(xlabel="power", ylim=(len(agents) - 0.4, -0.6))
    if len(agents) < len(result.agents):
        axes.set_title(f"{len(agents)} of {len(result.agents):,} agents", fontsize=9)
    drawn.legend(loc="outside lower center", ncols=4)
