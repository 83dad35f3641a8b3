"""The output of `accuracy`."""

from collections.abc import Iterator
from typing import Any

from gmpy2 import mpq

from exactld.model.numbers import decimal_text
from exactld.questions.accuracy import OUTCOMES, Accuracy, Chances
from exactld.report.view import Block, Table, View, as_text, interval_text, notice_texts

_DIGITS = 6


def view(result: Accuracy, top: None = None) -> View:
    def document() -> dict[str, Any]:
        return {
            "method": result.method,
            "quota": str(result.election.quota),
            "total_weight": str(result.election.total_weight),
            "effect": result.effect,
            "notices": notice_texts(result),
            "delegated": _record(result.delegated, result.method == "exact"),
            "direct": _record(result.direct, result.method == "exact"),
        }

    return View(lambda: _blocks(result), document, result.rows)


def _record(chances: Chances, exact: bool) -> dict[str, Any]:
    fields = chances._asdict()
    if exact:
        return {outcome: str(fields[outcome]) for outcome in OUTCOMES}
    middles = {outcome: decimal_text(fields[outcome], 17) for outcome in OUTCOMES}
    return next(as_text([fields | middles]))


def _blocks(result: Accuracy) -> Iterator[Block]:
    rows = [
        [vote, *(_chance_text(chances, outcome) for outcome in OUTCOMES)]
        for vote, chances in (("delegated", result.delegated), ("direct", result.direct))
    ]
    yield result.summary()
    yield Table(("vote", *OUTCOMES), rows)


def _chance_text(chances: Chances, outcome: str) -> str:
    """Nearly certain is written by what it lacks, so that it does not pass for certain."""
    lower, upper = (getattr(chances, f"{outcome}_{side}") for side in ("lower", "upper"))
    if 0 < 1 - lower < mpq(1, 10**_DIGITS):
        lack = interval_text(1 - upper, 1 - lower, _DIGITS)
        return f"1 - ({lack})" if " " in lack else f"1 - {lack}"
    return interval_text(lower, upper, _DIGITS)
