"""Power drawn on the delegation forest or, where that would be unreadable, its concentration."""

from typing import TYPE_CHECKING, Any

from exactld.indices.result import AgentPower, Power
from exactld.report import forest_plot
from exactld.report.figures import BLUE, GREY, ORANGE
from exactld.report.power_view import gini_text, share_text
from exactld.report.shares import leaders_title, lorenz, middle
from exactld.report.view import shortened

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_BELOW: dict[str, Any] = {"loc": "upper center", "bbox_to_anchor": (0.5, -0.12), "ncols": 2}


def draw(drawn: "Figure", result: Power, top: int | None) -> None:
    if forest_plot.draw(drawn, result):
        return
    leaders = result.strongest(min(top or 15, 60))
    drawn.set_size_inches(13, max(5, 0.25 * len(leaders)))
    bars, scatter, curves = drawn.subplots(1, 3)
    _leaders(bars, result, leaders)
    _scatter(scatter, result)
    _lorenz(curves, result)


def _leaders(axes: "Axes", result: Power, leaders: list[AgentPower]) -> None:
    held = [100 * float(agent.held / result.election.total_weight) for agent in leaders]
    shares = [100 * middle(agent) for agent in leaders]
    doubt = [50 * float(agent.share_upper - agent.share_lower) for agent in leaders]
    ranks = range(len(leaders))
    errors = doubt if max(doubt) > max(shares) / 1000 else None
    bars = axes.barh(
        [r - 0.2 for r in ranks], shares, 0.4, xerr=errors, color=BLUE, label="share of power"
    )
    axes.barh([r + 0.2 for r in ranks], held, 0.4, color=ORANGE, label="share of weight held")
    axes.bar_label(bars, [share_text(a, 3) for a in leaders], padding=2, color=BLUE, fontsize=7)
    axes.margins(x=0.15)
    axes.set_yticks(ranks, [shortened(agent.name, 16) for agent in leaders])
    axes.invert_yaxis()
    axes.set(title=leaders_title(result, leaders), xlabel="per cent")
    axes.legend(**_BELOW)


def _scatter(axes: "Axes", result: Power) -> None:
    from matplotlib.ticker import LogLocator, NullFormatter

    total, floor = result.election.total_weight, max(map(middle, result.agents)) * 1e-12
    # An interval that reaches down to 0 has no place on a logarithmic axis.
    placed = [agent for agent in result.agents if agent.share_lower > floor]
    for label, colour, is_guru in (("delegators", ORANGE, False), ("gurus", BLUE, True)):
        agents = (agent for agent in placed if (agent.guru == agent.name) == is_guru)
        points = {(float(a.held / total), float(f"{middle(a):.3g}")) for a in agents}
        if points:
            held, shares = zip(*points, strict=True)
            axes.scatter(held, shares, s=10, color=colour, alpha=0.6, label=label, rasterized=True)
    title = "Weight held against power"
    if left_out := len(result.agents) - len(placed):
        title += f"\n({left_out:,} agents at or near 0 left out)"
    axes.set(title=title, xlabel="share of weight held", ylabel="share of power")
    if placed:
        axes.set(xscale="log", yscale="log")
        axes.xaxis.set_major_locator(LogLocator(numticks=4))  # the labels are wide
        for axis in (axes.xaxis, axes.yaxis):
            axis.set_major_formatter(_percent)
            axis.set_minor_formatter(NullFormatter())
        axes.legend(**_BELOW)


def _lorenz(axes: "Axes", result: Power) -> None:
    curves = lorenz(result)
    axes.plot([0, 1], [0, 1], color=GREY, linewidth=0.8, linestyle=":")
    axes.plot(curves.agents, curves.weight, color=ORANGE, ls="--", zorder=3, label="own weight")
    axes.fill_between(
        curves.agents, curves.least, curves.most, color=BLUE, alpha=0.7, lw=1.5, label="power"
    )
    axes.set(
        title=f"Concentration\nGini of power: {gini_text(result)}",
        xlabel="share of agents, weakest first",
        ylabel="their share of the total",
    )
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_formatter(_percent)
    axes.legend(**_BELOW)


def _percent(share: float, _position: float) -> str:
    return f"{100 * share:g}%"
