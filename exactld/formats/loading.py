"""One way in for every kind of source."""

import gc
from collections.abc import Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress
from typing import Any, Literal, TypedDict, Unpack, get_args, overload

from exactld.formats.document import read_document
from exactld.formats.files import label
from exactld.formats.quotas import Typed, typed_quota
from exactld.formats.roster import Repeats, Roster
from exactld.formats.sources import Source, is_file, read_content
from exactld.formats.tables.agents import Rules, TableOptions, read_table
from exactld.formats.tables.headers import FIELDS, fit
from exactld.formats.tables.numerals import MARKS
from exactld.formats.tables.records import is_nested, read_records
from exactld.formats.tables.sheet import Layout, Sheet
from exactld.model.election import MAX_AGENTS, Election, Support
from exactld.model.errors import InputError, located, require_choice
from exactld.model.game import Game, named_network
from exactld.model.network import Network, edges_of, mirrored
from exactld.model.notice import warn
from exactld.model.notices import ignored_option
from exactld.model.numbers import Number

Kind = Literal["auto", "election", "game"]

_GAME_FIELDS = ("accuracy", "neighbors")
_SETTINGS = {"version", "quota", "alpha", "description", "min_members"}


class _Options(TypedDict, total=False):
    """The options of `load` besides `kind`, for type checkers."""

    quota: Number | None
    alpha: Number | None
    columns: Mapping[str, str | None] | None
    where: Mapping[str, object] | None
    no_header: bool
    delegations: Source | None
    order_by: str | None
    repeats: Repeats
    rules: Rules | None
    network: "Network | None"
    undirected: bool
    encoding: str | None
    decimal: Literal["point", "comma"] | None
    sheet: str | None
    support: Support | None
    min_members: Number | None


@overload
def load(source: Source, *, kind: Literal["game"], **options: Unpack[_Options]) -> Game: ...
@overload
def load(source: Source, *, kind: Kind = "auto", **options: Unpack[_Options]) -> Election: ...
def load(
    source: Source,
    *,
    kind: Kind = "auto",
    quota: Number | None = None,
    alpha: Number | None = None,
    columns: Mapping[str, str | None] | None = None,
    where: Mapping[str, object] | None = None,
    no_header: bool = False,
    delegations: Source | None = None,
    order_by: str | None = None,
    repeats: Repeats = "error",
    rules: Rules | None = None,
    network: "Network | None" = None,
    undirected: bool = False,
    encoding: str | None = None,
    decimal: Literal["point", "comma"] | None = None,
    sheet: str | None = None,
    support: Support | None = None,
    min_members: Number | None = None,
) -> Election:
    """Read an Election or a Game.

    The result's `read` accounts for a table's rows and columns, and its `notices` say what was
    assumed. An assumption that could change the answer is also a ReadingWarning.

    Args:
        source: A path, "-" or "example:NAME"; a file's bytes; a dict or list shaped like JSON; or a
            pandas or polars data frame.
        kind: "auto" gives a Game if the source is a sound one, and else an Election.
        quota: A weight, or a share such as "60%". It replaces the source's own.
        alpha: For a game, the exponent of power in utility.
        columns: For each field, its header, a position such as "#2", or None for no column.
        where: Keeps the rows that have these values under these headers.
        no_header: Whether the first row is data.
        delegations: A second table, whose delegates are joined by name.
        order_by: A column of numbers or dates that sorts the rows before `repeats`.
        repeats: What to do with an agent on several rows.
        rules: Under "token", undelegated weight is left out and delegation goes one hop.
        network: For a game, who may delegate to whom. A path, a mapping from names to neighbors, a
            networkx graph, or "complete".
        undirected: Whether each edge goes both ways.
        encoding: The file's code page, if it is not detected.
        decimal: A table's decimal mark.
        sheet: The sheet of a workbook.
        support: As for `Election.with_rules`.
        min_members: As for `Election.with_rules`.

    Raises:
        InputError: The source cannot be read. The message names the place and the mend.
        LimitError: The source is too large.

    >>> load("example:eec-1958")
    <Election: 6 agents, 0 delegating, quota 12 of 17>
    >>> load([{"holder": "a", "token_balance": 3}, {"holder": "b", "token_balance": 2}]).weights
    (mpq(3,1), mpq(2,1))
    """
    require_choice("kind", kind, get_args(Kind))
    require_choice("repeats", repeats, get_args(Repeats))
    require_choice("rules", rules or "liquid", get_args(Rules))
    require_choice("decimal", decimal or "point", MARKS)
    if kind == "auto" and (network is not None or alpha is not None):
        kind = "game"
    options = TableOptions(
        {field: "" if header is None else str(header) for field, header in (columns or {}).items()},
        {str(header): str(value) for header, value in (where or {}).items()},
        repeats,
        MARKS.get(decimal or ""),
        None if order_by is None else str(order_by),
        rules,
    )
    layout = Layout(options.headers(), no_header, sheet, encoding)
    fields = [field for field in FIELDS if kind != "election" or field not in _GAME_FIELDS]
    with _no_collection():
        second = None if delegations is None else _delegations(delegations, layout)
        with _named(source):
            roster = _roster(source, layout, options, fields, second)
            if isinstance(quota, Typed):
                quota, notices = typed_quota(quota, (e.weight for e in roster.entries.values()))
                roster.notices += notices
            roster.quota = roster.quota if quota is None else quota
            roster.alpha = roster.alpha if alpha is None else alpha
            roster.support = support
            roster.min_members = roster.min_members if min_members is None else min_members
            election = _built(roster, kind, network, undirected, encoding)
    warn(election.notices)
    return election


def preview(
    source: Source,
    count: int = 5,
    *,
    no_header: bool = False,
    sheet: str | None = None,
    encoding: str | None = None,
    **_: object,
) -> list[list[str]]:
    """What `columns` can choose from, and then some rows, even if `load` fails.

    Nothing, for our own JSON form.

    >>> preview(b"who,,who\\na,1,x\\nb,2,y", count=1)
    [['#1', '#2', '#3'], ['a', '1', 'x']]
    """
    layout = Layout((), no_header, sheet, encoding)
    content, _notices = read_content(source, layout)
    if _is_document(content):
        return []
    table = content if isinstance(content, Sheet) else read_records(content, layout)
    shown = range(min(len(table.headers), 1000))
    rows = zip(*(table.columns[column][:count] for column in shown), strict=True)
    return [list(map(table.label, shown)), *(list(map(str, row)) for row in rows)]


@contextmanager
def _no_collection() -> Iterator[None]:
    """Millions of new objects would start the collector again and again, to find nothing."""
    enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if enabled:
            gc.enable()


def _named(source: Source) -> AbstractContextManager[None]:
    return located(label(source)) if is_file(source) else nullcontext()


def _delegations(source: Source, layout: Layout) -> tuple[str, Sheet]:
    layout = layout._replace(sheet=None)
    with _named(source):
        content, notices = read_content(source, layout)
        if not isinstance(content, Sheet):
            content = read_records(content, layout, "delegate")
    content.notices[:0] = notices
    return label(source) if is_file(source) else "the delegations", content


def _roster(
    source: Source,
    layout: Layout,
    options: TableOptions,
    fields: Sequence[str],
    delegations: tuple[str, Sheet] | None,
) -> Roster:
    content, notices = read_content(source, layout)
    if isinstance(content, Sheet):
        roster = read_table(content, options, fields, delegations)
    elif not _is_document(content):
        settings, content = _settings_apart(content)
        table = read_records(content, layout)
        if "name" in table.headers and set(table.headers) <= set(FIELDS):
            options = _with_support(options, table)  # a list of agents in our own form
        roster = _with_settings(read_table(table, options, fields, delegations), settings)
    elif delegations or options.reshape() or _has_foreign_keys(content):
        roster = _document_as_table(content, layout, options, fields, delegations)
    else:
        roster = read_document(content, options.repeats)
        unused = {"no_header": layout.no_header, "decimal": options.decimal}
        notices += [ignored_option(name, "this is no table") for name in unused if unused[name]]
    roster.notices[:0] = notices
    return roster


def _is_document(content: object) -> bool:
    if not isinstance(content, Mapping):
        return False
    keys = {str(key).strip().casefold() for key in content}
    return "agents" in keys or keys <= _SETTINGS


def _agents_key(document: Mapping[Any, Any]) -> Any:
    """The key of the list of agents, if that is a list of objects."""
    for key, agents in document.items():
        if str(key).strip().casefold() == "agents" and isinstance(agents, list | tuple):
            sound = 0 < len(agents) <= MAX_AGENTS and all(isinstance(a, Mapping) for a in agents)
            return key if sound else None
    return None


def _has_foreign_keys(document: Mapping[Any, Any]) -> bool:
    """Whether the agents give a field only under another name, such as "votes"."""
    key = _agents_key(document)
    keys = set() if key is None else {str(k) for agent in document[key] for k in agent}
    own = {k.strip().casefold().replace("bours", "bors") for k in keys}
    return any(fit(k, field) for field in set(FIELDS) - own for k in keys)


def _document_as_table(
    document: Mapping[Any, Any],
    layout: Layout,
    options: TableOptions,
    fields: Sequence[str],
    delegations: tuple[str, Sheet] | None,
) -> Roster:
    if (key := _agents_key(document)) is None:
        return read_document(document, options.repeats)  # which says what is wrong
    table = read_records(document[key], layout)
    roster = read_table(table, _with_support(options, table), fields, delegations)
    return _with_settings(roster, {k: value for k, value in document.items() if k != key})


def _settings_apart(content: Any) -> tuple[dict[str, Any], Any]:
    """The settings beside a table, as in {"quota": 6, "weights": {...}}, and the rest."""
    if not isinstance(content, Mapping) or not any(map(is_nested, content.values())):
        return {}, content
    keys = [key for key in ("quota", "alpha", "min_members") if key in content]
    settings = {key: content[key] for key in keys if not is_nested(content[key])}
    return settings, {key: value for key, value in content.items() if key not in settings}


def _with_settings(roster: Roster, settings: Mapping[Any, Any]) -> Roster:
    stated = read_document({**settings, "agents": [{"name": "anyone"}]}, "error")
    roster.quota, roster.alpha, roster.min_members = stated.quota, stated.alpha, stated.min_members
    roster.notices += stated.notices
    return roster


def _with_support(options: TableOptions, table: Sheet) -> TableOptions:
    """In our own form `support` is a field. In an export it is usually a vote's direction."""
    if "support" not in table.headers:
        return options
    return options._replace(columns={"support": "support", **options.columns})


def _built(
    roster: Roster, kind: Kind, network: "Network | None", undirected: bool, encoding: str | None
) -> Election:
    if network is not None and kind == "game":
        agents, notices = roster.entries, roster.notices
        return roster.game(
            edges_of(network, notices, undirected=undirected, agents=agents, encoding=encoding)
        )
    if kind == "game":
        return _on_own_network(roster, undirected)
    if kind == "auto" and all(e.accuracy is not None for e in roster.entries.values()):
        with suppress(InputError):
            return _on_own_network(roster, undirected)
    return roster.election()


def _on_own_network(roster: Roster, undirected: bool) -> Game:
    game = roster.game(None)
    return roster.game(mirrored(named_network(game))) if undirected else game
