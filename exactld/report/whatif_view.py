"""The output of `whatif`."""

from collections.abc import Iterator
from typing import Any

from gmpy2 import mpq

from exactld.indices.result import Power, as_certain_as
from exactld.model.numbers import Rounding, decimal_text, readable_text
from exactld.questions.whatif import Change, Comparison
from exactld.report.power_view import gini_text, passes_text, share_text
from exactld.report.sweep_view import nakamoto_text, nested
from exactld.report.view import (
    Block,
    Table,
    View,
    interval_text,
    notice_texts,
    shortened,
    some_of_the_rows,
)

SHOWN = 10


def view(result: Comparison, top: int | None = None) -> View:
    """The table has the `top` greatest gains of share and the `top` greatest losses."""

    def document() -> dict[str, Any]:
        return {
            "notices": notice_texts(result),
            "before": nested(result.before),
            "after": nested(result.after),
            "changes": (
                {"name": c.name, "removed": c.removed, "power": c.power, "share": c.share}
                for c in result.changes
            ),
        }

    return View(
        lambda: _blocks(result, top or SHOWN, result.before.digits_shown), document, result.rows
    )


def _blocks(result: Comparison, top: int, digits: int) -> Iterator[Block]:
    exact = result.before.method == result.after.method == "exact"
    shown = most_changed(result, top)
    rows = [
        (
            shortened(change.name, 16) + " (removed)" * change.removed,
            interval_text(change.before.lower, change.before.upper, digits),
            interval_text(change.after.lower, change.after.upper, digits),
            share_text(change.before, digits),
            share_text(change.after, digits),
            _shift_text(change, exact),
        )
        for change in shown
    ]
    headers = "agent", "power before", "power after", "share before", "share after", "change"
    yield result.summary()
    yield Table(headers, rows, optional=headers[1:3])
    legend = "The change is that of the share, in percentage points"
    legend += "." if exact else ", as far as the bounds prove it."
    yield as_certain_as(legend, result.before, result.after)
    if len(shown) < len(result.changes):
        yield some_of_the_rows(as_certain_as(caption(result, shown), result.before, result.after))
    yield ""
    before, after = _overall(result.before), _overall(result.after)
    overall = [(key, before[key], after[key]) for key in before]
    yield Table(("overall", "before", "after"), overall)


def most_changed(result: Comparison, top: int) -> list[Change]:
    """From the greatest proved gain to the greatest proved loss, with the agents who were moved.

    The leaders, if there are none of those.
    """
    ranked = sorted(result.changes, key=Change.share_shift, reverse=True)
    if len(ranked) <= 2 * top:
        return ranked
    names = {change.name for change in ranked[:top] if change.share == "gain"}
    names |= {change.name for change in ranked[-top:] if change.share == "loss"}
    names = names.union(result.moved[:top]) or {a.name for a in result.before.strongest(top)}
    return [change for change in ranked if change.name in names]


def caption(result: Comparison, shown: list[Change]) -> str:
    """What the rows are. They gain and lose most only if nobody left out might do more."""
    names = {change.name for change in shown}
    ranked = [change for change in shown if change.name not in result.moved]
    shifts = [change.share_shift() for change in ranked or shown]
    least_gain = min((shift for shift in shifts if shift > 0), default=None)
    least_loss = max((shift for shift in shifts if shift < 0), default=None)
    if least_gain is None and least_loss is None and not any(map(Change.share_shift, shown)):
        return "No share is proved to change. These are some of the agents."
    is_proved = all(
        mpq(change.after.share_upper) - mpq(change.before.share_lower) <= (least_gain or 0)
        and mpq(change.after.share_lower) - mpq(change.before.share_upper) >= (least_loss or 0)
        for change in result.changes
        if change.name not in names
    )
    claim = "gain and lose most" if is_proved else "have the largest proved changes"
    return f"These take part in a move, or {claim}." if result.moved else f"These {claim}."


def _shift_text(change: Change, exact: bool) -> str:
    if change.share in ("same", "unproved"):
        return change.share
    rounding: Rounding = "nearest" if exact else "down"
    points = decimal_text(100 * abs(mpq(change.share_shift())), 3, rounding)
    return ("+" if change.share == "gain" else "-") + points


def _overall(result: Power) -> dict[str, str]:
    election = result.election
    rows = {
        "quorum" if election.ballots else "quota": readable_text(election.threshold),
        "total weight": readable_text(election.total_weight),
        "Gini coefficient of power": gini_text(result),
        "Nakamoto coefficient": nakamoto_text(result),
    }
    if election.ballots:
        rows["chance of passing"] = passes_text(result)
    if election.min_members:
        rows["members needed"] = f"{election.min_members:,}"
    return rows
