"""One way in for every kind of file. The content tells the kind, not the name."""

import os
from collections.abc import Mapping
from contextlib import nullcontext, suppress
from typing import Any, Literal, get_args

from exactld.formats import json_text
from exactld.formats.columns import FIELDS
from exactld.formats.document import read_document
from exactld.formats.files import PathLike, decode, label, read_bytes
from exactld.formats.networks import mirrored, read_network
from exactld.formats.roster import Repeats, Roster
from exactld.formats.sheets import Sheet, read_text, read_workbook
from exactld.formats.table import TableOptions, read_table
from exactld.model.election import Support
from exactld.model.errors import InputError, located, quoted, require_choice
from exactld.model.game import Game, named_network
from exactld.model.numbers import Number

Kind = Literal["auto", "election", "game"]


def load(
    source: PathLike | Mapping[str, Any],
    *,
    kind: Kind = "auto",
    quota: Number | None = None,
    alpha: Number | None = None,
    columns: Mapping[str, str] | None = None,
    where: Mapping[str, object] | None = None,
    repeats: Repeats = "error",
    network: PathLike | None = None,
    undirected: bool = False,
    encoding: str | None = None,
    decimal: Literal["point", "comma"] | None = None,
    sheet: str | None = None,
    support: Support | None = None,
    min_members: Number | None = None,
) -> Any:
    """Read an Election or a Game from a path, "-", "example:NAME", or a dict shaped like JSON.

    The options are those of the command line. With `kind="auto"` the result is a Game if the
    source is a sound one, and else an Election.

    >>> load("example:eec-1958")
    <Election: 6 agents, 0 delegating, quota 12 of 17>
    """
    require_choice("kind", kind, get_args(Kind))
    require_choice("repeats", repeats, get_args(Repeats))
    require_choice("decimal", decimal or "point", ("point", "comma"))
    if not isinstance(source, str | os.PathLike | Mapping):
        raise InputError(f"cannot load {quoted(source)}; give a path or a dict.")
    if kind == "auto" and (network is not None or alpha is not None):
        kind = "game"
    filters = {header: str(value) for header, value in (where or {}).items()}
    options = TableOptions(columns or {}, filters, repeats, decimal)
    with nullcontext() if isinstance(source, Mapping) else located(label(source)):
        roster = _roster(
            source, options, FIELDS[:4] if kind == "election" else FIELDS, encoding, sheet
        )
        roster.quota = roster.quota if quota is None else quota
        roster.alpha = roster.alpha if alpha is None else alpha
        roster.support = support
        roster.min_members = roster.min_members if min_members is None else min_members
        if kind == "game":
            return _game(roster, network, undirected)
        if kind == "auto" and all(entry.accuracy is not None for entry in roster.entries.values()):
            with suppress(InputError):
                return _game(roster, network, undirected)
        return roster.election()


def read_content(
    source: PathLike, headers: list[str], encoding: str | None = None, sheet: str | None = None
) -> tuple[Sheet | Any, list[str]]:
    """A file as a table or as parsed JSON, with notices. `headers` help to find the header row."""
    data = read_bytes(source)
    if data.startswith(b"PK\x03\x04"):
        return read_workbook(data, sheet, headers), []
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("this is an old or encrypted Excel file; save it as plain xlsx or CSV.")
    text, notices = decode(data, encoding)
    start = "".join(text[:10_000].split())[:2]
    if (
        start[:1] == "{"
        or start in ("[", "[{", "[[", "[]")
        or label(source).lower().endswith(".json")
    ):
        return json_text.parse(text), notices
    return read_text(text, headers), notices


def _roster(
    source: PathLike | Mapping[str, Any],
    options: TableOptions,
    fields: tuple[str, ...],
    encoding: str | None,
    sheet: str | None,
) -> Roster:
    content: Any = source
    notices: list[str] = []
    if not isinstance(source, Mapping):
        headers = [*options.columns.values(), *options.where]
        content, notices = read_content(source, headers, encoding, sheet)
    if isinstance(content, Sheet):
        roster = read_table(content, options, fields)
    elif options.columns or options.where:
        raise InputError("--column and --where are for tables, and this is JSON; leave them out.")
    else:
        roster = read_document(content, options.repeats)
    roster.notices[:0] = notices
    return roster


def _game(roster: Roster, network: PathLike | None, undirected: bool) -> Game:
    if network == "complete":
        return roster.game("complete")
    if network is not None:
        return roster.game(read_network(network, undirected=undirected, agents=roster.entries))
    game = roster.game(None)
    return roster.game(mirrored(named_network(game))) if undirected else game
