"""Which column holds which field.

The best header wins, unless its cells speak against it: it is empty or sparse beside a full one,
or the delegates name agents by another column.
"""

from collections.abc import Collection, Mapping, Sequence

from exactld.formats.tables.cells import (
    holds_addresses,
    holds_amounts,
    holds_names,
    holds_numbers,
    sample,
    shared,
)
from exactld.formats.tables.headers import FIELDS, Fit, column_option, fit, is_position, key, words
from exactld.formats.tables.names import ADDRESS, NOBODY
from exactld.formats.tables.numerals import is_number
from exactld.formats.tables.sheet import Sheet
from exactld.formats.tables.totals import is_footer
from exactld.model.errors import InputError, listed, quoted, require_choice
from exactld.model.notice import Caution, option

_NUMERIC = ("weight", "accuracy", "estimate")
_FLAGS = {"true", "false", "yes", "no"}
# Over a column of numbers, these say how many, and not who.
_COUNTS = {"delegators", "holders", "members", "addresses", "delegations", "nombre"}


def assign(sheet: Sheet, fields: Sequence[str], chosen: Mapping[str, str]) -> dict[str, int]:
    """The column of each of these fields that the table has. An empty choice is no column."""
    for field in chosen:
        require_choice("the field in --column", field, list(dict.fromkeys([*FIELDS, *fields])))
    taken = {field: sheet.find(header) for field, header in chosen.items() if header.strip()}
    _doubt_header(sheet, [taken[field] for field in taken if is_position(chosen[field])])
    for field in sorted(fields, key=lambda field: field != "delegate"):
        if field not in chosen and field != "support":
            column = _choose(sheet, field, taken)
            if column is not None:
                taken[field] = column
    if all(map(is_position, sheet.headers)) and "name" not in chosen:
        taken |= _by_content(sheet, fields if not chosen else (), taken)
    if "name" not in {*taken, *chosen} and "delegate" not in chosen:
        _name_by_delegates(sheet, taken)
    if "name" not in taken:
        raise InputError(
            f"none of the headers {listed(sheet.headers, 12)} names the agents. Choose with "
            "--column name=HEADER or, if that row is an agent, give --no-header."
        )
    return {field: taken[field] for field in fields if field in taken}


def _name_by_delegates(sheet: Sheet, taken: dict[str, int]) -> None:
    """A list of delegates with their votes has no delegators: the delegates are its agents."""
    if "delegate" not in taken or "weight" not in taken:
        return
    cells = sheet.columns[taken["delegate"]]
    others = [c for c, header in enumerate(sheet.headers) if fit(header, "delegate") is None]
    free = (sheet.columns[column] for column in others if column not in taken.values())
    only_figures = all(holds_amounts(each) or not any(each) for each in free)
    if only_figures and not holds_numbers(cells) and len(set(cells) - {""}) == len(cells):
        taken["name"] = taken.pop("delegate")
        sheet.notices.append(
            Caution(
                "no-delegators",
                "No column names delegators, so the agents are those under "
                f"{quoted(sheet.label(taken['name']))}, and each votes. {column_option('name')} "
                "chooses other names.",
            )
        )


def _doubt_header(sheet: Sheet, by_position: Sequence[int]) -> None:
    for header in (sheet.headers[column] for column in by_position):
        if is_number(header) or ADDRESS.fullmatch(header):
            sheet.notices.append(
                Caution(
                    "doubtful-header",
                    f"The row with {quoted(header)} is read as the header. If it is an agent, "
                    f"give {option('no_header', True)}.",
                )
            )
            return


def _candidates(sheet: Sheet, field: str, taken: Collection[int]) -> dict[int, Fit]:
    """The free columns whose headers name the field, the best first."""
    fits = {}
    for column, header in enumerate(sheet.headers):
        if column not in taken and (rank := fit(header, field)) is not None:
            has_better_use = any(fit(header, other) in list(Fit)[:rank] for other in FIELDS)
            if rank < Fit.BY_WORDS or (not has_better_use and _suits(sheet, column, field)):
                fits[column] = rank
    return dict(sorted(fits.items(), key=lambda item: item[1]))


def _suits(sheet: Sheet, column: int, field: str) -> bool:
    """Whether the cells bear out a header that fits only by its words."""
    if field in _NUMERIC:
        return holds_amounts(sheet.columns[column])
    if _COUNTS.intersection(words(sheet.headers[column])) and holds_numbers(sheet.columns[column]):
        return False
    values = {cell.lower() for cell in sample(sheet.columns[column])}
    return field == "abstains" or not values or not values <= _FLAGS


def _choose(sheet: Sheet, field: str, taken: Mapping[str, int]) -> int | None:
    fits = _candidates(sheet, field, taken.values())
    if not fits:
        return None
    favourite = next(iter(fits))
    able = _able(sheet, field, fits, taken)
    if not able:
        return None
    best = [column for column in able if fits[column] == fits[able[0]]]
    column = best[0] if len(best) == 1 else _break_tie(sheet, field, best, taken)
    if favourite not in able and (field == "name" or fits[column] > fits[favourite]):
        sheet.notices.append(
            Caution(
                "other-column",
                f"The {field} is read from {quoted(sheet.label(column))}, as "
                f"{quoted(sheet.label(favourite))} {_shortcoming(sheet, favourite)}. "
                f"{column_option(field)} chooses another.",
            )
        )
    return column


def _able(sheet: Sheet, field: str, fits: Mapping[int, Fit], taken: Mapping[str, int]) -> list[int]:
    """The candidates that their cells do not rule out."""
    filled = {column: len(sheet) - sheet.columns[column].count("") for column in fits}
    if not (fullest := max(filled.values())):
        first = next(iter(fits))
        return [] if field == "weight" and fits[first] != Fit.OWN_NAME else [first]
    able = [column for column in fits if filled[column]]
    if len(able) == 1:
        return able
    if field == "name":
        return _able_names(sheet, able, taken.get("delegate"))
    if field in _NUMERIC:
        return [c for c in able if 2 * filled[c] > fullest or fits[c] == Fit.OWN_NAME]
    return able


def _able_names(sheet: Sheet, candidates: list[int], delegates: int | None) -> list[int]:
    """A column with gaps loses to one with more names, and so does one that no delegate is in."""
    distinct = {
        column: {cell for cell in sheet.columns[column] if not is_footer(cell)}
        for column in candidates
    }
    most = max(map(len, distinct.values()))
    able = [c for c in candidates if len(distinct[c]) == most or not _has_gaps(sheet, c, distinct)]
    if delegates is None:
        return able
    return [c for c in able if shared(sheet.columns[delegates], sheet.columns[c])] or able


def _has_gaps(sheet: Sheet, column: int, names: Mapping[int, set[str]]) -> bool:
    """Whether the column names nobody in a row where another candidate has a name."""
    cells = sheet.columns[column]
    gaps = [row for row, cell in enumerate(cells) if NOBODY.fullmatch(cell)]
    if len(gaps) == 1 and cells[gaps[0]]:  # a single NA may be Namibia
        return False
    others = [other for other in names if other != column]
    return any(sheet.columns[other][row] in names[other] for row in gaps for other in others)


def _shortcoming(sheet: Sheet, column: int) -> str:
    if not (blank := sum(1 for cell in sheet.columns[column] if NOBODY.fullmatch(cell))):
        return "holds none of the delegates"
    return f"is empty in {blank:,} of {len(sheet):,} rows"


def _break_tie(sheet: Sheet, field: str, tied: list[int], taken: Mapping[str, int]) -> int:
    """The column among equals that the cells single out, or any where it makes no difference."""
    columns, left = sheet.columns, tied
    if all(columns[column] == columns[tied[0]] for column in tied):
        return tied[0]
    if field == "delegate":
        names = [taken["name"]] if "name" in taken else list(_candidates(sheet, "name", tied))
        counts = {c: max((shared(columns[c], columns[n]) for n in names), default=0) for c in tied}
        left = [column for column in tied if counts[column] == max(counts.values())]
        if len(left) > 1 and not any(counts.values()):  # a delegate's address, and its nickname
            left = [column for column in left if holds_addresses(columns[column])]
    elif field == "weight":
        left = [column for column in tied if "raw" in words(sheet.headers[column])]
    elif field == "name" and "delegate" in taken:
        if holds_addresses(columns[taken["delegate"]]):
            left = [column for column in tied if holds_addresses(columns[column])]
    elif field == "name":
        are_labels = all(len(set(columns[column])) == len(sheet) for column in tied)
        if are_labels:
            told = [column for column in tied if key(sheet.headers[column]) != "id"] or tied
            left = [min(told, key=lambda column: holds_numbers(columns[column]))]
    if len(left) == 1:
        return left[0]
    labels = " and ".join(quoted(sheet.label(column)) for column in tied[:4])
    raise InputError(
        f"the columns {labels} could each be the {field}; choose with --column {field}=HEADER."
    )


def _by_content(sheet: Sheet, fields: Collection[str], taken: Mapping[str, int]) -> dict[str, int]:
    """With no header: the first column of text names the agents, and the others tell by kind."""
    free = [c for c, cells in enumerate(sheet.columns) if c not in taken.values() and any(cells)]
    if not free:
        return {}
    numeric = [column for column in free if holds_numbers(sheet.columns[column])]
    name = next((column for column in free if column not in numeric), free[0])
    found = {"name": name}
    kinds = {
        "delegate": [c for c in free if holds_names(sheet.columns[c], sheet.columns[name])],
        "weight": numeric,
    }
    for field, columns in kinds.items():
        others = [column for column in columns if column not in found.values()]
        if field in fields and others:
            if len(others) > 1 or (field == "delegate" and name in numeric):
                raise InputError(
                    "with no header, the cells do not tell which column is which; choose as in "
                    f"--column name=#{name + 1} --column {field}=#{others[-1] + 1}."
                )
            found[field] = others[0]
    return found
