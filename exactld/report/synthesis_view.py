"""The output of `synthesize`."""

from collections.abc import Iterator
from typing import Any

from exactld.equilibria.synthesis.counterexample import Counterexample
from exactld.formats.document import to_document
from exactld.model.numbers import plain_text
from exactld.report.view import Block, Table, View, first_rows, notice_texts


def view(result: Counterexample, top: int | None = None) -> View:
    rows = [
        row | {key: plain_text(row[key]) for key in ("accuracy", "weight") if key in row}
        for row in result.rows()
    ]
    verdict = {True: "found", False: "none", None: "undecided"}[result.found]

    def blocks() -> Iterator[Block]:
        yield result.summary()
        if rows:
            headers = ["agent", *list(rows[0])[1:]]
            yield from first_rows(
                Table(headers, [[*row.values()] for row in rows], 3), top, "agents"
            )

    def document() -> dict[str, Any]:
        return {
            "found": result.found,
            "verdict": verdict,
            "game": result.game and to_document(result.game),
            "quotas": list(map(str, result.quotas)),
            "live": result.live,
            "alpha": str(result.alpha),
            "weights": list(map(str, result.weights)),
            "notices": notice_texts(result),
        }

    def records() -> list[dict[str, Any]]:
        facts = {"verdict": verdict, "quota": result.game and result.game.quota}
        if result.alpha != 1:
            facts["alpha"] = result.alpha
        empty = dict.fromkeys(("name", "accuracy", "neighbors"))
        return [row | facts for row in rows or [empty]]

    return View(blocks, document, records)
