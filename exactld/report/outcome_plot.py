"""The picture of an outcome: each side's weight, cut into its largest ballots."""

from typing import TYPE_CHECKING

from exactld.questions.outcome import Outcome
from exactld.report.figures import BLUE, GREY, ORANGE
from exactld.report.outcome_view import weightiest
from exactld.report.view import shortened

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_SIDES = ("yes", "no", "abstain")


def draw(drawn: "Figure", result: Outcome, top: int | None) -> None:
    """In per cent of the weight cast. The ballots that are not shown make up the grey rest."""
    drawn.set_size_inches(8, 2.8)
    axes, cast = drawn.subplots(), (result.yes + result.no + result.abstain) or 1
    totals = [float(100 * getattr(result, side) / cast) for side in _SIDES]
    axes.barh(_SIDES, totals, color=GREY, alpha=0.4)
    ends, labelled = dict.fromkeys(_SIDES, 0.0), set()
    for voter in weightiest(result, top or 30):
        side, width = voter.ballot.replace("veto", "no"), float(100 * voter.weight / cast)
        kind, colour = ("decisive", ORANGE) if voter.decisive else ("not decisive", BLUE)
        label = None if kind in labelled else kind
        bar = axes.barh(side, width, left=ends[side], color=colour, edgecolor="white", label=label)
        if width > (len(name := shortened(voter.name, 10)) + 1) * max(totals) / 80:
            axes.bar_label(bar, [name], label_type="center", color="white", fontsize=8)
        ends[side] += width
        labelled.add(kind)
    axes.invert_yaxis()
    axes.set_xlabel("per cent of the weight cast")
    if labelled:
        axes.legend(loc="upper left", bbox_to_anchor=(1, 1))
