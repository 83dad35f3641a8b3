"""The output of `synthesize`."""

from collections.abc import Iterator
from typing import Any

from exactld.equilibria.synthesis.counterexample import Counterexample
from exactld.formats.document import to_document
from exactld.model.numbers import plain_text
from exactld.report.view import Table, View


def view(result: Counterexample) -> View:
    rows = [row | {"accuracy": plain_text(row["accuracy"])} for row in result.rows()]
    verdict = {True: "found", False: "none", None: "undecided"}[result.found]

    def blocks() -> Iterator[str | Table]:
        yield result.summary()
        if rows:
            yield Table(["agent", "accuracy", "neighbors"], [[*row.values()] for row in rows], 3)

    def document() -> dict[str, Any]:
        return {
            "found": result.found,
            "verdict": verdict,
            "game": result.game and to_document(result.game),
            "quotas": list(map(str, result.quotas)),
            "live": result.live,
            "notices": list(result.notices),
        }

    def records() -> list[dict[str, Any]]:
        facts = {"verdict": verdict, "quota": result.game and result.game.quota}
        empty = dict.fromkeys(("name", "accuracy", "neighbors"))
        return [row | facts for row in rows or [empty]]

    return View(blocks, document, records)
