"""Signs that a table is not the whole of one election: several votes, a log, or its top rows."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

from exactld.formats.roster import Entries
from exactld.formats.tables.content import Content, Kind
from exactld.formats.tables.headers import for_shell, tells_time, words
from exactld.formats.tables.numerals import decimal_mark, read_numeral
from exactld.formats.tables.sheet import Sheet
from exactld.model.errors import InputError, listed, printable, quoted
from exactld.model.notice import Caution, Notice, either, option

_MOST = 50  # spare columns that are looked at
_VOTE_WORDS = {"proposal", "referendum", "poll", "election", "motion", "question"}
_PERCENT_WORDS = {"percent", "percentage", "pct", "perc"}
_ENDS = re.compile(r"un-?(delegat|bond|stak)|clear|revo[ck]|remove|transfer", re.IGNORECASE)
_MOST_EVENTS = 12  # different values in a column of events
_WHOLE = 0.98  # of 100%, which leaves room for rounding


def where_option(condition: str) -> str:
    """The option that keeps some rows, for the text of a notice."""
    typed = printable(condition[:140])
    return either(f"--where {for_shell(typed)}", f"where={typed!r}")


def several_votes(sheet: Sheet, names: Sequence[str], spare: Sequence[int]) -> Caution | None:
    """A notice if a spare column tells votes apart: by its header, or as it explains repeats."""
    repeats = len(names) - len(set(names)) if spare else 0
    ranked = []
    for column in spare[:_MOST]:
        header, content = sheet.headers[column], Content(sheet.columns[column])
        is_named = not _VOTE_WORDS.isdisjoint(words(header))
        if not (is_named or repeats) or not 1 < len(content.values) <= len(names) / 2 + is_named:
            continue
        explained = len(set(zip(names, content.cells, strict=True))) - len(names) + repeats
        is_log = _endings(content) or (tells_time(header) and 2 * repeats < len(names))
        if is_named or (explained >= 0.9 * repeats and not is_log):
            ranked.append((-explained, not is_named, len(content.values), column))
    if not ranked:
        return None
    *_, count, column = min(ranked)
    label, first = sheet.label(column), next(filter(None, sheet.columns[column]))
    return Caution(
        "several-votes",
        f"The table seems to hold {count:,} votes, told apart by {quoted(label)}. "
        f"{option('by', label)} answers for each, and {where_option(f'{label}={first}')} for one.",
    )


def ended_delegations(
    sheet: Sheet, found: Mapping[str, int], agents: Entries, spare: Sequence[int]
) -> Iterator[Notice]:
    """A log may hold rows that end a delegation, or that have nothing to do with one."""
    for column in spare[:_MOST]:
        if not (kinds := _endings(Content(cells := sheet.columns[column]))):
            continue
        ending = {
            number for number, cell in zip(sheet.numbers, cells, strict=True) if cell in kinds
        }
        has_delegates = "delegate" in found
        left = [e.name for e in agents if e.number in ending and (e.delegate or not has_delegates)]
        if not left:
            continue
        says = f"{quoted(sheet.label(column))} is {listed(kinds, 3)}"
        if has_delegates:
            effect = "delegate like the rest. If that ends a delegation, empty its delegate"
            mend = f"if it is something else, leave such rows out with {option('where')}"
        else:
            effect = "vote like the rest. If they have left, leave them out"
            mend = where_option(f"{sheet.label(found['name'])}!={left[0]}") + " does so for one"
        yield Caution(
            "other-events", f"{says} in the last row of {listed(left)}, who {effect}; {mend}."
        )


def _endings(events: Content) -> list[str]:
    if events.kind is not Kind.TEXT or len(set(events.sample)) > _MOST_EVENTS:
        return []
    few = sorted(events.values) if len(events.values) <= _MOST_EVENTS else []
    return [kind for kind in few if len(kind) < 40 and _ENDS.search(kind)]


def missing_holders(sheet: Sheet, weight: int, spare: Sequence[int]) -> Iterator[Notice]:
    """A register of the largest holders shows itself by percentages that fall short of 100."""
    weights = Content(sheet.columns[weight])
    for column in (weight, *spare[:_MOST]):
        header, content = sheet.headers[column], Content(sheet.columns[column])
        has_sign = any(cell.endswith("%") for cell in content.sample)
        if not (has_sign or "%" in header or _PERCENT_WORDS.intersection(words(header))):
            continue
        if column != weight and not content.is_proportional_to(weights):
            continue
        if (total := _sum(content)) is None:
            continue
        share = total if has_sign or total <= 1.02 else total / 100
        if share < _WHOLE:
            yield Caution(
                "missing-holders",
                f"{quoted(sheet.label(column))} adds up to {100 * share:.4g}%, so holders are "
                "missing, and those listed seem stronger than they are. The quota refers to the "
                f"listed weight alone; add the other holders, or set {option('quota')}.",
            )
        return


def _sum(content: Content) -> float | None:
    mark = decimal_mark(content.sample) or "."
    counts = Counter(filter(None, content.cells))
    try:
        return sum(count * float(read_numeral(cell, mark, "")) for cell, count in counts.items())
    except (InputError, OverflowError):
        return None
