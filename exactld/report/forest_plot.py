"""Power drawn on the delegation forest.

Each agent is a dot with its label on the right. Arrows run only upright and between the rows, so
none crosses a label. Lengths are in points, and y grows downward.
"""

from math import sqrt
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

from exactld.indices.result import AgentPower, Power
from exactld.report import forest_layout
from exactld.report.figures import BLUE, GREY, ORANGE
from exactld.report.power_view import share_text
from exactld.report.shares import middle
from exactld.report.view import shortened

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

Point: TypeAlias = tuple[float, float]

_MOST_AGENTS, _MOST_COLUMNS, _MOST_ROWS = 150, 30, 40  # past these, a forest cannot be read
_LEAST_BAND = 840
_ROW = 58
_LARGEST_RADIUS = 13
_GAP = 4
_MARGIN = 32
_TITLE_HEIGHT = 18
_FONT_SIZE = 8
_KEY = "Area and label: share of power. Gurus are blue."


class _Dot(NamedTuple):
    x: float
    y: float
    radius: float


def draw(drawn: "Figure", result: Power) -> bool:
    """Draw the forest and fit the figure to it, or return False if it is too large."""
    if len(result.election.names) > _MOST_AGENTS:
        return False
    axes = drawn.add_axes((0, 0, 1, 1))
    axes.set_axis_off()
    title = axes.text(0, 0, _KEY, ha="center", va="top")
    labels = [axes.text(0, 0, _label(a), va="center", fontsize=_FONT_SIZE) for a in result.agents]
    title_width, *widths = (
        text.get_window_extent().width * 72 / drawn.dpi for text in (title, *labels)
    )
    column = 2 * _LARGEST_RADIUS + max(widths) + 4 * _GAP
    if not (cells := _cells(result, int(_LEAST_BAND / column))):
        axes.remove()
        return False
    drawn.set_layout_engine("none")

    columns, rows = (max(cell[axis] for cell in cells) + 1 for axis in (0, 1))
    width = max(columns * column, title_width) + 2 * _MARGIN
    height = _TITLE_HEIGHT + rows * _ROW
    drawn.set_size_inches(width / 72, height / 72)
    axes.set(xlim=(0, width), ylim=(height, 0))
    title.set_position((width / 2, 2))

    left, top = (width - columns * column) / 2 + _LARGEST_RADIUS, _TITLE_HEIGHT + _ROW / 2
    largest = max(map(middle, result.agents)) or 1
    dots = [
        _Dot(left + x * column, top + y * _ROW, max(2, _LARGEST_RADIUS * sqrt(middle(a) / largest)))
        for (x, y), a in zip(cells, result.agents, strict=True)
    ]
    for label, dot in zip(labels, dots, strict=True):
        label.set_position((dot.x + dot.radius + _GAP, dot.y))
    _draw_agents(axes, result, dots)
    return True


def _label(agent: AgentPower) -> str:
    caption = "no guru" if agent.guru is None else share_text(agent, 3)
    return f"{shortened(agent.name, 14)}\n{caption}"


def _cells(result: Power, least_columns: int) -> list[Point] | None:
    """Each agent's column and row. Trees stand side by side in bands, the strongest first."""

    def strongest_first(tree: forest_layout.Tree) -> tuple[bool, float]:
        root = result.agents[tree.places[0].agent]
        return root.guru is None, -middle(root)

    trees = sorted(forest_layout.trees(result.election.choices), key=strongest_first)
    band_columns = max(least_columns, *(tree.columns for tree in trees))
    cells: dict[int, Point] = {}
    left = top = bottom = 0
    for tree in trees:
        if left + tree.columns > band_columns:
            left, top = 0, bottom
        cells |= {place.agent: (left + place.column, top + place.row) for place in tree.places}
        left, bottom = left + tree.columns, max(bottom, top + tree.rows)
    if band_columns > _MOST_COLUMNS or bottom > _MOST_ROWS:
        return None
    return [cells[agent] for agent in range(len(cells))]


def _draw_agents(axes: "Axes", result: Power, dots: list[_Dot]) -> None:
    from matplotlib.patches import Circle, FancyArrowPatch
    from matplotlib.path import Path

    for agent, to, dot in zip(result.agents, result.election.choices, dots, strict=True):
        colour = GREY if agent.guru is None else BLUE if agent.guru == agent.name else ORANGE
        axes.add_patch(Circle((dot.x, dot.y), dot.radius, color=colour, linewidth=0, zorder=2))
        if to is not None and dots[to] != dot:
            path = Path(_route(dot, dots[to]))
            axes.add_patch(
                FancyArrowPatch(path=path, arrowstyle="-|>", mutation_scale=9, color=GREY)
            )


def _route(start: _Dot, end: _Dot) -> list[Point]:
    """The corners of an arrow. One that closes a cycle goes down on the left."""
    if end.y > start.y:
        aside = min(start.x, end.x) - _LARGEST_RADIUS - _GAP
        return [start[:2], (aside, start.y), (aside, end.y), (end.x - end.radius, end.y)]
    between = start.y - 0.4 * _ROW
    return [start[:2], (start.x, between), (end.x, between), (end.x, end.y + end.radius)]
