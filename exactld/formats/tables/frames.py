"""Data frames of pandas and polars. Neither library is imported."""

from typing import Any

from exactld.formats.tables.headers import are_all_fields
from exactld.formats.tables.records import as_cell, fit_names
from exactld.formats.tables.sheet import Layout, Sheet, trimmed
from exactld.model.election import require_agents
from exactld.model.errors import quoted
from exactld.model.notice import Caution


def is_frame(source: object) -> bool:
    """Whether this is a data frame or a series."""
    kinds = {(kind.__module__.partition(".")[0], kind.__name__) for kind in type(source).__mro__}
    return any(
        library in ("pandas", "polars") and name in ("DataFrame", "LazyFrame", "Series")
        for library, name in kinds
    )


def read_frame(frame: Any, layout: Layout) -> Sheet:
    """A data frame's columns, and a pandas index that is more than a count of the rows."""
    if hasattr(type(frame), "to_frame"):
        frame = frame.to_frame(frame.name or "weight")
    if hasattr(type(frame), "collect"):
        frame = frame.collect()
    require_agents(len(frame))
    if hasattr(type(frame), "get_columns"):
        series = [(column.name, column) for column in frame.get_columns()]
    else:
        series = [*_index(frame, layout), *frame.items()]
    headers = [f"#{k}" if layout.no_header else str(h) for k, (h, _) in enumerate(series, 1)]
    sheet = Sheet(headers, [], list(range(1, len(frame) + 1)), "records")
    for column, (header, each) in enumerate(series):
        # As Python's floats, narrow ones would gain digits that nobody wrote.
        values = each.to_numpy() if str(each.dtype).lower() == "float32" else each.to_list()
        sheet.columns.append([trimmed(as_cell(value)) for value in values])
        if any(type(value) is float and abs(value) > 2**53 for value in values):
            sheet.cautions[column] = Caution(
                "rounded-floats",
                f"{quoted(header)} holds floats too large to have kept all their digits. Read it "
                "as text to keep them.",
            )
    return sheet


def _index(frame: Any, layout: Layout) -> list[tuple[str, Any]]:
    index, headers = frame.index, list(map(str, frame.columns))
    if any(index.names):
        return [(name or "", index.get_level_values(k)) for k, name in enumerate(index.names)]
    if fit_names(headers):
        return [] if index.dtype.kind == "i" else [("index", index)]
    # Numbers name the agents only if no column could.
    all_are_fields = not layout.given and are_all_fields(headers)
    return [("name", index)] if index.dtype.kind != "i" or all_are_fields else []
