"""Accounts that hold stake, but that are nobody."""

from collections.abc import Collection, Iterator

from gmpy2 import mpq

from exactld.formats.roster import Entries, Roster
from exactld.formats.tables.signs import where_option
from exactld.model.errors import InputError, counted, quoted
from exactld.model.notice import Caution, Notice
from exactld.model.numbers import common_denominator, short_text

_BURNT = [f"0x{tail:0>40}" for tail in ("0", "dead", "dEaD")]


def _spellings(*words: str) -> list[str]:
    """Cardano's own name for one of its two automatic votes, and what explorers make of it."""
    titled = [word.title() for word in words]
    return ["_".join(("drep", *words)), "_".join(words), "".join(titled), " ".join(titled)]


_ALWAYS_ABSTAINS = _spellings("always", "abstain")
_NO_CONFIDENCE = _spellings("always", "no", "confidence")


def leave_out_parked(roster: Roster, named: Collection[str]) -> int:
    """Remove the stake that always abstains, as Cardano's ledger does. Gives how many rows.

    `named` has the name in every row.
    """
    delegates = roster.entries.named_delegates
    if not (parked := [name for name in _ALWAYS_ABSTAINS if name in named or name in delegates]):
        return 0
    entries = roster.entries.by_name()
    account = parked[0]
    delegators: dict[str | None, list[str]] = {}
    for entry in entries.values():
        delegators.setdefault(entry.delegate, []).append(entry.name)
    for name in parked:  # grows, to the far end of each chain
        parked += delegators.pop(name, [])
    weights = [entries.pop(name).weight for name in parked if name in entries]
    if not entries:
        raise InputError(f"all stake is with {quoted(account)}, which never votes; add voters.")
    roster.entries = Entries.of(entries.values())
    common_denominator(weights)  # past its limit, the sum would take too long
    text = (
        f"{quoted(account)} is where stake is parked so as not to vote. Its weight, "
        f"{short_text(sum(weights, mpq(0)), 40)} in {counted(len(weights), 'row')}, is left out, "
        "also of the total that the quota refers to. To count it as a voter, rename it."
    )
    roster.notices.append(Caution("parked-stake", text))
    return len(weights)


def doubt_accounts(roster: Roster, header: str, named: Collection[str]) -> Iterator[Notice]:
    """Notices for those that are read as agents. `header` is that of the names."""
    names, weights = roster.entries.names, roster.entries.weights
    natures = dict.fromkeys(_BURNT, "is where tokens are burnt")
    natures |= dict.fromkeys(_NO_CONFIDENCE, "casts a fixed vote and is no free voter")
    delegates = roster.entries.named_delegates
    for name, nature in natures.items():
        weight = weights[names.index(name)] if name in named and name in names else 0
        if weight or name in delegates:
            mend = f" {where_option(f'{header}!={name}')} leaves it out." if weight else ""
            yield Caution(
                "burnt-tokens" if name in _BURNT else "fixed-vote",
                f"{quoted(name)} {nature}, but is read as an agent of weight "
                f"{short_text(mpq(weight), 40)}.{mend}",
            )
