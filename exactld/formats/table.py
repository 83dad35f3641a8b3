"""A table with one row for each agent."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple
from unicodedata import normalize

from gmpy2 import mpq

from exactld.formats import columns
from exactld.formats.numerals import decimal_mark, read_numeral
from exactld.formats.roster import Entry, Repeats, Roster, read_flag
from exactld.formats.sheets import Row, Sheet, Unsaved
from exactld.model.election import ONE, read_weight
from exactld.model.errors import InputError, listed, quoted, suggestion
from exactld.model.numbers import common_denominator

_ADDRESS = re.compile(r"0[xX][0-9a-fA-F]{40}(?:[0-9a-fA-F]{24})?")
_WHOLE = re.compile(r"(-?\d+)[.,]0")
_NOBODY = re.compile(
    r"|n/?a|#n/a|<na>|nan|null|none|nil|self|\\n|[-\u2013\u2014]|0x0+", re.IGNORECASE
)
_TOTAL = re.compile(r"|(grand )?totals?:?|sum|summe|gesamt", re.IGNORECASE)
_REMARK = re.compile(
    r"[#*(].*|.*:\s.*|(\S+\s+){4}.*|.*\d+ (rows|records).*|end of .*", re.IGNORECASE
)


class TableOptions(NamedTuple):
    """The user's answers to what a table leaves open."""

    columns: Mapping[str, str]
    where: Mapping[str, str]
    repeats: Repeats
    decimal: str | None


class Names:
    """One spelling for each agent: the first met. Only hex addresses ignore case."""

    def __init__(self) -> None:
        self._addresses: dict[str, str] = {}

    def __call__(self, cell: str) -> str:
        if len(cell) > 41 and _ADDRESS.fullmatch(cell):
            return self._addresses.setdefault(cell.lower(), cell)
        if cell.endswith((".0", ",0")) and (whole := _WHOLE.fullmatch(cell)):
            return whole[1]  # a data frame writes an integer column with gaps as floats
        return str(cell) if cell.isascii() else normalize("NFC", cell)


def read_table(sheet: Sheet, options: TableOptions, fields: Sequence[str]) -> Roster:
    """Gather the agents of a table, reading only the columns of `fields`."""
    found = columns.assign(sheet.headers, fields, options.columns)
    roster = Roster("row", options.repeats)
    rows = list(select(sheet, [found.get(field) for field in columns.FIELDS], options.where))
    weights, accuracies = ([cells[k] for _, cells in rows] for k in (2, 4))
    stated = {"point": ".", "comma": ","}.get(options.decimal or "")
    accuracy_mark = stated or decimal_mark(accuracies)
    weight_mark = stated or decimal_mark(weights) or accuracy_mark or usual_mark(sheet, weights)
    _drop_footer(rows, weight_mark, roster.notices)

    spelled = Names()
    names = [spelled(cells[0]) for _, cells in rows]
    known = set(names)
    for name, (number, (_, to, weight, abstains, accuracy, neighbors)) in zip(
        names, rows, strict=True
    ):
        entry = Entry(number, name)
        try:
            if not name:
                raise InputError("the name is empty; fill it in or delete the row.")
            if weight:
                entry.weight = read_weight(read_numeral(weight, weight_mark, "the weight"))
            if abstains:
                entry.abstains = read_flag(abstains)
        except InputError as error:
            raise type(error)(f"row {number}: {error}") from None
        if to and ((to := spelled(to)) in known or not _NOBODY.fullmatch(to)):
            entry.delegate = to
        if accuracy:
            entry.accuracy = _accuracy(accuracy, accuracy_mark)
        if neighbors:
            others = (spelled(other.strip()) for other in re.split("[;|]", neighbors))
            entry.neighbors = [o for o in others if o in known or not _NOBODY.fullmatch(o)]
        roster.add(entry)

    _add_missing_delegates(roster, mpq(0) if "weight" in found else ONE)
    if "weight" in found and (blank := [str(number) for number, cells in rows if not cells[2]]):
        roster.notices.append(f"An empty weight counts as 1, in the rows {listed(blank)}.")
    if found.keys() == {"name"} and len(headers := [h for h in sheet.headers if h]) > 1:
        roster.notices.append(
            f"None of {listed(headers)} reads as a weight or a delegate, so everyone votes with "
            "weight 1. --column FIELD=HEADER chooses a column."
        )
    return roster


def select(sheet: Sheet, wanted: Sequence[int | None], where: Mapping[str, str]) -> Iterator[Row]:
    """The wanted cells of the rows that pass `where`. A column that is None reads as empty."""
    width, spelled = len(sheet.headers), Names()
    tests = [(columns.position_of(h, sheet.headers), spelled(v.strip())) for h, v in where.items()]
    picks = [width if column is None else column for column in wanted]
    seen: dict[str, None] = {}
    matched = False
    for number, cells in sheet.rows:
        if cells == sheet.headers or (cells[0].startswith("# ") and not any(cells[1:width])):
            continue
        if sheet.delimiter and any(cells[width:]):
            raise InputError(
                f"row {number} has {len(cells)} cells under {width} headers; put quotes around "
                f"any value that holds {quoted(sheet.delimiter)}."
            )
        cells[width:] = []
        cells += [""] * (width + 1 - len(cells))
        if any(spelled(cells[column]) != value for column, value in tests):
            if len(seen) < 100:
                seen[" and ".join(cells[column] for column, _ in tests)] = None
        elif any(picked := [cells[column] for column in picks]):
            if not sheet.delimiter and any(isinstance(cell, Unsaved) for cell in picked):
                raise InputError(
                    f"row {number} has a formula with no saved value; open the workbook in a "
                    "spreadsheet program and save it again."
                )
            matched = True
            yield number, picked
    if seen and not matched:
        raise InputError(f"no row matches --where; the table has {listed(seen)}.")


def usual_mark(sheet: Sheet, cells: Sequence[str]) -> str | None:
    """The decimal mark where no cell proves one, or None if the file's style leaves it open."""
    if sheet.delimiter == ",":
        return "."
    commas = any("," in cell for cell in cells)
    return None if commas or sheet.delimiter == ";" else "."


def _accuracy(cell: str, mark: str | None) -> mpq | InputError:
    """The error is kept, not raised: it matters only if the table is read as a game."""
    try:
        return read_numeral(cell, mark or ("," if "," in cell else "."), "the accuracy")
    except InputError as error:
        return error


def _drop_footer(rows: list[Row], mark: str | None, notices: list[str]) -> None:
    """Remove closing remarks, and a last row that holds the total."""
    delegates = {cells[1] for _, cells in rows}
    while len(rows) > 1:
        number, (name, to, weight, *others) = rows[-1]
        if (name and name in delegates) or to or any(others):
            return
        remark = not weight and _REMARK.fullmatch(name[:300])
        if not remark and not (_TOTAL.fullmatch(name) and _is_total(rows, mark)):
            return
        notices.append(f"Row {number} ({quoted(name)}) is read as a footer, not as an agent.")
        rows.pop()


def _is_total(rows: list[Row], mark: str | None) -> bool:
    try:
        *weights, last = (read_numeral(cells[2] or "0", mark, "") for _, cells in rows)
        common_denominator(weights)  # past its limit, the sum would take too long
    except InputError:
        return False
    return bool(last == sum(weights))


def _add_missing_delegates(roster: Roster, weight: mpq) -> None:
    entries = roster.entries
    missing = {
        e.delegate: e.number for e in entries.values() if e.delegate and e.delegate not in entries
    }
    if missing:
        hint = suggestion(next(iter(missing)), entries) if len(missing) == 1 else ""
        roster.notices.append(
            f"Delegates without a row join as voters of weight {weight}: {listed(missing)}.{hint}"
        )
    for name, number in missing.items():
        roster.add(Entry(number, name, weight))
