"""Tables that come as data structures: JSON records in their usual shapes, and data frames."""

from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from numbers import Number
from typing import Any

from exactld.formats.json_text import MAX_NESTING, Numeral
from exactld.formats.tables.headers import fit, header_score
from exactld.formats.tables.numerals import is_number
from exactld.formats.tables.sheet import Layout, Sheet, from_rows, require_cells
from exactld.model.election import name_text, require_agents
from exactld.model.errors import InputError, listed, quoted
from exactld.model.numbers import exact


class Several(str):
    """A cell that holds a list, such as an agent's neighbors."""

    items: list[str]


def read_records(content: object, layout: Layout, value: str = "weight") -> Sheet:
    """The table in parsed JSON. In an object from names to single values, those are `value`."""
    if isinstance(content, list | tuple):
        return _from_list(content, layout)
    if not isinstance(content, Mapping) or not content:
        raise InputError("it holds no table; give a list of objects, one for each agent.")
    values = list(content.values())
    if not any(map(_is_nested, values)):
        if fit_names(content) and not all(is_number(_cell(each)) for each in values):
            return _from_list([content], layout)  # JSON Lines of one line
        return _from_columns({"name": list(content), value: values})
    if {"columns", "data"} <= content.keys() and _is_flat_list(content["columns"]):
        rows = content["data"] if isinstance(content["data"], list) else []
        return _from_list([content["columns"], *rows], layout)
    if lists := dict(_lists_of_records(content, "", 0)):
        return _from_wrapped(lists, layout)
    if all(isinstance(each, list | tuple) for each in values) and len(set(map(len, values))) == 1:
        return _from_columns(content)
    if all(isinstance(each, Mapping) for each in values):
        return _from_objects(content, layout, value)
    raise InputError(
        'there is no list "agents" and no other table; write {"agents": [{"name": "ann"}, ...]}.'
    )


def fit_names(headers: Any) -> bool:
    """Whether one of these headers could name the agents."""
    return any(fit(str(header), "name") is not None for header in headers)


def is_frame(source: object) -> bool:
    """Whether this is a pandas or polars data frame or series. Neither library is imported."""
    kinds = {(kind.__module__.partition(".")[0], kind.__name__) for kind in type(source).__mro__}
    return any(
        library in ("pandas", "polars") and name in ("DataFrame", "LazyFrame", "Series")
        for library, name in kinds
    )


def read_frame(frame: Any) -> Sheet:
    """A data frame's columns, and a pandas index that is more than a count of the rows."""
    if hasattr(type(frame), "to_frame"):
        frame = frame.to_frame(frame.name or "weight")
    if hasattr(type(frame), "collect"):
        frame = frame.collect()
    if hasattr(type(frame), "get_columns"):
        series = [(column.name, column) for column in frame.get_columns()]
    else:
        series, index = list(frame.items()), frame.index
        if any(index.names):
            levels = enumerate(index.names)
            series[:0] = [(name or "", index.get_level_values(k)) for k, name in levels]
        elif index.dtype.kind != "i":
            series.insert(0, ("index" if fit_names(frame.columns) else "name", index))
    require_agents(len(frame))
    columns = [[_cell(value) for value in _values(column)] for _, column in series]
    headers = [str(header) for header, _ in series]
    return Sheet(headers, columns, list(range(1, len(frame) + 1)), "records")


def _values(series: Any) -> Any:
    # As Python's floats, narrow ones would gain digits that nobody wrote.
    return series.to_numpy() if str(series.dtype).lower() == "float32" else series.to_list()


def _from_list(records: Sequence[Any], layout: Layout) -> Sheet:
    require_agents(len(records))
    if all(map(_is_flat_list, records)):
        rows = ((k, [_cell(value) for value in row]) for k, row in enumerate(records, 1))
        return from_rows(rows, layout, "records")
    if not any(map(_is_nested, records)):
        return _from_columns({"name": records})
    columns: dict[str, list[str]] = {}
    for row, record in enumerate(records):
        if not isinstance(record, Mapping):
            raise InputError(f"record {row + 1}: expected an object with keys such as name.")
        for header, value in _flattened(record, "", 0):
            if header not in columns:
                require_cells((len(columns) + 1) * len(records))
                columns[header] = [""] * len(records)
            columns[header][row] = _cell(value)
    _join_spellings(columns)
    return Sheet(list(columns), list(columns.values()), list(range(1, len(records) + 1)), "records")


def _flattened(record: Mapping[Any, Any], path: str, depth: int) -> Iterator[tuple[str, Any]]:
    """The keys of an inner object become headers such as `delegate.id`."""
    for header, value in record.items():
        if type(value) is dict and depth < MAX_NESTING:
            yield from _flattened(value, f"{path}{header}.", depth + 1)
        else:
            yield f"{path}{header}", value


def _join_spellings(columns: dict[str, list[str]]) -> None:
    """`Name` in one record and `name` in the next are one column. So are null and an object."""
    first: dict[str, str] = {}
    outer = {header.rpartition(".")[0] for header in columns}
    for header, cells in list(columns.items()):
        earlier = first.setdefault(header.strip().casefold().replace("bours", "bors"), header)
        if header in outer and not any(cells):
            del columns[header]
        elif earlier != header and earlier in columns:
            pairs = list(zip(columns[earlier], cells, strict=True))
            if not any(map(all, pairs)):
                columns[earlier] = [one or other for one, other in pairs]
                del columns[header]


def _from_columns(columns: Mapping[Any, Sequence[Any]]) -> Sheet:
    cells = [[_cell(value) for value in column] for column in columns.values()]
    return Sheet(list(map(str, columns)), cells, list(range(1, len(cells[0]) + 1)), "records")


def _from_objects(content: Mapping[Any, Any], layout: Layout, value: str) -> Sheet:
    """An object of objects: a wrapper, columns by row label, or records by name."""
    outer, first = list(map(str, content)), next(iter(content.values()))
    inner_are_headers = header_score(list(map(str, first)), layout.given) > 0
    if len(content) == 1 and not inner_are_headers:
        return read_records(first, layout, value)
    if header_score(outer, layout.given) and not inner_are_headers:
        labels = list(dict.fromkeys(label for column in content.values() for label in column))
        require_cells(len(labels) * len(content))
        columns = {header: list(map(column.get, labels)) for header, column in content.items()}
        return _from_columns(columns if fit_names(outer) else {"name": labels, **columns})
    sheet = _from_list(list(content.values()), layout)
    sheet.headers.insert(0, "id" if "name" in sheet.headers else "name")
    sheet.columns.insert(0, [_cell(name) for name in content])
    return sheet


def _lists_of_records(
    content: Mapping[Any, Any], path: str, depth: int
) -> Iterator[tuple[str, Any]]:
    for name, value in content.items():
        if isinstance(value, Mapping) and depth < MAX_NESTING:
            yield from _lists_of_records(value, f"{path}{name}.", depth + 1)
        elif isinstance(value, list | tuple) and value and isinstance(value[0], Mapping):
            yield f"{path}{name}", value


def _from_wrapped(lists: dict[str, Any], layout: Layout) -> Sheet:
    """The records inside an answer such as {"data": {"holders": [...]}}."""
    paths = [path for path in lists if layout.sheet in (None, path, path.rpartition(".")[2])]
    if len(paths) != 1:
        raise InputError(f"there are records under {listed(lists)}; choose with --sheet.")
    sheet = _from_list(lists[paths[0]], layout)
    sheet.notices.append(f"The records are those under {quoted(paths[0])}; the rest is ignored.")
    return sheet


def _is_nested(value: object) -> bool:
    return isinstance(value, Mapping | list | tuple)


def _is_flat_list(value: object) -> bool:
    return isinstance(value, list | tuple) and not any(map(_is_nested, value))


def _cell(value: Any) -> str:
    if isinstance(value, str):
        if isinstance(value, Numeral):
            return "" if value == "NaN" else value
        return str(value) if value.isascii() else name_text(value)
    if value is None or type(value).__name__ in ("NAType", "NaTType"):
        return ""
    if type(value) is int:
        return Numeral(exact(value) if value.bit_length() > 3000 else value)
    if isinstance(value, Number | Decimal) and not isinstance(value, bool):
        return "" if str(value).lower() == "nan" else Numeral(value)
    if isinstance(value, list | tuple | set) or getattr(value, "ndim", 0) == 1:
        items = [str(item) if _is_nested(item) else _cell(item) for item in value]
        several = Several(f"[{', '.join(items)}]" if items else "")
        several.items = items
        return several
    return "0x" + value.hex() if isinstance(value, bytes) else str(value)
