"""The columns that hold no field, and a notice wherever one of them might change the answer."""

from collections.abc import Iterator, Mapping, Sequence

from exactld.formats.tables.candidates import FEW, NEARLY_DISTINCT, Judge
from exactld.formats.tables.columns import BY_REQUEST
from exactld.formats.tables.content import Kind
from exactld.formats.tables.headers import (
    Fit,
    column_option,
    fit,
    hints_at,
    is_position,
    key,
    names_delegators,
)
from exactld.formats.tables.sheet import Sheet
from exactld.model.errors import listed, quoted
from exactld.model.notice import Caution, Notice

_MOST = 200  # columns that are looked at
_WITHOUT = {"weight": ", so every agent has weight 1", "delegate": ", so nobody delegates"}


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
    judge = Judge(sheet, reserved=set(range(len(sheet.headers))).difference(spare))
    backwards = [column for column in spare if _lists_delegators(judge, column)]
    for field in open_fields if spare else ():
        if field in found:
            yield from _rivals(judge, found, field, spare)
        else:
            yield from _offer(judge, found, field, [c for c in spare if c not in backwards])
    if backwards and "delegate" in open_fields and "delegate" not in found:
        yield Caution(
            "backward-delegations",
            f"{quoted(sheet.label(backwards[0]))} seems to say who delegates to each agent, and "
            "is not read. Give each delegator a row that names its delegate.",
        )


def _lists_delegators(judge: Judge, column: int) -> bool:
    header = judge.sheet.headers[column]
    return names_delegators(header) and judge.content(column).kind is not Kind.NUMBER


def _offer(
    judge: Judge, found: Mapping[str, int], field: str, spare: Sequence[int]
) -> Iterator[Notice]:
    """A field has no column: its candidates, and then what only its header hints at."""
    sheet, name_kind = judge.sheet, judge.content(found["name"]).kind
    likely = [each.column for each in judge.candidates(field, found) if each.column in spare]
    if field in BY_REQUEST:
        likely = []
    for column in spare:
        is_number = judge.content(column).kind is Kind.NUMBER
        if field == "delegate":
            are_labels = len(sheet) > FEW and judge.content(column).distinct > NEARLY_DISTINCT
            suits = not are_labels and (not is_number or name_kind is Kind.NUMBER)
        else:
            suits = is_number or field not in ("weight", *BY_REQUEST)
        is_hinted = hints_at(sheet.headers[column], field)
        if field == "delegate" and suits and not is_number and not is_hinted:
            names, cells = judge.content(found["name"]), judge.content(column)
            is_hinted = cells.cells != names.cells and cells.shared_with(names) > 0
        if column not in likely and suits and is_hinted:
            likely.append(column)
    if labels := [sheet.label(column) for column in likely]:
        yield Caution(
            "unread-column",
            f"No column is read as the {field}{_WITHOUT.get(field, '')}. It could be "
            f"{listed(labels)}: {column_option(field, labels[0])} takes that column.",
        )


def _rivals(
    judge: Judge, found: Mapping[str, int], field: str, spare: Sequence[int]
) -> Iterator[Notice]:
    """A field has a column: the spare ones that could hold it too, and that say otherwise."""
    sheet, used = judge.sheet, found[field]
    own_fit = fit(sheet.headers[used], field)
    if field == "name" and key(sheet.headers[used]) == "id":
        # An `id` may number the events of a log, in which holders repeat.
        named = (column for column in spare if fit(sheet.headers[column], field) is not None)
        full = (column for column in named if all(sheet.columns[column]))
        rivals = [column for column in full if judge.content(column).distinct < 1]
    elif field == "weight" and own_fit != Fit.OWN_NAME:
        # Equal weights leave every other column of amounts in question.
        is_open = own_fit is None or not judge.content(used).could_weigh
        rivals = [
            other.column
            for other in judge.candidates(field, found)
            if other.column in spare
            and (other.is_named or is_open)
            and judge.content(other.column).kind is Kind.NUMBER
            and not judge.content(other.column).is_proportional_to(judge.content(used))
        ]
    else:
        return
    if labels := list(map(sheet.label, rivals)):
        yield Caution(
            "rival-column",
            f"The {field} is read from {quoted(sheet.label(used))}, not {listed(labels)}. "
            f"{column_option(field, labels[0])} takes that column.",
        )
