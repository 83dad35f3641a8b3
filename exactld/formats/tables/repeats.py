"""An agent on several rows: keep the last, add them up, or split the agent."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from gmpy2 import mpq

from exactld.formats.roster import Entries, Entry, Repeats, Roster, add_entry
from exactld.model.amounts import read_weight
from exactld.model.errors import InputError, listed, quoted
from exactld.model.notice import Caution, option
from exactld.model.numbers import short_text


def gather(
    rows: Entries, moments: Sequence[Any] | None, repeats: Repeats, unit: str, advice: str = ""
) -> Roster:
    """One entry for each agent, in the order of their first rows.

    `moments` orders the rows. `advice` comes first in the error about a repeated agent.
    """
    roster = Roster(unit, rows)
    if rows.are_distinct or len(set(rows.names)) == len(rows):
        return roster
    entries = list(rows)
    agents: dict[str, Entry] = {}
    for entry in entries:
        add_entry(agents, entry, "error" if repeats == "error" else "last", unit, advice)
    counts = Counter(rows.names)
    repeated = [row for row, name in enumerate(rows.names) if counts[name] > 1]
    if moments is not None:
        repeated.sort(key=moments.__getitem__)
        if repeats != "split":
            _doubt_ties([(entries[row], moments[row]) for row in repeated], repeats, roster)
    histories: dict[str, list[Entry]] = {}
    for row in repeated:
        histories.setdefault(entries[row].name, []).append(entries[row])
    if repeats != "last":
        _doubt_copies(histories, roster)
    if repeats == "split":
        agents = _split(agents, histories, unit)
    elif repeats == "sum":
        _doubt_sums(histories, roster)
        agents |= {name: _added(history) for name, history in histories.items()}
    else:
        agents |= {name: history[-1] for name, history in histories.items()}
    roster.entries = Entries.of(agents.values())
    return roster


def part_name(entry: Entry) -> str:
    """The name of the part of a holder's stake that goes to one delegate."""
    return f"{entry.name} -> {entry.delegate or 'nobody'}"


def _choice(entry: Entry) -> str | None:
    return None if entry.abstains else entry.delegate or entry.name


def _added(history: Sequence[Entry]) -> Entry:
    weight = mpq(0)
    for entry in history:
        weight = read_weight(weight + entry.weight)
    return replace(history[-1], weight=weight)


def _doubt_ties(events: Sequence[tuple[Entry, Any]], repeats: Repeats, roster: Roster) -> None:
    latest = {entry.name: (entry, moment) for entry, moment in events}
    tied: dict[str, None] = {}
    for entry, moment in events:
        last, end = latest[entry.name]
        weight_matters = repeats == "last" and entry.weight != last.weight
        if moment == end and (weight_matters or _choice(entry) != _choice(last)):
            tied[entry.name] = None
    if tied:
        roster.notices.append(
            Caution(
                "tied-rows",
                f"{option('order_by')} leaves the latest rows of {listed(tied)} tied, so the "
                "lower in the file counts. A second header after a comma breaks ties.",
            )
        )


def _doubt_copies(histories: dict[str, list[Entry]], roster: Roster) -> None:
    """An export may repeat a holder's whole balance in each of its rows."""
    if all(len({entry.weight for entry in rows}) == 1 for rows in histories.values()):
        roster.notices.append(
            Caution(
                "repeated-weight",
                f"Every row of {listed(histories)} repeats one weight, and each row counts in "
                "full. If that is the holder's whole weight, give each row its part, or use "
                f"{option('repeats', 'last')}.",
            )
        )


def _doubt_sums(histories: dict[str, list[Entry]], roster: Roster) -> None:
    moved = [e for rows in histories.values() for e in rows if _choice(e) != _choice(rows[-1])]
    if moved:
        roster.notices.append(
            Caution(
                "moved-weight",
                f"{option('repeats', 'sum')} moves weight {short_text(_added(moved).weight)} to "
                "the delegate in its holder's last row, for "
                f"{listed(dict.fromkeys(entry.name for entry in moved))}. "
                f"{option('repeats', 'split')} leaves each part with its own delegate.",
            )
        )


def _split(
    whole: dict[str, Entry], histories: dict[str, list[Entry]], unit: str
) -> dict[str, Entry]:
    parts: dict[str, Entry] = {}
    for name, entry in whole.items():
        by_delegate: dict[tuple[str | None, bool], list[Entry]] = {}
        for row in histories.get(name, [entry]):
            by_delegate.setdefault((row.delegate, bool(row.abstains)), []).append(row)
        for rows in by_delegate.values():
            part = _added(rows) if len(rows) > 1 else rows[0]
            if len(by_delegate) > 1:
                part = _as_part(part, votes_itself=(name, False) in by_delegate)
            add_new(parts, part, unit)
    return parts


def _as_part(part: Entry, votes_itself: bool) -> Entry:
    """The part that votes keeps the holder's name, so that delegations to the holder reach it."""
    if _choice(part) == part.name and (part.delegate or not votes_itself):
        return part
    return replace(part, name=part_name(part))


def add_new(entries: dict[str, Entry], entry: Entry, unit: str) -> None:
    """Add an agent whose name was made up, and so might be taken."""
    if entries.setdefault(entry.name, entry) is not entry:
        raise InputError(
            f"{unit} {entry.number}: two agents would be called {quoted(entry.name)}; rename one."
        )
