"""One sheet with a column for each field that it has, cut down to the rows that are agents."""

from collections import Counter
from collections.abc import Mapping, Sequence
from copy import copy
from dataclasses import replace
from itertools import chain
from typing import Literal, NamedTuple

from exactld.formats.roster import Entries, Repeats, Roster
from exactld.formats.tables import columns, ordering, signs
from exactld.formats.tables.cast import ballot_reader, turnouts
from exactld.formats.tables.entries import read_entries, skip_nameless
from exactld.formats.tables.faults import require_values
from exactld.formats.tables.headers import fit, key
from exactld.formats.tables.names import Names
from exactld.formats.tables.repeats import gather
from exactld.formats.tables.selection import Condition, keep_matching
from exactld.formats.tables.sheet import Sheet
from exactld.formats.tables.totals import skip_footers
from exactld.formats.tables.unused import overlooked, unused
from exactld.formats.tables.weights import drop_unit
from exactld.model.ballots import SYSTEMS
from exactld.model.election import require_agents
from exactld.model.errors import LimitError, quoted
from exactld.model.notice import Notice, in_flags
from exactld.model.reading import Reading

Rules = Literal["liquid", "token"]

MAX_GROUPS = 10_000


class TableOptions(NamedTuple):
    """The user's answers to what a table leaves open."""

    columns: Mapping[str, str]
    where: Sequence[Condition]
    repeats: Repeats = "error"
    decimal: str | None = None  # the mark itself
    order_by: str | None = None
    rules: Rules | None = None
    by: str | None = None
    history: str | None = None
    system: str | None = None

    @property
    def is_token(self) -> bool:
        """Whether only delegated weight votes, where the table has delegates."""
        if self.rules or not self.system:
            return self.rules == "token"
        return SYSTEMS[self.system].is_token

    def headers(self) -> list[str]:
        """The headers that the options name."""
        lists = (
            headers.split(",") for headers in (self.order_by, self.by, self.history) if headers
        )
        tested = (condition.header for condition in self.where)
        return [*filter(None, self.columns.values()), *tested, *chain.from_iterable(lists)]

    def reshape(self) -> bool:
        """Whether the options pick, merge or rewrite rows."""
        return (
            bool(self.columns or self.headers()) or self.repeats != "error" or self.rules == "token"
        )


class Table:
    """`found` has each field's column, and `spare` the columns that no field or option uses."""

    def __init__(self, sheet: Sheet, options: TableOptions, fields: Sequence[str]) -> None:
        self.sheet, self.options, self.fields = sheet, options, fields
        self.rows = len(sheet) + sheet.skipped.total()
        where = [condition.on(sheet) for condition in options.where]
        # An equality picks one election with its own total. The other signs drop some of its
        # agents, and wait until that total has been recognised.
        picking = [condition for condition in where if condition.sign == "="]
        self._dropping = [condition for condition in where if condition.sign != "="]
        keep_matching(sheet, picking, options.decimal)
        self.order = sheet.find_all(options.order_by) if options.order_by else []
        self._by = sheet.find_all(options.by) if options.by else []
        self._history = sheet.find_all(options.history) if options.history else []
        if "ballot" not in fields and "name" in fields and "ballot" in map(key, sheet.headers):
            self.fields = fields = [*fields, "ballot"]
        reserved = {
            *self.order,
            *self._by,
            *self._history,
            *(sheet.find(each.header) for each in picking),
        }
        self.found = columns.assign(sheet, fields, options.columns, reserved)
        # A group may have only numbers where the whole column has words too.
        ballots = sheet.columns[self.found["ballot"]] if "ballot" in self.found else ()
        self._read_ballot = ballot_reader(ballots, options.system)
        self.unused = unused(sheet, self.found)
        self.spare = [column for column in self.unused if column not in reserved]

    def groups(self) -> dict[str, tuple["Table", list[Condition]]]:
        """A table for each value under `by`, with the conditions that would pick it."""
        sheet, labels = self.sheet, list(map(self.sheet.label, self._by))
        for column in self._by:
            require_values(sheet, column, may_be_missing=True)
        of_groups = [each for each in self._dropping if sheet.find(each.header) in self._by]
        keep_matching(sheet, of_groups, self.options.decimal)
        self._dropping = [each for each in self._dropping if each not in of_groups]
        rows: dict[tuple[str, ...], list[int]] = {}
        cells = (Names().column(sheet.columns[column]) for column in self._by)
        for row, values in enumerate(zip(*cells, strict=True)):
            rows.setdefault(values, []).append(row)
        require_agents(len(sheet))
        if len(rows) > MAX_GROUPS:
            raise LimitError(
                f"{quoted(self.options.by)} has {len(rows):,} different values, and the limit is "
                f"{MAX_GROUPS:,} groups; choose another column, or fewer rows with --where."
            )
        groups = {}
        for values, own in rows.items():
            table = copy(self)
            table.sheet = sheet.part(own, "in other groups")
            picking = [Condition(h, "=", value) for h, value in zip(labels, values, strict=True)]
            name = ", ".join(
                map(quoted, values) if len(values) > 1 and "," in "".join(values) else values
            )
            groups[name] = table, picking
        return groups

    def keep_agents(self) -> None:
        """Set aside the rows that are no agents, and those that the user does not want."""
        sheet, found = self.sheet, self.found
        skip_nameless(sheet, found)
        if "weight" in found:
            drop_unit(sheet, found["weight"])
        skip_footers(sheet, found, self.options.decimal)
        if "weight" in found:
            sheet.notices += signs.missing_holders(sheet, found["weight"], self.spare)
        keep_matching(sheet, self._dropping, self.options.decimal)

    def header(self, field: str) -> str:
        return self.sheet.label(self.found[field]) if field in self.found else ""

    def spare_for(self, field: str) -> str | None:
        """The first spare column whose header names this field."""
        headers = (self.sheet.headers[column] for column in self.spare)
        return next((header for header in headers if fit(header, field) is not None), None)

    def entries(self, spelled: Names, known: set[str]) -> Entries:
        sheet, found = self.sheet, self.found
        entries = read_entries(sheet, found, self.options.decimal, spelled, known)
        if "ballot" in found:
            entries.traits["ballot"] = list(map(self._read_ballot, sheet.columns[found["ballot"]]))
        if self._history:
            votes = list(zip(*(sheet.columns[column] for column in self._history), strict=True))
            took_part = entries.traits.pop("ballot", entries.names)
            entries.traits["turnout"] = turnouts(entries.names, votes, took_part)
        return entries

    def gathered(self, entries: Entries, repeats: Repeats) -> Roster:
        """The rows' entries as one for each agent."""
        sheet, names = self.sheet, entries.names
        moments = ordering.moments(sheet, self.order, self.options.decimal) if self.order else None
        if repeats == "split" and not self.options.is_token:
            # One's own name and an empty cell both mean voting.
            pairs = zip(names, entries.delegates, strict=True)
            entries = replace(entries, delegates=[None if to == own else to for own, to in pairs])
        votes = None if self._history else signs.several_votes(sheet, names, self.spare)
        roster = gather(entries, moments, repeats, sheet.unit, in_flags(votes or ""))
        if votes:
            sheet.notices.append(votes.between("All rows are read as one vote. "))
        if merged := len(entries) - len(roster.entries):
            sheet.skipped["superseded" if repeats == "last" else "added to another"] += merged
            if moments is None and repeats != "split":
                sheet.notices += ordering.disorder(sheet, names, self.spare)
        sheet.notices += signs.ended_delegations(sheet, self.found, roster.entries, self.spare)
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
