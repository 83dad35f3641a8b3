"""The cells of each row, read as an agent's fields."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

from gmpy2 import mpq

from exactld.formats.roster import Entry, read_flag
from exactld.formats.tables.faults import require_values
from exactld.formats.tables.headers import Fit, fit
from exactld.formats.tables.names import NOBODY, Names
from exactld.formats.tables.numerals import decimal_mark, plain_numerals, read_numeral, usual_mark
from exactld.formats.tables.records import Several
from exactld.formats.tables.sheet import Sheet
from exactld.model.election import ONE, read_weight
from exactld.model.errors import InputError, quoted
from exactld.model.rules import read_support

_OPTIONAL = ("delegate", "neighbors", "abstains")


def skip_nameless(sheet: Sheet, found: Mapping[str, int]) -> None:
    """Set aside the rows that have none of the fields, but something in another column."""
    names = sheet.columns[found["name"]]
    if "" in names:
        blank = (row for row, name in enumerate(names) if not name)
        rows = [row for row in blank if not any(sheet.columns[c][row] for c in found.values())]
        if rows:
            sheet.notices.append(
                f"Left out for want of a {quoted(sheet.label(found['name']))}: "
                f"{sheet.places(rows)}. If those are agents, --column name=HEADER chooses another "
                "column."
            )
        sheet.skip(rows, "without a name")


def read_entries(
    sheet: Sheet, found: Mapping[str, int], decimal: str | None, spelled: Names, known: set[str]
) -> list[Entry]:
    """An entry for each row. `known` has the names met so far, and gains this table's."""
    for field, column in found.items():
        if field != "accuracy" or sheet.origin == "workbook":
            require_values(sheet, column, may_be_missing=field in _OPTIONAL)
    cells = {field: sheet.columns[column] for field, column in found.items()}
    names = spelled.column(_names(sheet, found["name"]))
    known.update(names)
    accuracy_mark = decimal or decimal_mark(cells.get("accuracy", ()))
    weights = [ONE] * len(sheet)
    if "weight" in found:
        mark = decimal or decimal_mark(cells["weight"]) or accuracy_mark
        weights = _weights(sheet, found["weight"], mark)
    delegates = _delegates(cells.get("delegate", [""] * len(sheet)), names, spelled, known)
    entries = list(map(Entry, sheet.numbers, names, weights, delegates))

    readers: dict[str, Callable[[str], Any]] = {
        "abstains": lambda cell: cell != "#N/A" and read_flag(cell),
        "accuracy": lambda cell: _accuracy(cell, accuracy_mark),
        "neighbors": lambda cell: _neighbors(cell, spelled, known),
        "support": lambda cell: read_support(read_proportion(cell, decimal, "the support")),
    }
    for field in readers.keys() & found.keys():
        for entry, value in zip(entries, _each(sheet, found[field], readers[field]), strict=True):
            if value is not None:
                setattr(entry, field, value)
    return entries


def _each(sheet: Sheet, column: int, read: Callable[[str], Any]) -> Iterator[Any]:
    """Each cell as read, or None if it is empty."""
    for row, cell in enumerate(sheet.columns[column]):
        try:
            yield read(cell) if cell else None
        except InputError as error:
            raise type(error)(f"{sheet.place(row)}: {error}") from None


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


def _weights(sheet: Sheet, column: int, mark: str | None) -> list[mpq]:
    cells = sheet.columns[column]
    mark = mark or usual_mark(sheet, cells)
    if (weights := plain_numerals(cells, mark)) is not None:
        return weights
    # A column that counts seats or tokens has none where it is blank. A weight has a default.
    is_weight = fit(sheet.headers[column], "weight") == Fit.OWN_NAME
    default = ONE if is_weight else mpq(0)
    if blank := [row for row, cell in enumerate(cells) if not cell]:
        sheet.notices.append(
            f"An empty {'weight' if is_weight else quoted(sheet.label(column))} counts as "
            f"{default}, in {sheet.places(blank)}. Fill it in to change that."
        )
    read = _each(sheet, column, lambda cell: read_weight(read_numeral(cell, mark, "the weight")))
    return [default if weight is None else weight for weight in read]


def _delegates(
    cells: Sequence[str], names: Sequence[str], spelled: Names, known: set[str]
) -> list[str | None]:
    """Each row's delegate, or None where the cell names nobody."""
    meant: dict[str, str | None] = {}
    for cell in dict.fromkeys(cells):
        if cell not in known or type(cell) is not str:
            if isinstance(cell, Several) and len(cell.items) > 1:
                raise InputError(
                    f"{quoted(cell)} lists several delegates; give each a record of its own, "
                    "with its amount, and use --repeats split."
                )
            name = spelled(cell.items[0] if isinstance(cell, Several) and cell else cell)
            meant[cell] = name if name in known or not NOBODY.fullmatch(name) else None
    delegates = list(map(meant.get, cells, cells))
    if selves := {to for to in meant.values() if to and to.lower() == "self"} - known:
        return [name if to in selves else to for name, to in zip(names, delegates, strict=True)]
    return delegates


def _neighbors(cell: str, spelled: Names, known: set[str]) -> list[str]:
    parts = cell.items if isinstance(cell, Several) else map(str.strip, re.split("[;|]", cell))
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
