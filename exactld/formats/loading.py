"""One way in for every kind of source."""

import gc
from collections.abc import Iterator, Mapping
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress
from typing import Literal, Unpack, cast, get_args, overload

from exactld.formats.contents import delegations_in, is_document, rosters
from exactld.formats.files import label
from exactld.formats.quotas import Typed, typed_quota
from exactld.formats.roster import Repeats, Roster
from exactld.formats.sources import Source, is_file, read_content
from exactld.formats.tables.headers import FIELDS, OF_BALLOTS
from exactld.formats.tables.numerals import MARKS
from exactld.formats.tables.records import read_records
from exactld.formats.tables.selection import Where, conditions
from exactld.formats.tables.sheet import Layout, Sheet
from exactld.formats.tables.table import Rules, TableOptions
from exactld.model.ballots import SYSTEMS, BallotOptions, QuorumCounts, SystemName, Turnout
from exactld.model.election import NO_QUOTA, Election, Support
from exactld.model.errors import InputError, located, quoted, require_choice
from exactld.model.game import Game, named_network
from exactld.model.groups import Groups
from exactld.model.network import Network, edges_of, mirrored
from exactld.model.notice import Caution, warn
from exactld.model.numbers import Number

Kind = Literal["auto", "election", "game"]

_GAME_FIELDS = ("accuracy", "neighbors")


class _Options(BallotOptions, total=False):
    """The options of `load` besides `kind`, for type checkers."""

    quota: Number | None
    alpha: Number | None
    columns: Mapping[str, str | None] | None
    where: Where | None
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
    history: str | None


@overload
def load(
    source: Source, *, by: str, kind: Kind = "auto", **options: Unpack[_Options]
) -> Groups[Election]: ...
@overload
def load(
    source: Source, *, kind: Literal["game"], by: None = None, **options: Unpack[_Options]
) -> Game: ...
@overload
def load(
    source: Source, *, kind: Kind = "auto", by: None = None, **options: Unpack[_Options]
) -> Election: ...
def load(
    source: Source,
    *,
    kind: Kind = "auto",
    quota: Number | None = None,
    alpha: Number | None = None,
    columns: Mapping[str, str | None] | None = None,
    where: Where | None = None,
    by: str | None = None,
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
    turnout: Turnout | None = None,
    approval: Number | None = None,
    quorum: Number | None = None,
    quorum_counts: QuorumCounts | None = None,
    override: bool | None = None,
    system: SystemName | None = None,
    history: str | None = None,
) -> Election | Groups[Election]:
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
        where: Keeps the rows that meet all of these: {"year": 2024}, or conditions such as
            ["name!=treasury", "votes>=100"].
        by: A header, or several with commas between. The result is then a mapping from each value
            in that column to its election. Groups that cannot be read are in its `failures`.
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
        turnout: As for `Election.with_rules`.
        approval: As for `Election.with_rules`.
        quorum: As for `Election.with_rules`.
        quorum_counts: As for `Election.with_rules`.
        override: As for `Election.with_rules`.
        system: As for `Election.with_rules`. For a table with delegates it also sets `rules`.
        history: The header that tells votes apart, where the rows are ballots. Each voter becomes
            one agent, with its last weight, and the share of the votes it took part in as turnout.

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
    require_choice("the system", system or "governor", SYSTEMS)
    given = BallotOptions(
        turnout=turnout,
        approval=approval,
        quorum=quorum,
        quorum_counts=quorum_counts,
        override=override,
        system=system,
    )
    if history is not None:
        repeats = "last" if repeats == "error" else repeats
        given["turnout"] = 0 if turnout is None else turnout  # for agents without a row
    ballots = cast(BallotOptions, {name: x for name, x in given.items() if x is not None})
    if kind == "auto" and (network is not None or alpha is not None):
        kind = "game"
    options = TableOptions(
        {field: "" if header is None else str(header) for field, header in (columns or {}).items()},
        conditions(where),
        repeats,
        MARKS.get(decimal or ""),
        None if order_by is None else str(order_by),
        rules,
        None if by is None else str(by),
        None if history is None else str(history),
        system,
    )
    layout = Layout(options.headers(), no_header, sheet, encoding)
    fields = [field for field in FIELDS if kind != "election" or field not in _GAME_FIELDS]
    fields += [field for field in OF_BALLOTS if ballots or options.columns.get(field)]

    def built(roster: Roster) -> Election:
        roster.quota = roster.quota if quota is None else quota
        roster.ballots = roster.ballots | ballots
        if roster.ballots or "turnout" in roster.entries.traits:
            _without_quota(roster, is_given=quota is not None)
        if isinstance(quota, Typed):
            roster.quota, notices = typed_quota(quota, roster.entries.weights)
            roster.notices += notices
        roster.alpha = roster.alpha if alpha is None else alpha
        roster.support = support
        roster.min_members = roster.min_members if min_members is None else min_members
        return _built(roster, kind, network, undirected, encoding)

    with _no_collection():
        second = None
        if delegations is not None:
            with _named(delegations):
                second = delegations_in(delegations, layout)
        with _named(source):
            gatherers = dict(rosters(source, layout, options, fields, second))
            if by is None:
                read: Election | Groups[Election] = built(gatherers.pop("")())
            else:
                read = Groups.of(str(by), gatherers, lambda gather: built(gather()))
    warn(read.notices)
    return read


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
    if is_document(content):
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


def _without_quota(roster: Roster, *, is_given: bool) -> None:
    """Make ready for a vote with turnout."""
    if is_given:
        raise InputError(NO_QUOTA)
    if roster.quota is not None:
        text = f"The file's quota, {quoted(roster.quota)}, plays no part in a vote with turnout."
        roster.notices.append(Caution("ignored-quota", text))
        roster.quota = None
    system = SYSTEMS.get(roster.ballots.get("system") or "")
    lists_voters = system and not roster.idle and not roster.entries.named_delegates
    if lists_voters and "%" in str(roster.ballots.get("quorum")):
        text = (
            "The quorum's percentage is of the weight listed here. If the file has only those who "
            "voted, give the quorum as a weight."
        )
        roster.notices.append(Caution("quorum-of-listed", text))


def _built(
    roster: Roster, kind: Kind, network: "Network | None", undirected: bool, encoding: str | None
) -> Election:
    if network is not None and kind == "game":
        agents, notices = dict.fromkeys(roster.entries.names), roster.notices
        return roster.game(
            edges_of(network, notices, undirected=undirected, agents=agents, encoding=encoding)
        )
    if kind == "game":
        return _on_own_network(roster, undirected)
    if kind == "auto" and len(roster.entries.given("accuracy")) == len(roster.entries):
        with suppress(InputError):
            return _on_own_network(roster, undirected)
    return roster.election()


def _on_own_network(roster: Roster, undirected: bool) -> Game:
    game = roster.game(None)
    return roster.game(mirrored(named_network(game))) if undirected else game
