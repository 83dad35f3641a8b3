"""The picture of a sweep: the leaders' shares, Gini and the Nakamoto coefficient, by quota."""

from collections.abc import Sequence
from math import nan
from typing import TYPE_CHECKING

import numpy as np

from exactld.indices.result import Power
from exactld.questions.sweep import Sweep
from exactld.report.figures import BLUE
from exactld.report.sweep_view import LEADERS, leaders
from exactld.report.view import shortened

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MOST_LINES = 10  # as many as there are colours
_DASHES = ("-", "--", "-.", ":")  # so that lines which meet do not hide each other


def draw(drawn: "Figure", result: Sweep, top: int | None) -> None:
    """Three panels over one axis. Bounds are drawn as bands."""
    results = sorted(result.decided, key=lambda at: at.election.threshold)
    quotas = [float(100 * at.election.threshold / at.election.supply) for at in results]
    dots = "." if len(quotas) <= 60 else ""
    drawn.set_size_inches(7.5, 7)
    shares, gini, last = drawn.subplots(3, sharex=True, height_ratios=[5, 2, 2])
    curves = _curves(results, leaders(result, min(top or LEADERS, _MOST_LINES)))
    lines = []
    for rank, curve in enumerate(curves):
        lower, upper = np.transpose(curve)
        style = _DASHES[rank % len(_DASHES)]
        lines += shares.plot(quotas, lower, linestyle=style, marker=dots)
        shares.fill_between(quotas, lower, upper, color=lines[-1].get_color(), alpha=0.2, lw=0)
    labels = [",\n".join(map(shortened, names)) for names in curves.values()]
    shares.legend(lines, labels, loc="upper left", bbox_to_anchor=(1, 1), labelspacing=1)
    shares.set(ylabel="share of power (%)")
    shares.set_ylim(bottom=0)

    lower = [float(at.gini_lower) for at in results]
    upper = [float(at.gini_upper) for at in results]
    gini.plot(quotas, lower, marker=dots, color=BLUE)
    gini.fill_between(quotas, lower, upper, color=BLUE, alpha=0.2, lw=0)
    gini.set(ylabel="Gini coefficient\nof power", ylim=(-0.04, 1.04))

    if result.election.ballots:
        lower, upper = (
            [float(getattr(at, f"passes_{end}")) for at in results] for end in ("lower", "upper")
        )
        last.plot(quotas, lower, marker=dots, color=BLUE)
        last.fill_between(quotas, lower, upper, color=BLUE, alpha=0.2, lw=0)
        last.set(ylabel="chance\nof passing")
    else:
        last.plot(quotas, [at.nakamoto or nan for at in results], marker=dots, color=BLUE)
        last.set(ylabel="Nakamoto\ncoefficient")
        last.locator_params(axis="y", integer=True, nbins=4)
    last.set(xlabel=f"{result.varied} (% of all weight)")
    last.set_ylim(bottom=0)
    drawn.align_ylabels()


def _curves(
    results: Sequence[Power], names: Sequence[str]
) -> dict[tuple[tuple[float, float], ...], list[str]]:
    """The bounds of a share at each quota, in per cent, with all the agents who have just these."""
    curves: dict[tuple[tuple[float, float], ...], list[str]] = {}
    for name in names:
        agents = (at[name] for at in results)
        curve = tuple((100 * float(a.share_lower), 100 * float(a.share_upper)) for a in agents)
        curves.setdefault(curve, []).append(name)
    return curves
