"""Whom a cell of the delegates' column names, and the delegates that have no row."""

import re
from collections.abc import Collection, Mapping, Sequence

from gmpy2 import mpq

from exactld.formats.roster import Roster
from exactld.formats.tables.content import Content, Kind
from exactld.formats.tables.names import ADDRESS, NOBODY, ZERO_ADDRESS, Names
from exactld.formats.tables.records import Several
from exactld.formats.tables.sheet import Sheet
from exactld.model.errors import InputError, listed, quoted, suggestion
from exactld.model.notice import Caution

_PLACEHOLDER = re.compile(r"-1|false|no|nobody|no one|\((blank|none)\)|(un|not )delegated", re.I)


def read_delegates(
    sheet: Sheet, column: int, names: Sequence[str], spelled: Names, known: set[str]
) -> list[str | None]:
    """Each row's delegate, or None where the cell names nobody."""
    cells = sheet.columns[column]
    # Only the cells that do not simply spell a known name.
    meant: dict[str, str | None] = {}
    for cell in dict.fromkeys(cells):
        if cell not in known or type(cell) is not str or ZERO_ADDRESS.fullmatch(cell):
            name = spelled(_single(cell))
            is_nobody = name not in known and NOBODY.fullmatch(name)
            meant[cell] = None if is_nobody or ZERO_ADDRESS.fullmatch(name) else name
    strangers = {cell: name for cell, name in meant.items() if name and name not in known}
    if placeholders := _placeholders(strangers, names):
        sheet.notices.append(
            Caution(
                "placeholder-delegate",
                f"Read as no delegate: {listed(placeholders)}. If that is an agent, give it a row.",
            )
        )
        meant |= dict.fromkeys(placeholders)
    delegates = list(map(meant.get, cells, cells))
    if selves := {name for name in strangers.values() if name.lower() == "self"}:
        return [name if to in selves else to for name, to in zip(names, delegates, strict=True)]
    return delegates


def _single(cell: str) -> str:
    if not isinstance(cell, Several) or not cell:
        return cell
    if len(cell.items) > 1:
        raise InputError(
            f"{quoted(cell)} lists several delegates; give each a record of its own, with its "
            "amount, and use --repeats split."
        )
    return cell.items[0]


def _placeholders(strangers: Mapping[str, str], names: Sequence[str]) -> list[str]:
    """Words for "nobody". Among names that are no numbers, 0 is a look-up of an empty cell."""
    return [
        cell
        for cell, name in strangers.items()
        if _PLACEHOLDER.fullmatch(name) or (name == "0" and Content(names).kind is not Kind.NUMBER)
    ]


def add_missing(roster: Roster, named: Collection[str], header: str, count_heads: bool) -> int:
    """Delegates without a row of their own join as voters. Gives how many.

    `named` has the name in every row. With `count_heads`, everybody has weight 1.
    """
    entries = roster.entries
    delegates = entries.named_delegates
    if not (strangers := delegates.difference(entries.names)):
        return 0
    pairs = zip(entries.delegates, entries.numbers, strict=True)
    missing = {name: number for name, number in pairs if name and name in strangers}
    weight = mpq(count_heads and not any(name in named for name in missing))
    hint = _misspelling(missing, entries.names)
    if header and not any(name in named for name in delegates):
        hint += (
            f" No delegate has a row: if {quoted(header)} is only a label, --column delegate= "
            "switches it off."
        )
    roster.notices.append(
        Caution(
            "missing-delegates",
            f"Delegates without a row join as voters of weight {weight}: {listed(missing)}.{hint}",
        )
    )
    entries.add_voters(missing, weight)
    return len(missing)


def _misspelling(missing: Collection[str], names: Collection[str]) -> str:
    first = next(iter(missing))
    if ADDRESS.fullmatch(first):  # all addresses look alike, and none is typed by hand
        return ""
    folded = {name.casefold(): name for name in missing}
    for name in names:
        if twin := folded.get(name.casefold()):
            return f" Case matters, so {quoted(twin)} is not {quoted(name)}."
    return suggestion(first, names) if len(missing) == 1 else ""
