"""Token governance as in ERC20Votes, rewritten as a liquid election with the same votes.

There a token votes only once it is delegated, if only to its own holder, and a delegate cannot
pass it on. With a: 40 -> b and b: 5 -> c, b votes with 40 and c with 5. So b becomes two agents:
`b`, of weight 0, which votes, and `b -> c`, of weight 5.
"""

from dataclasses import replace
from itertools import compress
from operator import eq

from gmpy2 import mpq

from exactld.formats.roster import Entries, Entry, Roster
from exactld.formats.tables.headers import words
from exactld.formats.tables.names import ADDRESS
from exactld.formats.tables.repeats import add_new, part_name
from exactld.model.errors import InputError, listed
from exactld.model.notice import Caution, Notice, option
from exactld.model.numbers import common_denominator, short_text

_TOKEN_WORDS = {"balance", "balances", "token", "tokens"}


def apply_token_rules(roster: Roster) -> tuple[int, int]:
    """Rewrite the roster. Gives how many holders are idle, and how many voters were added."""
    holders, receivers = roster.entries, roster.entries.named_delegates
    agents: dict[str, Entry] = {}
    idle, added = [], []
    for entry in holders:
        name = entry.name
        if name in receivers and entry.delegate != name:
            # A holder that abstains casts none of its votes, its own or received.
            voter = replace(entry, weight=mpq(0), delegate=None)
            add_new(agents, voter, roster.unit)
            added.append(name)
            entry = replace(entry, name=part_name(entry), ballot=None)
        if entry.delegate is None:
            idle.append(entry)
        else:
            add_new(agents, entry, roster.unit)
    roster.entries = Entries.of(agents.values())
    if len(idle) == len(holders):
        raise InputError(
            "under --rules token only delegated weight votes, and nobody delegates here. Name "
            "the delegates with --column delegate=HEADER or --delegations FILE."
        )
    if idle:
        weights = [entry.weight for entry in idle]
        common_denominator(weights)  # past its limit, the sum would take too long
        roster.idle = sum(weights, mpq(0))
        roster.notices.append(_idle_notice(len(idle), roster.idle))
    if added:
        roster.notices.append(
            Notice(
                "one-hop",
                "Delegation goes one hop, so these vote with what they received and have weight "
                f"0: {listed(added)}. Their own stakes, unless idle, are the agents 'HOLDER -> "
                "DELEGATE'.",
            )
        )
    return len(idle), len(added)


def _idle_notice(count: int, weight: mpq) -> Notice:
    holders = "1 holder is" if count == 1 else f"{count:,} holders are"
    return Notice(
        "idle-holders",
        f"{holders} idle, with no delegate. Weight {short_text(weight, 40)} is left out, also of "
        "the total that a quota refers to. A quorum's percentage includes it.",
    )


def token_offer(roster: Roster, weight_header: str, has_zero_address: bool) -> list[Notice]:
    """A notice if the table looks like a token's, and the token rules would change it."""
    names, delegates = roster.entries.names, roster.entries.delegates
    if not has_zero_address and not ADDRESS.match(names[0]):
        to_self = any(map(eq, names, delegates))
        if not to_self or _TOKEN_WORDS.isdisjoint(words(weight_header)):
            return []
    idle, named = delegates.count(None), roster.entries.named_delegates
    receivers = compress(zip(names, delegates, strict=True), map(named.__contains__, names))
    relays = sum(delegate not in (None, name) for name, delegate in receivers)
    counts = {"vote without having delegated": idle, "pass on votes that they received": relays}
    effects = [f"holders {effect} ({count:,})" for effect, count in counts.items() if count]
    if not effects or idle == len(names):
        return []
    return [
        Caution(
            "token-governance",
            "This looks like token governance, but is read as liquid democracy, so "
            f"{' and '.join(effects)}. With {option('rules', 'token')}, undelegated weight is "
            f"left out and delegation goes one hop; {option('rules', 'liquid')} silences this.",
        )
    ]
