"""The output of a job that was done on each group."""

from collections.abc import Iterator
from typing import Any

from exactld.model.by_group import ByGroup
from exactld.report.presentation import view_module
from exactld.report.view import Block, Table, View, first_rows, notice_texts, shortened


def view(result: ByGroup[Any], top: int | None = None) -> View:
    """The table and CSV have a row for each group. JSON has each group's whole result."""
    module = view_module(next(iter(result.values())))

    def blocks() -> Iterator[Block]:
        cells = {group: module.overview_cells(each) for group, each in result.items()}
        headers = list(next(iter(cells.values())))
        missing = dict.fromkeys(headers, "") | {headers[0]: "no answer"}
        rows = [[shortened(g), *cells.get(g, missing).values()] for g in result.groups.order]
        table = Table([shortened(result.groups.by), *headers], rows, 1 + module.OVERVIEW_WORDS)
        yield result.summary()
        yield from first_rows(table, top, "groups")
        yield module.OVERVIEW_KEY

    def entry(group: str) -> dict[str, Any]:
        if group in result.failures:
            return {"group": group, "error": str(result.failures[group])}
        document = module.view(result[group]).document()
        whole = {key: list(x) if isinstance(x, Iterator) else x for key, x in document.items()}
        read = result[group].election.read
        return {"group": group, **whole, **({"read": read.document()} if read else {})}

    def document() -> dict[str, Any]:
        groups = map(entry, result.groups.order)
        return {"by": result.groups.by, "notices": notice_texts(result), "groups": groups}

    return View(blocks, document, result.rows)
