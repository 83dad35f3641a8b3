"""The columns that hold no field, and a notice wherever one of them might change the answer."""

import re
from collections.abc import Iterator, Mapping, Sequence

from exactld.formats.tables.cells import holds_amounts, holds_names, holds_numbers, sample
from exactld.formats.tables.headers import (
    FIELDS,
    Fit,
    column_option,
    fit,
    hints_at,
    is_position,
    key,
    names_delegators,
    tells_time,
    words,
)
from exactld.formats.tables.sheet import Sheet
from exactld.model.errors import listed, quoted
from exactld.model.notice import Caution, Notice, option

_MOST = 200  # columns that are looked at
_WITHOUT = {"weight": ", so every agent has weight 1", "delegate": ", so nobody delegates"}
_COUNTERS = {"rank", "index", "row", "no", "nr", "number", "id", "year", "unnamed"}
_EVENT_HEADERS = {"event", "type", "action", "method", "kind", "operation", "status"}
_NO_DELEGATION = re.compile(r"un-?(delegat|bond|stak)|clear|revo[ck]|remove|transfer", re.I)


def unused(sheet: Sheet, found: Mapping[str, int]) -> list[int]:
    """The columns that hold no field. One with neither a header nor a value is no column."""
    return [
        column
        for column, header in enumerate(sheet.headers)
        if column not in found.values()
        and (any(sheet.columns[column]) or (header and not is_position(header)))
    ]


def overlooked(
    sheet: Sheet, found: Mapping[str, int], open_fields: Sequence[str], spare: Sequence[int]
) -> Iterator[Notice]:
    """Notices about the spare columns. `open_fields` are those that the user has not settled."""
    empty = [sheet.headers[column] for column in spare if not any(sheet.columns[column])]
    blank_weights = [header for header in empty if fit(header, "weight") is not None]
    if blank_weights and "weight" in open_fields and "weight" not in found:
        yield Caution(
            "empty-weights",
            f"{quoted(blank_weights[0])} is empty in every row, so every agent has weight 1.",
        )
    spare = [column for column in spare if any(sheet.columns[column])][:_MOST]
    for field in open_fields:
        if field in found:
            yield from _rivals(sheet, found[field], field, spare)
        elif field == "delegate":
            backwards = [column for column in spare if _lists_delegators(sheet, column)]
            yield from _offer(sheet, found, field, [c for c in spare if c not in backwards])
            if backwards:
                yield (
                    Caution(
                        "backward-delegations",
                        f"{quoted(sheet.label(backwards[0]))} seems to say who delegates to each "
                        "agent, and is not read. Give each delegator a row that names its "
                        "delegate.",
                    )
                )
        else:
            yield from _offer(sheet, found, field, spare)
    if "delegate" in found:
        yield from _other_events(sheet, spare)


def _offer(
    sheet: Sheet, found: Mapping[str, int], field: str, spare: Sequence[int]
) -> Iterator[Notice]:
    """A field has no column: the spare ones that could be it, by header and then by content."""
    likely = [column for column in spare if hints_at(sheet.headers[column], field)]
    likely += [c for c in spare if c not in likely and _could_be(sheet, c, field, found["name"])]
    if field == "support":
        likely = [column for column in likely if holds_numbers(sheet.columns[column])]
    if labels := [sheet.label(column) for column in likely]:
        yield (
            Caution(
                "unread-column",
                f"No column is read as the {field}{_WITHOUT.get(field, '')}. It could be "
                f"{listed(labels)}: {column_option(field, labels[0])} takes that column.",
            )
        )


def _could_be(sheet: Sheet, column: int, field: str, name: int) -> bool:
    header, cells, names = sheet.headers[column], sheet.columns[column], sheet.columns[name]
    if tells_time(header) or any(fit(header, other) == Fit.OWN_NAME for other in FIELDS):
        return False
    if field == "weight":
        counts_rows = key(header).rstrip("0") in _COUNTERS or words(header)[-1:] == ["index"]
        return holds_amounts(cells) and not counts_rows
    return field == "delegate" and cells != names and holds_names(cells, names)


def _lists_delegators(sheet: Sheet, column: int) -> bool:
    return names_delegators(sheet.headers[column]) and not holds_numbers(sheet.columns[column])


def _rivals(sheet: Sheet, used: int, field: str, spare: Sequence[int]) -> Iterator[Notice]:
    """A field has a column: the spare ones whose headers name it too, and that say otherwise."""
    if field != "name" and fit(sheet.headers[used], field) == Fit.OWN_NAME:
        return
    named = [column for column in spare if fit(sheet.headers[column], field) is not None]
    if labels := [sheet.label(c) for c in named if _says_otherwise(sheet, used, c, field)]:
        yield (
            Caution(
                "rival-column",
                f"The {field} is read from {quoted(sheet.label(used))}, not {listed(labels)}. "
                f"{column_option(field, labels[0])} takes that column.",
            )
        )


def _says_otherwise(sheet: Sheet, used: int, rival: int, field: str) -> bool:
    headers, cells = sheet.headers, sheet.columns[rival]
    if field == "name":  # an `id` may number the events of a log, in which holders repeat
        return key(headers[used]) == "id" and all(cells) and len(set(cells)) < len(cells)
    if field == "weight":
        same_in_other_unit = "raw" in words(f"{headers[used]} {headers[rival]}")
        return cells != sheet.columns[used] and holds_numbers(cells) and not same_in_other_unit
    return False


def _other_events(sheet: Sheet, spare: Sequence[int]) -> Iterator[Notice]:
    """A log may hold rows that end a delegation, or that have nothing to do with one."""
    for column in spare:
        if _EVENT_HEADERS.isdisjoint(words(sheet.headers[column])):
            continue
        kinds = sample(list(dict.fromkeys(sheet.columns[column])))
        if others := [kind for kind in kinds if _NO_DELEGATION.search(kind[:100])]:
            yield (
                Caution(
                    "other-events",
                    f"Rows whose {quoted(sheet.label(column))} is {listed(others, 3)} are read as "
                    "delegations like the rest. If they end one, empty their delegate; if they "
                    f"are something else, leave them out with {option('where')}.",
                )
            )
