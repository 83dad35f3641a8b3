"""Agents that are read as the table gives them, but that its author may not have meant."""

import re
from collections.abc import Iterator

from gmpy2 import mpfr

from exactld.formats.roster import Entries
from exactld.formats.tables.headers import column_option, fit, hints_at, words
from exactld.formats.tables.names import ADDRESS
from exactld.model.errors import quoted
from exactld.model.notice import Caution, Notice

_LUMP = re.compile(r"(all )?others?( \w+| \(.*\))?|rest|majority|quota|quorum|average|mean", re.I)
_ROUNDING = 0.001


def doubt_weights(entries: Entries, weight_header: str) -> Iterator[Notice]:
    """Weights that may be counted twice. This decides nothing, so rounded sums will do."""
    for row in sorted({0, len(entries) - 1}):
        name = entries.names[row]
        if _LUMP.fullmatch(name):
            yield Caution(
                "doubtful-agent",
                f"{quoted(name)} is read as one agent. If it is none, delete its row.",
            )
        elif _may_be_total(entries, row):
            yield (
                Caution(
                    "total-as-agent",
                    f"{quoted(name)} is read as an agent, though it has the weight of all "
                    "the others together. If it is a total, delete its row.",
                )
            )
    is_power = {"power", "vp", "votingpower"}.intersection(words(weight_header))
    is_unclear = fit(weight_header, "weight") is None and hints_at(weight_header, "weight")
    if (is_power or is_unclear) and _covers(entries):
        yield (
            Caution(
                "counted-twice",
                f"Each delegate's {quoted(weight_header)} is at least that of its delegators "
                "together. If it already includes them, they count twice; "
                f"{column_option('weight')} chooses a column of own weight.",
            )
        )


def _may_be_total(entries: Entries, row: int) -> bool:
    """Whether a row has the sum of the others, and that is unlikely to be chance."""
    name, weights = entries.names[row], entries.weights
    is_word = len(name) > 2 and not ADDRESS.fullmatch(name)
    if entries.delegates[row] or not is_word or len(weights) < 4 or len(set(weights[:9])) < 3:
        return False
    stated = mpfr(weights[row])
    left = 2 * stated
    for weight in weights:
        if (left := left - weight) < -_ROUNDING * stated:
            return False
    return bool(abs(left) < _ROUNDING * stated)


def _covers(entries: Entries) -> bool:
    """Whether weight is delegated, and each delegate has at least what it receives."""
    received: dict[str, mpfr] = {}
    for name, weight, to in zip(entries.names, entries.weights, entries.delegates, strict=True):
        if to and to != name and weight:
            received[to] = received.get(to, mpfr(0)) + weight
    own = dict(zip(entries.names, entries.weights, strict=True)) if received else {}
    return bool(received) and all(
        own.get(name, 0) >= weight * (1 - _ROUNDING) for name, weight in received.items()
    )
