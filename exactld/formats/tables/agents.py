"""From a sheet to a roster, with an account of every row and every column."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import TypeAlias

from gmpy2 import mpq

from exactld.formats.roster import Roster
from exactld.formats.tables.delegates import add_missing
from exactld.formats.tables.doubts import doubt_weights
from exactld.formats.tables.joining import joined
from exactld.formats.tables.names import ZERO_ADDRESS, Names
from exactld.formats.tables.sheet import Sheet
from exactld.formats.tables.system_accounts import doubt_accounts, leave_out_parked
from exactld.formats.tables.table import Table, TableOptions
from exactld.formats.tables.token_rules import apply_token_rules, token_offer
from exactld.model.election import ONE, require_agents
from exactld.model.errors import InputError, listed, located, quoted
from exactld.model.notice import Caution, Notice, option
from exactld.model.reading import Reading

Delegations: TypeAlias = tuple[str, Sheet]  # a second table, and what to call it


def read_table(
    sheet: Sheet,
    options: TableOptions,
    fields: Sequence[str],
    delegations: Delegations | None = None,
) -> Iterator[tuple[str, Callable[[], Roster]]]:
    """Each group's value, and a function that gathers its agents. Without `by` there is one."""
    own = other = options
    if delegations is not None:
        own, other = _shared_out(options, sheet, delegations[1])
        fields = [field for field in fields if field != "delegate"]
    whole = Table(sheet, own, fields)
    if options.by is None:
        yield "", partial(_roster, whole, delegations, other)
        return
    for group, (table, selecting) in whole.groups().items():
        second, for_group = delegations, other
        if delegations is not None:
            label, links = delegations
            second = label, links.part(range(len(links)), "")
            shared = (condition for condition in selecting if links.has(condition.header))
            for_group = other._replace(where=(*other.where, *shared), by=None)
        yield group, partial(_roster, table, second, for_group)


def _roster(table: Table, delegations: Delegations | None, of_second: TableOptions) -> Roster:
    sheet, options = table.sheet, table.options
    spelled, known, added = Names(), set[str](), Counter[str]()
    table.keep_agents()
    require_agents(len(sheet))
    roster = table.gathered(table.entries(spelled, known), options.repeats)
    delegating, second = table, None
    if delegations is not None:
        label, links = delegations
        with located(label):
            delegating, second = _join(roster, table, links, of_second, spelled, known, added)
    roster.notices[:0] = table.notices()
    sheet.skipped["always abstaining"] = leave_out_parked(roster, known)
    if "weight" in table.found:
        roster.notices += doubt_weights(roster.entries, table.header("weight"))
    rules = options.rules
    if options.system and not rules:  # a table without delegates lists voters
        rules = "token" if options.is_token and "delegate" in delegating.found else "liquid"
    if rules == "token":
        sheet.skipped["idle"], added["voting for others only"] = apply_token_rules(roster)
    elif rules is None and "delegate" in delegating.found:
        cells = set(delegating.sheet.columns[delegating.found["delegate"]])
        zero = any(ZERO_ADDRESS.fullmatch(cell) for cell in cells)
        roster.notices += token_offer(roster, table.header("weight"), zero)
    roster.notices += doubt_accounts(roster, table.header("name"), known)
    # In a table that only says who delegates to whom, everybody counts once.
    count_heads = "weight" not in table.found and rules != "token"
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
            where=tuple(each for each in options.where if is_own(each.header)),
            history=None if sheet is second else options.history,
            order_by=order if order and is_own(order.split(",")[0]) else None,
        )

    own_fields = [field for field in options.columns if field not in ("name", "delegate", "weight")]
    if options.repeats != "split":
        own_fields.append("weight")
    return share(first, second, ["delegate"]), share(second, first, own_fields)


def _join(
    roster: Roster,
    holders: Table,
    sheet: Sheet,
    options: TableOptions,
    spelled: Names,
    known: set[str],
    added: Counter[str],
) -> tuple[Table, Reading]:
    """Give the roster its delegates from a second sheet."""
    split = options.repeats == "split"
    table = Table(sheet, options, ["name", "delegate", *["weight"] * split])
    if "delegate" not in table.found:
        raise InputError(
            f"none of the headers {listed(sheet.headers, 12)} names the delegates; choose with "
            "--column delegate=HEADER."
        )
    table.keep_agents()
    links = table.entries(spelled, known)
    if not split:
        latest = table.gathered(links, "error" if options.repeats == "error" else "last")
        links = latest.entries
        sheet.notices += latest.notices
    before = len(roster.entries)
    weight = mpq(0) if "weight" in holders.found else ONE
    joined(roster, links, weight, has_amounts="weight" in table.found)
    added["from the delegations"] = len(roster.entries) - before
    roster.notices += [notice.between("In the delegations: ") for notice in table.notices()]
    roster.notices += _passed_over(holders, table)
    return table, table.reading(len(links), Counter())


def _passed_over(holders: Table, links: Table) -> Iterator[Notice]:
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
