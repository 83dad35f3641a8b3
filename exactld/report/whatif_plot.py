"""The shares of the agents who change most, before and after."""

from typing import TYPE_CHECKING

from exactld.questions.whatif import Comparison
from exactld.report.figures import BLUE, GREY
from exactld.report.power_view import gini_text, share_text
from exactld.report.shares import middle
from exactld.report.view import shortened
from exactld.report.whatif_view import SHOWN, caption, most_changed

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MOST = 30  # gains, and as many losses


def draw(drawn: "Figure", result: Comparison, top: int | None) -> None:
    changes = most_changed(result, min(top or SHOWN, _MOST))
    drawn.set_size_inches(7.5, 1.4 + 0.32 * len(changes))
    axes, ranks = drawn.subplots(), range(len(changes))
    for when, colour, shift in (("before", GREY, -0.2), ("after", BLUE, 0.2)):
        agents = [getattr(change, when) for change in changes]
        shares = [100 * middle(agent) for agent in agents]
        margins = [50 * float(agent.share_upper - agent.share_lower) for agent in agents]
        bars = axes.barh(
            [rank + shift for rank in ranks],
            shares,
            0.4,
            xerr=margins if max(margins) > max(shares) / 1000 else None,
            color=colour,
            label=f"{when} (Gini {gini_text(getattr(result, when))})",
        )
        axes.bar_label(bars, [share_text(agent, 3) for agent in agents], padding=2, fontsize=7)
    axes.set_yticks(ranks, [shortened(c.name, 16) + " (removed)" * c.removed for c in changes])
    axes.margins(x=0.15)
    axes.set(xlabel="share of power (%)", ylim=(len(changes) - 0.4, -0.6))
    if len(changes) < len(result.changes):
        axes.set_title(caption(result, changes), fontsize=9)
    drawn.legend(loc="outside lower center", ncols=2)
