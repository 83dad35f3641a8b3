"""Data frames of pandas and polars, and Arrow's tables. None of these libraries is imported."""

import re
from typing import Any

from exactld.formats.tables.faults import lost_digits
from exactld.formats.tables.headers import are_all_fields
from exactld.formats.tables.records import as_columns, fit_names
from exactld.formats.tables.sheet import Layout, Sheet
from exactld.model.election import require_agents


def is_frame(source: object) -> bool:
    """Whether this is a data frame or a series."""
    kinds = {(kind.__module__.partition(".")[0], kind.__name__) for kind in type(source).__mro__}
    return ("pyarrow", "Table") in kinds or any(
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
    elif hasattr(type(frame), "itercolumns"):
        series = list(zip(frame.column_names, frame.itercolumns(), strict=True))
    else:
        series = [*_index(frame, layout), *frame.items()]
    sheet = Sheet([], [], list(range(1, len(frame) + 1)), "records")
    for header, each in series:
        values = each.to_pylist() if hasattr(each, "to_pylist") else each.to_list()
        bits = _significant_bits(each)
        is_rounded = any(isinstance(value, float) and abs(value) > 2**bits for value in values)
        for label, cells in as_columns(str(header), _as_written(values, bits)):
            if is_rounded:
                sheet.cautions[len(sheet.columns)] = lost_digits(label, "Read it as text")
            sheet.headers.append(f"#{len(sheet.headers) + 1}" if layout.no_header else label)
            sheet.columns.append(cells)
    return sheet


def _significant_bits(series: Any) -> int:
    """Of the floats that a column stores, in whichever library, plain or as categories."""
    kind = series.dtype if hasattr(series, "dtype") else series.type
    kind = getattr(getattr(kind, "categories", None), "dtype", kind)
    name = str(kind).lower()
    if re.search(r"float16|halffloat", name):
        return 11
    return 24 if re.search(r"float32|\bfloat\b", name) else 53


def _as_written(values: list[Any], bits: int) -> list[Any]:
    """As Python's floats, narrow ones would gain digits that nobody wrote."""
    if bits == 53:
        return values
    import numpy as np

    narrow = np.float32 if bits == 24 else np.float16
    return [narrow(value) if isinstance(value, float) else value for value in values]


def _index(frame: Any, layout: Layout) -> list[tuple[str, Any]]:
    index, headers = frame.index, list(map(str, frame.columns))
    if any(index.names):
        return [(name or "", index.get_level_values(k)) for k, name in enumerate(index.names)]
    if fit_names(headers):
        return [] if index.dtype.kind == "i" else [("index", index)]
    # Numbers name the agents only if no column could.
    all_are_fields = not layout.given and are_all_fields(headers)
    return [("name", index)] if index.dtype.kind != "i" or all_are_fields else []
