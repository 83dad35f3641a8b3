"""Which column holds which field: the user's choice, or else the one clear candidate."""

from collections.abc import Collection, Mapping, Sequence

from exactld.formats.tables.candidates import Candidate, Judge
from exactld.formats.tables.content import Kind
from exactld.formats.tables.headers import (
    FIELDS,
    OF_BALLOTS,
    Fit,
    column_option,
    evidence,
    fit,
    is_position,
)
from exactld.formats.tables.names import NOBODY
from exactld.formats.tables.sheet import Sheet
from exactld.model.errors import InputError, listed, quoted, require_choice
from exactld.model.notice import Caution, Notice, Worded, in_flags

BY_REQUEST = ("support", "turnout")  # in an export these headers usually mean something else
_OF_GAMES = ("accuracy", "neighbors")


def assign(
    sheet: Sheet,
    fields: Sequence[str],
    chosen: Mapping[str, str],
    reserved: Collection[int] = (),
) -> dict[str, int]:
    """The column of each of these fields that the table has. An empty choice is no column."""
    for field in chosen:
        require_choice(
            "the field in --column", field, list(dict.fromkeys([*FIELDS, *OF_BALLOTS, *fields]))
        )
    found = {field: sheet.find(header) for field, header in chosen.items() if header.strip()}
    judge = Judge(sheet, reserved)
    open_fields = [field for field in fields if field not in chosen and field not in BY_REQUEST]
    if "name" in open_fields and _take_names(judge, found, "delegate" in open_fields):
        open_fields.remove("delegate")
    if "name" not in found:
        raise _no_names(sheet)
    # Beside delegates and in a game, equal weights are a real question.
    is_plain = "delegate" in fields and "delegate" not in found and not _is_game(sheet, found)
    for field in sorted(set(open_fields) - {"name"}, key=lambda f: (f == "weight", f)):
        candidates = judge.candidates(field, found)
        if field == "weight" and not is_plain:
            candidates = [candidate for candidate in candidates if candidate.is_named]
        if candidates:
            best = _clear_best(judge, field, candidates, found)
            is_plain &= not (field == "delegate" and best.is_named)
            _take(judge, field, best, found)
    if not chosen and len(found) == 1 and _is_any_text(judge, found["name"]):
        raise _no_names(sheet, sheet.label(found["name"]))
    return {field: found[field] for field in fields if field in found}


def _is_any_text(judge: Judge, column: int) -> bool:
    """Whether nothing shows the column to be a list of agents."""
    is_silent = evidence(judge.sheet.headers[column], "name") == Fit.SILENT
    return is_silent and not judge.has_no_header and judge.content(column).kind is Kind.TEXT


def _no_names(sheet: Sheet, likeliest: str | None = None) -> InputError:
    return InputError(
        f"none of the columns {listed(sheet.headers, 12)} plainly names the agents. Choose with "
        f"{_flag('name', likeliest)} or, if that row is an agent, give --no-header."
    )


def _is_game(sheet: Sheet, found: Mapping[str, int]) -> bool:
    named = any(fit(header, field) is not None for header in sheet.headers for field in _OF_GAMES)
    return named or any(field in found for field in _OF_GAMES)


def _take_names(judge: Judge, found: dict[str, int], may_be_delegates: bool) -> bool:
    """Find the names. True if they are under a header for delegates."""
    sheet, candidates = judge.sheet, judge.candidates("name", found)
    delegates = judge.named_delegates(found) if may_be_delegates else []
    if delegates and _has_no_delegators(judge, delegates[0], candidates):
        found["name"] = delegates[0]
        text = (
            "No column names delegators, so the agents are those under "
            f"{quoted(sheet.label(delegates[0]))}, and each votes. {column_option('name')} "
            "chooses other names."
        )
        sheet.notices.append(Caution("no-delegators", text))
        return True
    if candidates:
        _take(judge, "name", candidates[0], found)
    return False


def _has_no_delegators(judge: Judge, column: int, names: Sequence[Candidate]) -> bool:
    """Whether the table lists delegates with their votes."""
    rows, delegates = len(judge.sheet), judge.content(column)
    for candidate in names[:1]:
        if candidate.is_named and 2 * judge.content(candidate.column).filled > rows:
            return False
        content = judge.content(candidate.column)
        if delegates.points_to(content) or content.kind is Kind.ADDRESS:
            return False
    return delegates.kind is not Kind.NUMBER and len(delegates.values) == rows


def _clear_best(
    judge: Judge, field: str, candidates: Sequence[Candidate], found: Mapping[str, int]
) -> Candidate:
    """The first, unless another is as good and would give another answer."""
    sheet, best = judge.sheet, candidates[0]
    content = judge.content(best.column)

    def agrees(other: Candidate) -> bool:
        cells = judge.content(other.column)
        return cells.cells == content.cells or (
            field == "weight" and cells.is_proportional_to(content)
        )

    label = sheet.label(best.column)
    if any(other.rank == best.rank and not agrees(other) for other in candidates[1:]):
        labels = [sheet.label(other.column) for other in candidates]
        raise InputError(
            f"the columns {listed(labels)} could each be the {field}. Choose as in "
            f"{_flag(field, label)}, or give --column {field}= for none."
        )
    names = judge.content(found["name"])
    if field != "weight":
        return best
    is_open = best.fit == Fit.SILENT and "delegate" not in found
    if is_open and names.kind is Kind.NUMBER and content.points_to(names):
        raise InputError(
            f"the numbers under {quoted(label)} could be weights or delegates. Choose with "
            f"{_flag('weight', label)} or {_flag('delegate', label)}."
        )
    # One amount in several units: rounding has cost the longest the least.
    same = [other for other in candidates if other.is_named == best.is_named and agrees(other)]
    if best.is_named:
        same = [other for other in same if other.rank == best.rank]
    return max(same, key=lambda other: judge.content(other.column).digits)


def _flag(field: str, label: str | None) -> str:
    return in_flags(Worded(column_option(field, label)))


def _take(judge: Judge, field: str, best: Candidate, found: dict[str, int]) -> None:
    """Give the field its column, and say so unless the best header names it."""
    sheet, fits = judge.sheet, judge.fits(field, found.values())
    favourite = min(fits, key=fits.__getitem__)
    found[field] = best.column
    read = f"The {field} is read from {quoted(sheet.label(best.column))}"
    mend = f"{column_option(field)} chooses another."
    if fits[favourite] < min(best.fit, Fit.HINT) and not is_position(sheet.headers[favourite]):
        reason = f"{quoted(sheet.label(favourite))} {_shortcoming(sheet, favourite, field)}"
        sheet.notices.append(Caution("other-column", f"{read}, as {reason}. {mend}"))
    elif not best.is_named and field == "name":
        sheet.notices.append(Notice("judged-column", f"{read}, going by its cells. {mend}"))
    elif not best.is_named:
        off = "gives every agent weight 1" if field == "weight" else "lets everybody vote"
        text = f"{read}, going by its cells. {mend[:-1]}, and {column_option(field, '')} {off}."
        sheet.notices.append(Caution("judged-column", text))


def _shortcoming(sheet: Sheet, column: int, field: str) -> str:
    if blank := sum(1 for cell in sheet.columns[column] if NOBODY.fullmatch(cell)):
        return f"is empty in {blank:,} of {len(sheet):,} rows"
    return "holds none of the delegates" if field == "name" else "holds something else"
