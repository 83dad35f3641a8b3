"""Estimates that another program made: a table, or JSON."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from gmpy2 import mpq

from exactld.formats import columns
from exactld.formats.files import PathLike, label
from exactld.formats.loading import read_content
from exactld.formats.numerals import decimal_mark, read_numeral
from exactld.formats.sheets import Sheet
from exactld.formats.table import Names, select
from exactld.model.election import Election, name_text
from exactld.model.errors import InputError, listed, located, quoted
from exactld.model.numbers import exact


class HandedIn(NamedTuple):
    """The estimates by name, and the half-width that the file claims for them, if it does."""

    values: dict[str, mpq]
    epsilon: Any
    notices: list[str]


def read_estimates(source: PathLike, election: Election) -> HandedIn:
    """Read one estimate for each agent that the file names."""
    spelled = Names()
    known = {spelled(name): name for name in election.names}
    values: dict[str, mpq] = {}
    with located(label(source)):
        content, notices = read_content(source, [])
        is_table = isinstance(content, Sheet)
        for place, name, value in _table(content) if is_table else _document(content):
            with located(place):
                if name not in election.positions:
                    name = election.names[election.position(known.get(spelled(name), name))]
                if name in values:
                    raise InputError(f"{quoted(name)} has a second estimate; keep one.")
                values[name] = exact(value, "the estimate")
    epsilon = content.get("epsilon") if isinstance(content, dict) and "agents" in content else None
    return HandedIn(values, epsilon, notices)


def _table(sheet: Sheet) -> Iterator[tuple[str, str, Any]]:
    found = columns.assign(sheet.headers, ("name", "estimate"), {})
    if "estimate" not in found:
        raise InputError(f"none of the headers {listed(sheet.headers)} is 'estimate'; rename one.")
    rows = list(select(sheet, [found["name"], found["estimate"]], {}))
    mark = decimal_mark(cell for _, (_, cell) in rows)
    for number, (name, cell) in rows:
        with located(f"row {number}"):
            value = read_numeral(cell, mark or ("," if "," in cell else "."), "the estimate")
        yield f"row {number}", name, value


def _document(document: Any) -> Iterator[tuple[str, str, Any]]:
    if isinstance(document, Mapping) and not isinstance(document.get("agents"), list):
        yield from ((f"key {quoted(name)}", name, value) for name, value in document.items())
        return
    agents = document["agents"] if isinstance(document, Mapping) else document
    for number, agent in enumerate(agents if isinstance(agents, list) else [None], 1):
        if not isinstance(agent, Mapping) or not {"name", "estimate"} <= set(agent):
            raise InputError(f'agent {number}: write it as {{"name": "ann", "estimate": 0.25}}.')
        yield f"agent {number}", name_text(agent["name"]), agent["estimate"]
