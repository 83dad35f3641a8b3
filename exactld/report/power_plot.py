"""Power drawn on the delegation forest or, where that would be unreadable, its concentration."""

from itertools import accumulate
from math import sqrt
from typing import TYPE_CHECKING

from exactld.indices.result import AgentPower, Power
from exactld.model.forest import Forest
from exactld.report.figures import BLUE, GREY, ORANGE, figure, image
from exactld.report.power_view import gini_text, most_powerful, share_text
from exactld.report.view import shortened

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_AGENTS, _MOST_COLUMNS, _MOST_ROWS = 150, 40, 40


def plot(result: Power, suffix: str) -> bytes:
    """Draw the result, and return the image file's content."""
    if len(result.agents) <= _MOST_AGENTS:
        places = _layout(result)
        width, height = (max(place[k] for place in places) + 1 for k in (0, 1))
        if width <= _MOST_COLUMNS and height <= _MOST_ROWS:
            with figure(max(0.8 * width + 0.6, 6.5), 0.95 * height + 0.8) as drawn:
                drawn.suptitle(
                    f"{result.summary()}\nArea and label: share of power. Gurus are blue."
                )
                _draw_forest(drawn.subplots(), result, places)
                return image(drawn, suffix)
    with figure(13, 4.8) as drawn:
        drawn.suptitle(result.summary())
        for draw, axes in zip((_leaders, _scatter, _lorenz), drawn.subplots(1, 3), strict=True):
            draw(axes, result)
        return image(drawn, suffix)


def _share(agent: AgentPower) -> float:
    return float(agent.share_lower + agent.share_upper) / 2


def _layout(result: Power) -> list[tuple[float, float]]:
    """Trees side by side, strongest first, in rows. Agents without a guru come last."""
    # Opening each cycle at one agent, and letting abstainers stand as roots, makes all of it trees.
    choices = [v if to is None else to for v, to in enumerate(result.election.choices)]
    for cycle in result.election.forest.cycles():
        choices[cycle[0]] = cycle[0]
    forest = Forest(choices)
    inner = set(forest.parents)
    widths = forest.held([int(v not in inner) for v in range(len(choices))])
    roots = sorted(
        (v for v in forest.order if forest.parents[v] < 0),
        key=lambda v: (result.agents[v].guru is None, -_share(result.agents[v])),
    )
    row_width = max(12, *widths)
    places = [(0.0, 0.0)] * len(choices)
    free = {-1: 0}  # the next free column under each agent
    top = bottom = 0
    for root in roots:
        if free[-1] + widths[root] > row_width:
            free[-1], top = 0, bottom + 1
        for v in (v for v in forest.order if forest.gurus[v] == root):
            free[v] = free[forest.parents[v]]
            free[forest.parents[v]] += widths[v]
            places[v] = free[v] + (widths[v] - 1) / 2, top + forest.depths[v]
            bottom = max(bottom, top + forest.depths[v])
    return places


def _draw_forest(axes: "Axes", result: Power, places: list[tuple[float, float]]) -> None:
    largest = max(map(_share, result.agents)) or 1
    areas = [14 + 700 * _share(agent) / largest for agent in result.agents]
    for v, (agent, to) in enumerate(zip(result.agents, result.election.choices, strict=True)):
        radius = sqrt(areas[v]) / 2
        colour = GREY if agent.guru is None else BLUE if to == v else ORANGE
        axes.scatter(*places[v], s=areas[v], color=colour, zorder=2)
        caption = "no guru" if agent.guru is None else share_text(agent, 3)
        axes.annotate(
            f"{shortened(agent.name, 12)}\n{caption}",
            places[v],
            (0, -radius - 2),
            textcoords="offset points",
            ha="center",
            va="top",
            fontsize=7.5,
            bbox={"boxstyle": "square,pad=0.1", "color": "white", "alpha": 0.85},
            zorder=3,
        )
        if to is not None and to != v:
            bend = 0.45 if places[to][1] >= places[v][1] else 0  # the edge that closes a cycle
            under_label = not bend and abs(places[to][0] - places[v][0]) <= 1.5
            arrow = {
                "arrowstyle": "-|>",
                "color": GREY,
                "shrinkA": radius + 1,
                "shrinkB": sqrt(areas[to]) / 2 + (23 if under_label else 1),
                "connectionstyle": f"arc3,rad={bend}",
            }
            axes.annotate("", places[to], places[v], arrowprops=arrow, zorder=1)
    axes.set_xlim(-0.6, max(x for x, _ in places) + 0.6)
    axes.set_ylim(max(y for _, y in places) + 0.65, -0.35)
    axes.set_axis_off()


def _leaders(axes: "Axes", result: Power) -> None:
    leaders = most_powerful(result, 15)
    held = [100 * float(agent.held / result.election.total_weight) for agent in leaders]
    shares = [100 * _share(agent) for agent in leaders]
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
    axes.set(title="The most powerful agents", xlabel="per cent")
    axes.legend(loc="lower right")


def _scatter(axes: "Axes", result: Power) -> None:
    from matplotlib.ticker import FuncFormatter, NullFormatter

    total, floor = result.election.total_weight, max(map(_share, result.agents)) * 1e-12
    # An interval that reaches down to 0 has no place on a logarithmic axis.
    placed = [agent for agent in result.agents if agent.share_lower > floor]
    for label, colour, is_guru in (("delegators", ORANGE, False), ("gurus", BLUE, True)):
        agents = (agent for agent in placed if (agent.guru == agent.name) == is_guru)
        points = {(float(a.held / total), float(f"{_share(a):.3g}")) for a in agents}
        if points:
            held, shares = zip(*points, strict=True)
            axes.scatter(held, shares, s=10, color=colour, alpha=0.6, label=label, rasterized=True)
    title = "Weight held against power"
    if left_out := len(result.agents) - len(placed):
        title += f"\n({left_out:,} agents at or near 0 left out)"
    axes.set(title=title, xlabel="share of weight held", ylabel="share of power")
    if placed:
        axes.set(xscale="log", yscale="log")
        for axis in (axes.xaxis, axes.yaxis):
            axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
            axis.set_minor_formatter(NullFormatter())
        axes.legend(loc="lower right")


def _lorenz(axes: "Axes", result: Power) -> None:
    agents, total = result.agents, result.election.total_weight
    marks = sorted({len(agents) * step // 1000 for step in range(1001)})
    fractions = [mark / len(agents) for mark in marks]

    def curve(values: list[float]) -> list[float]:
        sums = [0, *accumulate(sorted(values))]
        return [sums[mark] for mark in marks]

    least = curve([float(agent.share_lower) for agent in agents])
    most = curve([float(agent.share_upper) for agent in agents])
    # Shares sum to 1, so what the weakest hold is also bounded by what the others hold.
    if most[-1]:
        least, most = (
            [max(low, 1 - most[-1] + high) for low, high in zip(least, most, strict=True)],
            [min(high, 1 - least[-1] + low) for low, high in zip(least, most, strict=True)],
        )
    axes.plot([0, 1], [0, 1], color=GREY, linewidth=0.8, linestyle=":")
    axes.plot(
        fractions,
        curve([float(a.weight / total) for a in agents]),
        color=ORANGE,
        label="own weight",
    )
    axes.fill_between(fractions, least, most, color=BLUE, alpha=0.7, linewidth=1.5, label="power")
    axes.set(
        title=f"Concentration\nGini of power: {gini_text(result)}",
        xlabel="share of agents, weakest first",
        ylabel="their share of the total",
    )
    axes.legend(loc="upper left")
