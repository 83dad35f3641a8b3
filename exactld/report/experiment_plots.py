"""An experiment's measures against the parameter that it varies."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from exactld.report.figures import BLUE, ORANGE, figure, image
from exactld.simulation.measures import MEASURES, Row
from exactld.simulation.results import Experiment

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def plot(result: Experiment, measure: str) -> bytes:
    """One measure under both rules, as a PNG file's content."""
    with figure(4.4, 3.5) as drawn:
        axes = drawn.subplots()
        for rule, colour, style in (("ibrd", BLUE, "o-"), ("osi", ORANGE, "s--")):
            draw(axes, result, measure, rule, colour, style, rule.upper())
        drawn.legend(
            title="means with 95% intervals",
            title_fontsize=7.5,
            loc="outside lower center",
            ncols=2,
        )
        return image(drawn, "png")


def draw(
    axes: "Axes", result: Experiment, measure: str, rule: str, colour: str, style: str, label: str
) -> None:
    """Add one rule's means and their intervals."""
    points = [row for row in result.means() if (row["measure"], row["rule"]) == (measure, rule)]
    values = _column(points, result.varied)
    axes.plot(values, _column(points, "mean"), style, color=colour, markersize=4, label=label)
    if points[0]["lower"] is not None:
        ends = _column(points, "lower"), _column(points, "upper")
        axes.vlines(values, *ends, color=colour, alpha=0.35, linewidth=4)
    axes.set(title=MEASURES[measure], xlabel=result.varied)
    if len(values) <= 10:
        axes.set_xticks(values, [f"{value:.3g}" for value in values])
    if measure in ("converged", "equilibrium"):
        axes.set_ylim(-0.04, 1.04)


def _column(points: Sequence[Row], key: str) -> list[float]:
    return [point[key] for point in points]
