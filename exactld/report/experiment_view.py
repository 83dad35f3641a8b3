"""The output of `experiment`."""

from collections.abc import Iterator
from typing import Any

from exactld.report.view import Block, Table, View, first_rows
from exactld.simulation.measures import COMPARED, MEASURES
from exactld.simulation.results import Experiment


def view(result: Experiment, top: int | None = None, *, report: str | None = None) -> View:
    """`report` is the path of the page that has all measures."""

    def blocks() -> Iterator[Block]:
        yield result.summary()
        for measure in ("delegator_ratio", "equilibrium"):
            yield f"{MEASURES[measure]}, with 95% intervals:"
            yield from first_rows(means_table(result, measure), top, "values")
        if report:
            yield f"All measures and plots: {report}"

    def document() -> dict[str, Any]:
        return {"settings": result.settings.document(), "report": report, "means": result.means()}

    return View(blocks, document, result.rows)


def means_table(result: Experiment, measure: str) -> Table:
    """One measure at each value of the grid, under both rules."""
    cells = [
        f"{row['mean']:.3g}"
        + ("" if row["lower"] is None else f" ({row['lower']:.3g} to {row['upper']:.3g})")
        for row in result.means()
        if row["measure"] == measure
    ]
    rows = zip(result.settings.grid, cells[::2], cells[1::2], strict=True)
    return Table([result.varied, *map(str.upper, COMPARED)], list(rows), words=3)
