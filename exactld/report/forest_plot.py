"""Power drawn on the delegation forest."""

from math import sqrt
from typing import TYPE_CHECKING, TypeAlias

from exactld.indices.result import Power
from exactld.model.forest import Choices
from exactld.report import forest_layout
from exactld.report.figures import BLUE, GREY, ORANGE, figure, image
from exactld.report.power_view import share_text
from exactld.report.shares import middle
from exactld.report.view import shortened

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Points: TypeAlias = dict[int, tuple[float, float]]

_MOST_COLUMNS, _MOST_ROWS = 40, 40
_BESIDE_TALL_TREES = 0.3  # columns, for the labels that stand at an agent's side
_BETWEEN_BANDS = 0.2  # rows, for a label below a leaf and another above a guru


def plot(result: Power, suffix: str) -> bytes | None:
    """The image file's content, or None if the forest is too large to be read."""
    if len(result.agents) > forest_layout.MOST_AGENTS:
        return None
    points = _points(result)
    width, height = (max(point[axis] for point in points.values()) + 1 for axis in (0, 1))
    if width > _MOST_COLUMNS or height > _MOST_ROWS:
        return None
    with figure(max(0.8 * width + 1, 6.5), 0.95 * height + 1) as drawn:
        drawn.suptitle(f"{result.summary()}\nArea and label: share of power. Gurus are blue.")
        draw(drawn.subplots(), result, points)
        return image(drawn, suffix)


def _points(result: Power) -> Points:
    """Trees side by side in bands, strongest first. Agents without a guru come last."""

    def strongest_first(tree: forest_layout.Tree) -> tuple[bool, float]:
        root = result.agents[tree.places[0].agent]
        return root.guru is None, -middle(root)

    trees = sorted(forest_layout.trees(result.election.choices), key=strongest_first)
    band_width = max(13, *(tree.columns for tree in trees))
    points: Points = {}
    left = top = bottom = 0.0
    for tree in trees:
        gap = _BESIDE_TALL_TREES if tree.rows > 2 else 0
        left += gap if left else 0
        if left + tree.columns > band_width:
            left, top = 0, bottom + _BETWEEN_BANDS
        points |= {place.agent: (left + place.column, top + place.row) for place in tree.places}
        left, bottom = left + tree.columns + gap, max(bottom, top + tree.rows)
    return points


def draw(axes: "Axes", result: Power, points: Points) -> None:
    choices = result.election.choices
    largest = max(map(middle, result.agents)) or 1
    radii = [sqrt(14 + 700 * middle(agent) / largest) / 2 for agent in result.agents]
    for v, (agent, to) in enumerate(zip(result.agents, choices, strict=True)):
        colour = GREY if agent.guru is None else BLUE if to == v else ORANGE
        axes.scatter(*points[v], s=(2 * radii[v]) ** 2, color=colour, zorder=2)
        caption = "no guru" if agent.guru is None else share_text(agent, 3)
        right, up = _label_side(v, choices, points)
        axes.annotate(
            f"{shortened(agent.name, 8 if right else 12)}\n{caption}",
            points[v],
            (right * (radii[v] + 3), up * (radii[v] + 3)),
            textcoords="offset points",
            ha=("right", "center", "left")[right + 1],
            va=("top", "center", "bottom")[up + 1],
            fontsize=7.5,
        )
        if to is not None and to != v:
            closes_cycle = points[to][1] >= points[v][1]
            arrow = {
                "arrowstyle": "-|>",
                "color": GREY,
                "shrinkA": radii[v] + 1,
                "shrinkB": radii[to] + 1,
                "connectionstyle": f"arc3,rad={0.45 if closes_cycle else 0}",
            }
            axes.annotate("", points[to], points[v], arrowprops=arrow, zorder=1)
    axes.set_xlim(-0.9, max(x for x, _ in points.values()) + 0.9)
    axes.set_ylim(max(y for _, y in points.values()) + 0.6, -0.65)
    axes.set_axis_off()


def _label_side(agent: int, choices: Choices, points: Points) -> tuple[int, int]:
    """The direction, right and up, in which no arrow meets the agent."""
    (x, y), to = points[agent], choices[agent]
    if to is None or points[to][1] >= y:
        return 0, 1
    below = (points[other][1] > y for other, choice in enumerate(choices) if choice == agent)
    if not any(below):
        return 0, -1
    return (-1 if points[to][0] > x else 1), 0
