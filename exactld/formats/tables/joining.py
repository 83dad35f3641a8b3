"""Holders from one table, and their delegates from another."""

from collections.abc import Sequence
from dataclasses import replace

from gmpy2 import mpq

from exactld.formats.roster import Entries, Entry, Roster
from exactld.formats.tables.repeats import gather
from exactld.model.errors import InputError, listed, quoted
from exactld.model.notice import Caution
from exactld.model.numbers import common_denominator, short_text


def joined(roster: Roster, links: Entries, weight: mpq, *, has_amounts: bool) -> None:
    """Give each holder the delegates that `links` name. A delegator with no row has `weight`."""
    by_holder: dict[str, list[Entry]] = {}
    for link in links:
        by_holder.setdefault(link.name, []).append(link)
    holders = set(roster.entries.names)
    strangers = {name: own[0].number for name, own in by_holder.items() if name not in holders}
    if by_holder and len(strangers) == len(by_holder):
        raise InputError(
            f"none of its delegators, {listed(strangers, 3)}, is in the first table, which has "
            f"{listed(roster.entries.names, 3)}; --column name=HEADER chooses the column to "
            "join by."
        )
    if strangers:
        roster.notices.append(
            Caution(
                "missing-delegators",
                f"Delegators that only the delegations name join with weight {weight}: "
                f"{listed(strangers)}.",
            )
        )
    roster.entries.add_voters(strangers, weight)
    parts = []
    for holder in roster.entries:
        name = holder.name
        own = by_holder.get(name, [])
        if has_amounts and own:
            parts += _parts(holder, own)
            continue
        if len({link.delegate for link in own}) > 1:
            raise InputError(
                f"{quoted(name)} has several delegates, and no column says how much each gets; "
                "choose one with --column weight=HEADER, or use --repeats last."
            )
        holder.delegate = own[0].delegate if own else None
        parts.append(holder)
    roster.entries = gather(Entries.of(parts), None, "split", roster.unit).entries


def _parts(holder: Entry, links: Sequence[Entry]) -> list[Entry]:
    """The amounts that a holder delegates, and what it keeps."""
    common_denominator(link.weight for link in links)  # past its limit, the sum would be slow
    kept = holder.weight - sum(link.weight for link in links)
    if kept < 0:
        raise InputError(
            f"{quoted(holder.name)} delegates {short_text(holder.weight - kept)} and holds only "
            f"{short_text(holder.weight)}; mend one table, or read this one alone."
        )
    parts = [replace(holder, weight=link.weight, delegate=link.delegate) for link in links]
    return [*parts, replace(holder, weight=kept)] if kept else parts
