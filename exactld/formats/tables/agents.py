"""From a sheet to a roster, with an account of every row and every column."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Literal, NamedTuple

from gmpy2 import mpq

from exactld.formats.roster import Entry, Repeats, Roster
from exactld.formats.tables import columns, ordering
from exactld.formats.tables.delegates import add_missing
from exactld.formats.tables.doubts import doubt_burnt, doubt_weights
from exactld.formats.tables.entries import read_entries, skip_nameless
from exactld.formats.tables.headers import fit
from exactld.formats.tables.joining import joined
from exactld.formats.tables.names import ZERO_ADDRESS, Names
from exactld.formats.tables.repeats import gather
from exactld.formats.tables.selection import keep_matching
from exactld.formats.tables.sheet import Sheet
from exactld.formats.tables.token_rules import apply_token_rules, token_offer
from exactld.formats.tables.totals import skip_footers
from exactld.formats.tables.unused import overlooked, unused
from exactld.formats.tables.weights import drop_unit
from exactld.model.election import ONE, require_agents
from exactld.model.errors import InputError, listed, located, quoted
from exactld.model.notice import Caution, Notice, option
from exactld.model.reading import Reading

Rules = Literal["liquid", "token"]


class TableOptions(NamedTuple):
    """The user's answers to what a table leaves open."""

    columns: Mapping[str, str]
    where: Mapping[str, str]
    repeats: Repeats = "error"
    decimal: str | None = None  # the mark itself
    order_by: str | None = None
    rules: Rules | None = None

    def headers(self) -> list[str]:
        """The headers that the options name."""
        order = self.order_by.split(",") if self.order_by else []
        return [*filter(None, self.columns.values()), *self.where, *order]

    def reshape(self) -> bool:
        """Whether the options pick, merge or rewrite rows."""
        picks = self.columns or self.where or self.order_by
        return bool(picks) or self.repeats != "error" or self.rules == "token"


class _Table:
    """One sheet, cut down to the rows that are agents, with a column for each field it has."""

    def __init__(self, sheet: Sheet, options: TableOptions, fields: Sequence[str]) -> None:
        self.sheet, self.options, self.fields = sheet, options, fields
        self.rows = len(sheet) + sheet.skipped.total()
        keep_matching(sheet, options.where)
        self.found = columns.assign(sheet, fields, options.columns)
        skip_nameless(sheet, self.found)
        if "weight" in self.found:
            drop_unit(sheet, self.found["weight"])
        skip_footers(sheet, self.found, options.decimal)
        self.order = ordering.order_columns(sheet, options.order_by) if options.order_by else []
        self.unused = unused(sheet, self.found)
        self.spare = sorted({*self.unused} - {*self.order, *map(sheet.find, options.where)})

    def header(self, field: str) -> str:
        return self.sheet.label(self.found[field]) if field in self.found else ""

    def spare_for(self, field: str) -> str | None:
        """The first spare column whose header names this field."""
        headers = (self.sheet.headers[column] for column in self.spare)
        return next((header for header in headers if fit(header, field) is not None), None)

    def entries(self, spelled: Names, known: set[str]) -> list[Entry]:
        return read_entries(self.sheet, self.found, self.options.decimal, spelled, known)

    def gathered(self, entries: Sequence[Entry], repeats: Repeats) -> Roster:
        """The rows' entries as one for each agent."""
        sheet = self.sheet
        moments = ordering.moments(sheet, self.order, self.options.decimal) if self.order else None
        if repeats == "split" and self.options.rules != "token":
            for entry in entries:  # one's own name and an empty cell both mean voting
                entry.delegate = None if entry.delegate == entry.name else entry.delegate
        roster = gather(entries, moments, repeats, sheet.unit)
        if merged := len(entries) - len(roster.entries):
            sheet.skipped["superseded" if repeats == "last" else "added to another"] += merged
            if moments is None and repeats != "split":
                sheet.notices += ordering.disorder(sheet, [e.name for e in entries], self.spare)
        return roster

    def notices(self) -> list[Notice]:
        open_fields = [field for field in self.fields if field not in self.options.columns]
        return [*self.sheet.notices, *overlooked(self.sheet, self.found, open_fields, self.spare)]

    def reading(self, agents: int, added: Counter[str]) -> Reading:
        return Reading(
            self.rows,
            agents,
            dict(+self.sheet.skipped),
            dict(+added),
            {field: self.header(field) for field in self.found},
            tuple(map(self.sheet.label, self.unused)),
            self.sheet.titles,
        )


def read_table(
    sheet: Sheet,
    options: TableOptions,
    fields: Sequence[str],
    delegations: tuple[str, Sheet] | None = None,
) -> Roster:
    """Gather the agents of a table. `delegations` is a second table, and what to call it."""
    spelled, known, added = Names(), set[str](), Counter[str]()
    second = None
    if delegations is None:
        table = delegating = _Table(sheet, options, fields)
        require_agents(len(sheet))
        roster = table.gathered(table.entries(spelled, known), options.repeats)
    else:
        own, other = _shared_out(options, sheet, delegations[1])
        table = _Table(sheet, own, [field for field in fields if field != "delegate"])
        require_agents(len(sheet))
        roster = table.gathered(table.entries(spelled, known), options.repeats)
        with located(delegations[0]):
            delegating, second = _join(roster, table, delegations[1], other, spelled, known, added)
    roster.notices[:0] = table.notices()
    if "weight" in table.found:
        roster.notices += doubt_weights(roster.entries, table.header("weight"))
    if options.rules == "token":
        sheet.skipped["idle"], added["voting for others only"] = apply_token_rules(roster)
    elif options.rules is None and "delegate" in delegating.found:
        cells = set(delegating.sheet.columns[delegating.found["delegate"]])
        zero = any(ZERO_ADDRESS.fullmatch(cell) for cell in cells)
        roster.notices += token_offer(roster, table.header("weight"), zero)
    roster.notices += doubt_burnt(roster.entries)
    # In a table that only says who delegates to whom, everybody counts once.
    count_heads = "weight" not in table.found and options.rules != "token"
    missing = add_missing(roster, known, table.header("delegate"), count_heads)
    added["named only as a delegate"] = missing
    roster.read = replace(table.reading(len(roster.entries), added), delegations=second)
    return roster


def _shared_out(
    options: TableOptions, first: Sheet, second: Sheet
) -> tuple[TableOptions, TableOptions]:
    """Each table gets the options whose headers it has. If neither has one, both will say so."""

    def share(sheet: Sheet, other: Sheet, foreign: Sequence[str]) -> TableOptions:
        def is_own(header: str) -> bool:
            return sheet.has(header) or not other.has(header)

        order = options.order_by
        return options._replace(
            columns={f: h for f, h in options.columns.items() if f not in foreign and is_own(h)},
            where={header: value for header, value in options.where.items() if is_own(header)},
            order_by=order if order and is_own(order.split(",")[0]) else None,
        )

    own_fields = [field for field in options.columns if field not in ("name", "delegate", "weight")]
    if options.repeats != "split":
        own_fields.append("weight")
    return share(first, second, ["delegate"]), share(second, first, own_fields)


def _join(
    roster: Roster,
    holders: _Table,
    sheet: Sheet,
    options: TableOptions,
    spelled: Names,
    known: set[str],
    added: Counter[str],
) -> tuple[_Table, Reading]:
    """Give the roster its delegates from a second sheet."""
    split = options.repeats == "split"
    table = _Table(sheet, options, ["name", "delegate", *["weight"] * split])
    if "delegate" not in table.found:
        raise InputError(
            f"none of the headers {listed(sheet.headers, 12)} names the delegates; choose with "
            "--column delegate=HEADER."
        )
    links = table.entries(spelled, known)
    if not split:
        latest = table.gathered(links, "error" if options.repeats == "error" else "last")
        links = list(latest.entries.values())
        sheet.notices += latest.notices
    before = len(roster.entries)
    weight = mpq(0) if "weight" in holders.found else ONE
    joined(roster, links, weight, has_amounts="weight" in table.found)
    added["from the delegations"] = len(roster.entries) - before
    roster.notices += [notice.between("In the delegations: ") for notice in table.notices()]
    roster.notices += _passed_over(holders, table)
    return table, table.reading(len(links), Counter())


def _passed_over(holders: _Table, links: _Table) -> Iterator[Notice]:
    """Notices for a field that stands in the table from which it is not taken."""
    if own := holders.spare_for("delegate"):
        yield Caution(
            "unread-delegates",
            f"The delegates come from {option('delegations')} alone, so {quoted(own)} is not read.",
        )
    if "weight" not in holders.found and (amounts := links.spare_for("weight")):
        yield (
            Caution(
                "unread-weights",
                f"Every agent has weight 1, as {quoted(amounts)} is in the delegations. To use "
                "it, read that table alone.",
            )
        )
