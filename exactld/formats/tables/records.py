"""Tables that come as JSON, in the shapes that programs write."""

import re
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from numbers import Number
from typing import Any

from exactld.formats.json_text import MAX_NESTING, Numeral
from exactld.formats.tables.headers import are_all_fields, fit, header_score
from exactld.formats.tables.names import ADDRESS
from exactld.formats.tables.numerals import is_number
from exactld.formats.tables.sheet import Layout, Sheet, from_rows, require_cells, trimmed
from exactld.model.election import require_agents
from exactld.model.errors import InputError, listed, quoted
from exactld.model.names import name_text
from exactld.model.notice import Caution
from exactld.model.numbers import exact

_NEXT_PAGE = re.compile(r"(?:^|\.)(?:next|has_?next|has_?more)", re.IGNORECASE)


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
    if not any(map(is_nested, values)):
        are_weights = all(is_number(as_cell(each)) for each in values)
        is_record = not are_weights or (len(content) > 1 and are_all_fields(content))
        if is_record and fit_names(content):
            return _from_list([content], layout)  # JSON Lines of one line
        field = "delegate" if _names_delegates(content) else value
        return _from_columns({"name": list(content), field: values})
    if {"columns", "data"} <= content.keys() and _is_flat_list(content["columns"]):
        return _from_split(content, layout)
    if lists := dict(_lists_of_records(content, "", 0)):
        return _from_wrapped(content, lists, layout)
    if len(values) == 1 and isinstance(values[0], list) and all(map(_is_flat_list, values[0])):
        return _from_list(values[0], layout)
    if all(isinstance(each, list | tuple) for each in values) and len(set(map(len, values))) == 1:
        return _from_columns(content)
    if all(isinstance(each, Mapping) for each in values):
        return _from_objects(content, layout, value)
    inner = {name: each for name, each in content.items() if is_nested(each) and each}
    if 0 < len(inner) < len(content):
        return _without_metadata(content, inner, layout, value)
    raise InputError(
        'there is no list "agents" and no other table; write {"agents": [{"name": "ann"}, ...]}.'
    )


def _without_metadata(
    content: Mapping[Any, Any], inner: Mapping[Any, Any], layout: Layout, value: str
) -> Sheet:
    """The table beside single values, as in {"block": 120, "holders": {...}}."""
    sheet = read_records(next(iter(inner.values())) if len(inner) == 1 else inner, layout, value)
    ignored = [name for name in content if name not in inner]
    text = f"The table is read from {listed(inner)}, and not from {listed(ignored)}."
    sheet.notices.append(Caution("nested-records", text))
    return sheet


def fit_names(headers: Any) -> bool:
    """Whether one of these headers could name the agents."""
    return any(fit(str(header), "name") is not None for header in headers)


def _from_split(content: Mapping[Any, Any], layout: Layout) -> Sheet:
    """pandas' "split": the headers, the rows, and the rows' labels, each in a list."""
    headers, labels = content["columns"], content.get("index")
    rows = content["data"] if isinstance(content["data"], list) else []
    sheet = _from_list([headers, *rows], layout)
    lacks_names = are_all_fields(headers) and not fit_names(headers)
    if lacks_names and isinstance(labels, list) and len(labels) == len(sheet):
        sheet.headers.append("name")
        sheet.columns.append(list(map(as_cell, labels)))
    return sheet


def _names_delegates(content: Mapping[Any, Any]) -> bool:
    """Whether an object from names to single values holds names, and no weights."""
    cells = list(filter(None, map(as_cell, content.values())))
    names_agents = any(cell in content or ADDRESS.fullmatch(cell) for cell in cells)
    return names_agents and not any(map(is_number, cells))


def _from_list(records: Sequence[Any], layout: Layout) -> Sheet:
    require_agents(len(records))
    if all(map(_is_flat_list, records)):
        rows = ((k, [as_cell(value) for value in row]) for k, row in enumerate(records, 1))
        return from_rows(rows, layout, "records")
    if not any(map(is_nested, records)):
        return _from_columns({"name": records})
    columns = _by_header(records)
    return Sheet(list(columns), list(columns.values()), list(range(1, len(records) + 1)), "records")


def _by_header(records: Sequence[Any]) -> dict[str, list[str]]:
    columns: dict[str, list[str]] = {}
    for row, record in enumerate(records):
        if not isinstance(record, Mapping):
            raise InputError(f"record {row + 1}: expected an object with keys such as name.")
        for header, value in _flattened(record, "", 0):
            if header not in columns:
                require_cells((len(columns) + 1) * len(records))
                columns[header] = [""] * len(records)
            columns[header][row] = as_cell(value)
    _join_spellings(columns)
    return columns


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
    pairs = [pair for header, values in columns.items() for pair in as_columns(str(header), values)]
    headers, cells = map(list, zip(*pairs, strict=True))
    return Sheet(headers, cells, list(range(1, len(cells[0]) + 1)), "records")


def as_columns(header: str, values: Sequence[Any]) -> list[tuple[str, list[str]]]:
    """Values as a column of cells, or as a column for each key if they are objects."""
    if dict not in set(map(type, values)):
        return [(header, list(map(as_cell, values)))]
    return list(_by_header([{header: value} for value in values]).items())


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
    counts_rows = outer == list(map(str, range(len(outer))))
    if counts_rows and fit_names(sheet.headers):
        sheet.headers.insert(0, "index")
    else:
        sheet.headers.insert(0, "id" if "name" in sheet.headers else "name")
    sheet.columns.insert(0, [as_cell(name) for name in content])
    return sheet


def _lists_of_records(
    content: Mapping[Any, Any], path: str, depth: int
) -> Iterator[tuple[str, Any]]:
    for name, value in content.items():
        if isinstance(value, Mapping) and depth < MAX_NESTING:
            yield from _lists_of_records(value, f"{path}{name}.", depth + 1)
        elif isinstance(value, list | tuple) and value and isinstance(value[0], Mapping):
            yield f"{path}{name}", value


def _from_wrapped(content: Mapping[Any, Any], lists: dict[str, Any], layout: Layout) -> Sheet:
    """The records inside an answer such as {"data": {"holders": [...]}}."""
    if lists.keys() == {"schema.fields", "data"}:  # pandas' "table"
        return _from_list(lists["data"], layout)
    paths = [path for path in lists if layout.sheet in (None, path, path.rpartition(".")[2])]
    if len(paths) != 1:
        raise InputError(f"there are records under {listed(lists)}; choose with --sheet.")
    sheet = _from_list(lists[paths[0]], layout)
    sheet.notices.append(
        Caution(
            "nested-records",
            f"The records are those under {quoted(paths[0])}; the rest is ignored.",
        )
    )
    for header, value in _flattened(content, "", 0):
        if value and _NEXT_PAGE.search(header):
            sheet.notices.append(
                Caution(
                    "one-page",
                    f"{quoted(header)} shows that this is one page of a longer answer, so agents "
                    "may be missing. Put the records of all pages in one list.",
                )
            )
            break
    return sheet


def is_nested(value: object) -> bool:
    return isinstance(value, Mapping | list | tuple)


def _is_flat_list(value: object) -> bool:
    return isinstance(value, list | tuple) and not any(map(is_nested, value))


def as_cell(value: Any) -> str:
    """Any value as the text that a table would have for it. A missing one is empty."""
    if isinstance(value, str):
        if isinstance(value, Numeral):
            return "" if value == "NaN" else value
        return trimmed(str(value) if value.isascii() else name_text(value))
    if value is None or type(value).__name__ in ("NAType", "NaTType"):
        return ""
    if type(value) is int:
        return Numeral(exact(value) if value.bit_length() > 3000 else value)
    if isinstance(value, Number | Decimal) and not isinstance(value, bool):
        return "" if str(value).lower() == "nan" else Numeral(value)
    if isinstance(value, list | tuple | set) or getattr(value, "ndim", 0) == 1:
        items = [str(item) if is_nested(item) else as_cell(item) for item in value]
        several = Several(f"[{', '.join(items)}]" if items else "")
        several.items = items
        return several
    return "0x" + value.hex() if isinstance(value, bytes) else str(value)
