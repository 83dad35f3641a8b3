"""The cells of each row, read as an agent's fields."""

from collections.abc import Callable, Mapping
from typing import Any

from gmpy2 import mpq

from exactld.formats.roster import Entries, read_flag
from exactld.formats.tables.delegates import read_delegates
from exactld.formats.tables.faults import require_values
from exactld.formats.tables.headers import column_option
from exactld.formats.tables.names import NOBODY, Names, split_names
from exactld.formats.tables.numerals import decimal_mark, read_numeral
from exactld.formats.tables.records import Several
from exactld.formats.tables.sheet import Sheet
from exactld.formats.tables.weights import read_weights
from exactld.model.ballots import read_chance
from exactld.model.election import ONE
from exactld.model.errors import InputError, quoted
from exactld.model.notice import Caution
from exactld.model.rules import read_support

_OPTIONAL = ("delegate", "neighbors", "abstains", "ballot")


def skip_nameless(sheet: Sheet, found: Mapping[str, int]) -> None:
    """Set aside the rows that have none of the fields, but something in another column."""
    names = sheet.columns[found["name"]]
    if "" in names:
        blank = (row for row, name in enumerate(names) if not name)
        rows = [row for row in blank if not any(sheet.columns[c][row] for c in found.values())]
        if rows:
            sheet.notices.append(
                Caution(
                    "nameless-rows",
                    f"Left out for want of a {quoted(sheet.label(found['name']))}: "
                    f"{sheet.places(rows)}. If those are agents, {column_option('name')} chooses "
                    "another column.",
                )
            )
        sheet.skip(rows, "without a name")


def read_entries(
    sheet: Sheet, found: Mapping[str, int], decimal: str | None, spelled: Names, known: set[str]
) -> Entries:
    """An entry for each row. `known` has the names met so far, and gains this table's."""
    for field, column in found.items():
        if field != "accuracy" or sheet.origin == "workbook":
            require_values(sheet, column, may_be_missing=field in _OPTIONAL)
    cells = {field: sheet.columns[column] for field, column in found.items()}
    names = spelled.column(_names(sheet, found["name"]))
    before = len(known)
    known.update(names)
    accuracy_mark = decimal or decimal_mark(cells.get("accuracy", ()))
    weights = [ONE] * len(sheet)
    if "weight" in found:
        weights = read_weights(sheet, found["weight"], decimal, accuracy_mark)
    delegates: list[str | None] = [None] * len(sheet)
    if "delegate" in found:
        delegates = read_delegates(sheet, found["delegate"], names, spelled, known)

    readers: dict[str, Callable[[str], Any]] = {
        "abstains": read_flag,
        "accuracy": lambda cell: _accuracy(cell, accuracy_mark),
        "neighbors": lambda cell: _neighbors(cell, spelled, known),
        "support": lambda cell: read_support(read_proportion(cell, decimal, "the support")),
        "turnout": lambda cell: read_chance(
            read_proportion(cell, decimal, "the turnout"), "the turnout"
        ),
    }
    traits = {f: list(sheet.read(cells[f], read)) for f, read in readers.items() if f in found}
    return Entries(
        sheet.numbers, names, weights, delegates, traits, len(known) - before == len(names)
    )


def _names(sheet: Sheet, column: int) -> list[str]:
    cells = sheet.columns[column]
    if "" in cells:
        place = sheet.place(cells.index(""))
        raise InputError(f"{place}: the name is empty; fill it in or delete the {sheet.unit}.")
    if sheet.origin == "records":
        for row, cell in enumerate(cells):
            if isinstance(cell, Several):
                raise InputError(f"{sheet.place(row)}: {quoted(cell)} cannot be a name; use text.")
    return cells


def _neighbors(cell: str, spelled: Names, known: set[str]) -> list[str]:
    parts = cell.items if isinstance(cell, Several) else split_names(cell, known.__contains__)
    return [
        name
        for name in map(spelled, parts)
        if name in known or not (NOBODY.fullmatch(name) or name.lower() == "self")
    ]


def read_proportion(cell: str, mark: str | None, what: str) -> mpq:
    """A number of at most 1, in which a comma can only be the decimal mark."""
    return read_numeral(cell, mark or ("," if "," in cell else "."), what)


def _accuracy(cell: str, mark: str | None) -> mpq | InputError:
    """The error is kept, not raised: it matters only if the table is read as a game."""
    try:
        return read_proportion(cell, mark, "the accuracy")
    except InputError as error:
        return error
