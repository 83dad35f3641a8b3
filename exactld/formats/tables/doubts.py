"""Agents that are read as the table gives them, but that its author may not have meant."""

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import islice

from gmpy2 import mpfr

from exactld.formats.roster import Entry
from exactld.formats.tables.headers import column_option, words
from exactld.formats.tables.names import ADDRESS
from exactld.model.errors import quoted
from exactld.model.notice import Caution, Notice

_LUMP = re.compile(r"(all )?others?( \w+| \(.*\))?|rest|majority|quota|quorum|average|mean", re.I)
_ROUNDING = 0.001


def doubt_weights(entries: Mapping[str, Entry], weight_header: str) -> Iterator[Notice]:
    """Weights that may be counted twice. This decides nothing, so rounded sums will do."""
    rows = list(entries.values())
    for entry in rows[:1] + rows[1:][-1:]:
        if _LUMP.fullmatch(entry.name):
            yield Caution(
                "doubtful-agent",
                f"{quoted(entry.name)} is read as one agent. If it is none, delete its row.",
            )
        elif _may_be_total(entry, rows):
            yield (
                Caution(
                    "total-as-agent",
                    f"{quoted(entry.name)} is read as an agent, though it has the weight of all "
                    "the others together. If it is a total, delete its row.",
                )
            )
    if {"power", "vp", "votingpower"}.intersection(words(weight_header)) and _covers(entries):
        yield (
            Caution(
                "counted-twice",
                f"Each delegate's {quoted(weight_header)} is at least that of its delegators "
                "together. If it already includes them, they count twice; "
                f"{column_option('weight')} chooses a column of own weight.",
            )
        )


def _may_be_total(entry: Entry, rows: Sequence[Entry]) -> bool:
    """Whether a row has the sum of the others, and that is unlikely to be chance."""
    others = (row for row in rows if row is not entry)
    first = list(islice(others, 3))
    is_word = len(entry.name) > 2 and not ADDRESS.fullmatch(entry.name)
    if entry.delegate or not is_word or len(first) < 3 or len({e.weight for e in rows[:9]}) < 3:
        return False
    stated = mpfr(entry.weight)
    left = stated - sum(mpfr(row.weight) for row in first)
    for row in others:
        if (left := left - row.weight) < -_ROUNDING * stated:
            return False
    return bool(abs(left) < _ROUNDING * stated)


def _covers(entries: Mapping[str, Entry]) -> bool:
    """Whether weight is delegated, and each delegate has at least what it receives."""
    received: dict[str, mpfr] = {}
    for name, entry in entries.items():
        if entry.delegate and entry.delegate != name and entry.weight:
            received[entry.delegate] = received.get(entry.delegate, mpfr(0)) + entry.weight
    return bool(received) and all(
        name in entries and entries[name].weight >= weight * (1 - _ROUNDING)
        for name, weight in received.items()
    )
