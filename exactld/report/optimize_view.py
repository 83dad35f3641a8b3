"""The output of `optimize`."""

from collections.abc import Iterator
from typing import Any

from gmpy2 import mpq

from exactld.model.numbers import decimal_text
from exactld.questions.optimize import Optimum
from exactld.report.view import (
    Block,
    Table,
    View,
    as_text,
    first_rows,
    interval_text,
    notice_texts,
    shortened,
)


def view(result: Optimum, top: int | None = None) -> View:
    def document() -> dict[str, Any]:
        values = {
            field + side: getattr(result, field + side)
            for field in ("before", "after")
            for side in ("", "_lower", "_upper")
        }
        if result.method != "exact":
            values |= {field: decimal_text(values[field], 17) for field in ("before", "after")}
        return {
            "agent": result.agent,
            "changes": result.changes,
            "minimize": result.minimize,
            "method": result.method,
            **next(as_text([values])),
            "optimal": result.optimal,
            "notices": notice_texts(result),
            "moves": [move._asdict() for move in result.moves],
        }

    return View(lambda: _blocks(result, top), document, result.rows)


def _blocks(result: Optimum, top: int | None) -> Iterator[Block]:
    election = result.original
    yield result.summary()
    before = _index_text(result.before_lower, result.before_upper)
    if not result.moves:
        yield f"Its power stays {before}."
        return
    rows = []
    for move in result.moves:
        choice = election.choices[election.position(move.agent)]
        assert choice is not None  # abstainers stay
        choices = (_choice_text(move.agent, to) for to in (election.names[choice], move.to))
        rows.append((shortened(move.agent), *choices))
    yield from first_rows(Table(("agent", "before", "after"), rows, words=3), top, "changes")
    yield f"Power before: {before}. After: {_index_text(result.after_lower, result.after_upper)}."


def _choice_text(agent: str, to: str) -> str:
    return "votes directly" if to == agent else f"delegates to {shortened(to)}"


def _index_text(lower: mpq, upper: mpq) -> str:
    decimal = interval_text(lower, upper, 6)
    return f"{lower} ({decimal})" if lower == upper and 1 < lower.denominator < 10**10 else decimal
