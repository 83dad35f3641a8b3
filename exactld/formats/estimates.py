"""Estimates that another program made: a table, or JSON."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from gmpy2 import mpq

from exactld.formats.files import PathLike, label
from exactld.formats.sources import read_content
from exactld.formats.tables import columns
from exactld.formats.tables.entries import read_proportion, skip_nameless
from exactld.formats.tables.faults import require_values
from exactld.formats.tables.names import Names
from exactld.formats.tables.numerals import decimal_mark
from exactld.formats.tables.records import read_records
from exactld.formats.tables.sheet import Layout, Sheet
from exactld.formats.tables.totals import skip_footers
from exactld.formats.tables.unused import unused
from exactld.model.election import Election
from exactld.model.errors import InputError, listed, located, quoted, require_count
from exactld.model.notice import Notice
from exactld.model.numbers import exact
from exactld.model.reading import Reading

_GUARANTEE = ("samples", "epsilon", "delta", "per_agent")
_FLAGS = {"true": True, "false": False}


class HandedIn(NamedTuple):
    """The estimates by name, and what the file claims for them.

    `claims` has those of `samples`, `epsilon`, `delta` and `per_agent` that the file gives.
    """

    values: dict[str, mpq]
    claims: dict[str, Any]
    notices: list[Notice]


def read_estimates(source: PathLike, election: Election) -> HandedIn:
    """Read one estimate for each agent that the file names."""
    with located(label(source)):
        content, notices = read_content(source, Layout())
        claims = {}
        if isinstance(content, Mapping) and isinstance(content.get("agents"), list):
            claims, content = _claims(content), content["agents"]
        is_table = isinstance(content, Sheet)
        sheet = content if is_table else read_records(content, Layout(), "estimate")
        claims = claims or _claims(_constants(sheet))
        values = _by_agent(sheet, election, tell_columns=not claims)
    return HandedIn(
        values, claims, [n.between(f"{label(source)}: ") for n in notices + sheet.notices]
    )


def _constants(sheet: Sheet) -> dict[str, Any]:
    """The guarantee that our own CSV repeats in every row."""
    if not set(_GUARANTEE) <= set(sheet.headers):
        return {}
    constants: dict[str, Any] = {}
    for key in _GUARANTEE:
        if len(values := set(sheet.columns[sheet.find(key)]) - {""}) > 1:
            raise InputError(f"the rows differ in {quoted(key)}; judge each run by itself.")
        for text in values:
            is_count = text.isascii() and text.isdigit() and len(text) < 100
            constants[key] = _FLAGS.get(text.lower(), int(text) if is_count else text)
    return constants


def _claims(document: Mapping[str, Any]) -> dict[str, Any]:
    claims = {key: document[key] for key in _GUARANTEE if document.get(key) is not None}
    if "samples" in claims:
        require_count('"samples"', claims["samples"], 1, 10**18)
    if not isinstance(claims.get("per_agent", False), bool):
        raise InputError(f'"per_agent" is {quoted(claims["per_agent"])}; write true or false.')
    for key in claims.keys() & {"epsilon", "delta"}:
        claims[key] = exact(claims[key], f'"{key}"')
    return claims


def _by_agent(sheet: Sheet, election: Election, tell_columns: bool) -> dict[str, mpq]:
    spelled = Names()
    known = {spelled(name): name for name in election.names}
    rows = len(sheet) + sheet.skipped.total()
    found = columns.assign(sheet, ("name", "estimate"), {})
    if "estimate" not in found and sheet.origin == "records":
        raise InputError('agent 1: write it as {"name": "ann", "estimate": 0.25}.')
    if "estimate" not in found:
        raise InputError(f"none of the headers {listed(sheet.headers)} is 'estimate'; rename one.")
    skip_nameless(sheet, found)
    skip_footers(sheet, found, None, "estimate", agents=election.positions)
    values: dict[str, mpq] = {}
    for place, name, value in _rows(sheet, found):
        with located(place):
            if name not in election.positions:
                name = election.names[election.position(known.get(spelled(name), name))]
            if name in values:
                raise InputError(f"{quoted(name)} has a second estimate; keep one.")
            values[name] = value
    used = {field: sheet.label(column) for field, column in found.items()}
    others = tuple(map(sheet.label, unused(sheet, found)))
    reading = Reading(rows, len(values), sheet.skipped, {}, used, others, sheet.titles)
    if tell_columns and not reading.plain:
        sheet.notices.append(Notice("columns", reading.summary()))
    return values


def _rows(sheet: Sheet, found: Mapping[str, int]) -> Iterator[tuple[str, str, mpq]]:
    for column in found.values():
        require_values(sheet, column)
    names, cells = sheet.columns[found["name"]], sheet.columns[found["estimate"]]
    mark = decimal_mark(cells)
    for row, (name, cell) in enumerate(zip(names, cells, strict=True)):
        with located(sheet.place(row)):
            value = read_proportion(cell, mark, "the estimate")
        yield sheet.place(row), str(name), value
