"""The picture of a job that was done on each group: its figures as series over the groups."""

from math import nan
from typing import TYPE_CHECKING, Any

from exactld.model.by_group import ByGroup
from exactld.report.presentation import view_module
from exactld.report.view import shortened

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MOST_LABELS = 40
_MARKERS = "os^"


def draw(drawn: "Figure", result: ByGroup[Any], top: int | None) -> None:
    """A panel for each measure. A figure that is known by bounds is a bar between them."""
    groups = result.groups.order[:top]
    rows = {group: each.overview() for group, each in result.items()}
    panels = view_module(next(iter(result.values()))).OVERVIEW_PANELS
    drawn.set_size_inches(8, 1 + 2 * len(panels))
    every_axes = drawn.subplots(len(panels), sharex=True, squeeze=False)[:, 0]
    places = range(len(groups))
    for axes, (title, scale, series) in zip(every_axes, panels, strict=True):
        for marker, (label, key) in zip(_MARKERS, series.items(), strict=False):
            lower, upper = (
                [scale * _end(rows.get(group, {}), key, end) for group in groups]
                for end in ("lower", "upper")
            )
            (line,) = axes.plot(places, lower, marker=marker, markersize=4, lw=0.8, label=label)
            axes.vlines(places, lower, upper, color=line.get_color(), lw=3, alpha=0.5)
        axes.set_ylabel(title)
        axes.set_ylim(bottom=0)
        if len(series) > 1:
            axes.legend(loc="upper left", bbox_to_anchor=(1, 1))
        else:
            axes.locator_params(axis="y", integer=True, nbins=4)
    shown = places[:: -(-len(groups) // _MOST_LABELS)]
    labels = [shortened(groups[place], 16) for place in shown]
    upright = sum(map(len, labels)) > 45
    every_axes[-1].set_xticks(shown, labels, rotation=90 if upright else 0)
    every_axes[-1].set_xlabel(shortened(result.groups.by))
    drawn.align_ylabels()


def _end(row: dict[str, Any], key: str, end: str) -> float:
    value = row.get(f"{key}_{end}", row.get(key))
    return nan if value is None else float(value)
