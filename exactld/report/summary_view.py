"""The output of `solve --summary`."""

from collections.abc import Iterator
from typing import Any

from exactld.equilibria.summary import Extreme, Summary
from exactld.model.numbers import decimal_text
from exactld.report.game_words import game_text, profile_text
from exactld.report.view import (
    Block,
    Table,
    View,
    as_text,
    first_rows,
    notice_texts,
    some_of_the_rows,
)

_SHOWN, _NARROW = 10, 8  # shapes, and agents whose delegations fit in a row
_MEASURES = {"delegators": "delegators", "gini": "Gini of power", "longest_chain": "longest chain"}


def view(result: Summary, top: int | None = None) -> View:
    def document() -> dict[str, Any]:
        extremes = {"least_accurate": result.least_accurate, "most_accurate": result.most_accurate}
        return {
            "verdict": result.verdict,
            "complete": result.complete,
            "unique": result.unique if result.complete else None,
            "engine": result.engine,
            "shapes": list(as_text(shape._asdict() for shape in result.shapes)),
            **{key: one and next(as_text([one._asdict()])) for key, one in extremes.items()},
            "notices": notice_texts(result),
        }

    def records() -> list[dict[str, Any]]:
        rows = result.rows() or [dict.fromkeys(("shape", *_MEASURES, "name", "choice"))]
        return [{"verdict": result.verdict} | row for row in rows]

    return View(lambda: _blocks(result, top), document, records)


def _blocks(result: Summary, top: int | None) -> Iterator[Block]:
    yield result.summary()
    yield game_text(result.game)
    if not (result.least_accurate and result.most_accurate):
        return
    ranges = []
    for key, label in _MEASURES.items():
        values = [getattr(shape, key) for shape in result.shapes]
        ranges.append((label, _text(min(values)), _text(max(values))))
    least, most = result.least_accurate, result.most_accurate
    ranges.append(
        ("mean accuracy of gurus", _reached(least, "at most"), _reached(most, "at least"))
    )
    yield Table(["in a live equilibrium" if result.complete else "so far", "least", "most"], ranges)
    if result.unique:
        yield f"The equilibrium: {profile_text(most.profile)}."
        return
    for word, extreme in (("Least", least), ("Most", most)):
        found = "" if extreme.proved else " of those found, though the search was not finished"
        yield f"{word} accurate{found}: {profile_text(extreme.profile)}."
    if not top and len(result.game.names) > _NARROW:
        yield some_of_the_rows("Each shape comes with one of its equilibria.")
        return
    rows = [(*map(_text, shape[1:]), profile_text(shape.profile)) for shape in result.shapes]
    table = Table([*_MEASURES.values(), "one of this shape"], rows, words=4)
    yield from first_rows(table, top or _SHOWN, "shapes")


def _text(value: Any) -> str:
    return str(value) if isinstance(value, int) else decimal_text(value, 4)


def _reached(extreme: Extreme, bound: str) -> str:
    if extreme.proved:
        return _text(extreme.accuracy)
    return f"{bound} {decimal_text(extreme.accuracy, 4, 'up' if bound == 'at most' else 'down')}"
