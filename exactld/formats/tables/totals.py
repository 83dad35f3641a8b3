"""Rows that are no agents: totals, subtotals and closing remarks."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import compress, count, pairwise

from gmpy2 import mpq

from exactld.formats.tables.numerals import (
    decimal_mark,
    is_number,
    plain_numerals,
    read_numeral,
    usual_mark,
)
from exactld.formats.tables.sheet import Sheet
from exactld.model.errors import InputError, quoted
from exactld.model.notice import Caution
from exactld.model.numbers import common_denominator

_PLAINLY_TOTAL = re.compile(
    r"\**(?:grand |sub-?|zwischen)?(?:totals?|total[et]|totaal|totaux|sum|summe|summa|suma|somme|"
    r"gesamt(?:summe|ergebnis)?|insgesamt|eindtotaal|razem|ogółem|celkem|összesen|yhteensä|toplam|"
    r"\u03c3|∑|итого|всего|合计|合計|总计|總計|합계)\s*(?:\(.{0,30}\))?:?\**",
    re.IGNORECASE,
)
# Such a name is believed only if the numbers add up: "EU total", "Total seats", "All".
_PERHAPS_TOTAL = re.compile(
    rf"|(?!0x)(?:{_PLAINLY_TOTAL.pattern}|all|overall|(?:(?:sub-?)?totale?|sum of|all)\b.{{1,40}}|"
    r".{1,40}\b(?:sub)?total:?)",
    re.IGNORECASE,
)
_REMARK = re.compile(
    r"[#*(].*|.*:\s.*|(\S+\s+){4}.*|.*\d+ (rows|records).*|"
    r"(end of|as of|generated|exported|downloaded|updated) .*",
    re.IGNORECASE,
)
# What people work out from a total, and write under it.
_FIGURE = re.compile(
    r"(?:\w+ )?(?:majority|quota|quorum|threshold|average|mean|median)\b.{0,30}",
    re.IGNORECASE,
)
_MOST_ROUNDING = mpq(3, 100)  # of the total
_LEAST_ROUNDING = mpq(1, 1000)


def is_footer(name: str) -> bool:
    """Whether this cell is empty, or reads like a total or a remark."""
    if name.isalnum() and not name.isalpha():
        return False
    return bool(not name or _PLAINLY_TOTAL.fullmatch(name) or _REMARK.fullmatch(name[:300]))


def skip_footers(
    sheet: Sheet,
    found: Mapping[str, int],
    decimal: str | None,
    amount: str = "weight",
    agents: Collection[str] = (),
) -> None:
    """Set aside the rows that hold totals or remarks.

    `amount` is the field that adds up. A delegate, or one of `agents`, is never set aside.
    """
    delegates = set(sheet.columns[found["delegate"]]) if "delegate" in found else set()
    delegates = delegates.union(agents) - {""}
    if sheet.origin != "records":
        _skip(sheet, found, list(_remarks(sheet, found, delegates)), "remark")
        _skip(sheet, found, _figures(sheet.columns[found["name"]], delegates), "summary figure")
    names = sheet.columns[found["name"]]
    labelled = compress(count(), map(_PERHAPS_TOTAL.fullmatch, names))
    candidates = [
        row
        for row in labelled
        if names[row] not in delegates and (names[row] or row in (0, len(sheet) - 1))
    ]
    if 0 < len(candidates) < len(sheet):
        totals = _totals(sheet, found, candidates, decimal, amount)
        doubtful = [r for r in candidates if r not in totals and _PLAINLY_TOTAL.fullmatch(names[r])]
        for row in doubtful[:3]:
            sheet.notices.append(
                Caution(
                    "footer-as-agent",
                    f"{_named(sheet, row, names)} is read as an agent, as it is not the sum of "
                    "the others. If it is a total, delete it.",
                )
            )
        _skip(sheet, found, sorted(totals), "total")


def _skip(sheet: Sheet, found: Mapping[str, int], rows: Sequence[int], reason: str) -> None:
    names = sheet.columns[found["name"]]
    for row in rows[:3]:
        sheet.notices.append(
            Caution(
                "skipped-footer",
                f"{_named(sheet, row, names)} is read as a {reason}, not as an agent.",
            )
        )
    if rows[3:]:
        sheet.notices.append(
            Caution("skipped-footer", f"The same goes for {sheet.places(rows[3:])}.")
        )
    sheet.skip(rows, reason)


def _named(sheet: Sheet, row: int, names: Sequence[str]) -> str:
    return f"{sheet.place(row).capitalize()} ({quoted(names[row])})"


def _is_bare(sheet: Sheet, found: Mapping[str, int], row: int) -> bool:
    """Whether the row has no field but its name."""
    return not any(sheet.columns[column][row] for field, column in found.items() if field != "name")


def _remarks(sheet: Sheet, found: Mapping[str, int], delegates: set[str]) -> Iterator[int]:
    names = sheet.columns[found["name"]]
    for row in range(len(sheet) - 1, 0, -1):
        name = names[row]
        if name not in delegates and _is_bare(sheet, found, row) and _REMARK.fullmatch(name[:300]):
            yield row
        elif not _PERHAPS_TOTAL.fullmatch(name):
            return


def _figures(names: Sequence[str], delegates: set[str]) -> Sequence[int]:
    """The last rows, if they follow a total and are called "Majority", "Average" or the like."""
    for row in range(len(names) - 1, 0, -1):
        if names[row] in delegates or not _FIGURE.fullmatch(names[row]):
            return range(row + 1, len(names)) if _PLAINLY_TOTAL.fullmatch(names[row]) else ()
    return ()


def _totals(
    sheet: Sheet, found: Mapping[str, int], candidates: list[int], decimal: str | None, amount: str
) -> set[int]:
    names, last = sheet.columns[found["name"]], len(sheet) - 1
    ends = [row for row in {0, last} & {*candidates} if _PLAINLY_TOTAL.fullmatch(names[row])]
    totals: set[int] = set()
    # Without amounts, any column of numbers may show a total, also by holding their mean.
    others = [column for column in range(len(sheet.headers))[:20] if column != found["name"]]
    for column in [found[amount]] if amount in found else others:
        if sums := _Sums.of(sheet, column, candidates, decimal):
            # In a column that means nothing to us, a lone sum between agents is chance.
            trusted = amount in found or len(candidates) > 1
            totals.update(row for row in sums.totals() if trusted or row in (0, last))
            totals.update(row for row in ends if amount not in found and sums.is_mean(row))
    for row in ends:
        # With no number to go by, the word suffices: at the end, or where others have numbers.
        gaps = (sheet.columns[column] for column in others if not sheet.columns[column][row])
        closes = row == last and sheet.origin != "records"
        stands_out = closes or any(is_number(cells[1]) for cells in gaps)
        if stands_out and _is_bare(sheet, found, row):
            totals.add(row)
    if "delegate" in found:
        delegates, agents = sheet.columns[found["delegate"]], set(names) - {""}
        totals = {row for row in totals if delegates[row] not in agents}
    return totals


class _Sums:
    """A column of numbers, each rounded to `step`, cut into blocks by the candidate rows."""

    def __init__(self, values: list[mpq], step: mpq, candidates: list[int]) -> None:
        self._values, self._step, self._candidates = values, step, candidates
        edges = pairwise([-1, *candidates, len(values)])
        self._blocks = [(sum(values[a + 1 : b], mpq(0)), b - a - 1) for a, b in edges]
        self._all = sum((total for total, _ in self._blocks), mpq(0)), len(values) - len(candidates)

    @staticmethod
    def of(sheet: Sheet, column: int, candidates: list[int], decimal: str | None) -> "_Sums | None":
        cells = sheet.columns[column]
        mark = decimal or decimal_mark(cells) or usual_mark(sheet.delimiter, cells)
        try:
            values = plain_numerals(cells, mark) or [
                read_numeral(c or "0", mark, "") for c in cells
            ]
            common_denominator(values)  # past its limit, the sums would take too long
        except InputError:
            return None
        places = max(len(cell.partition(mark or ".")[2].rstrip(" %")) for cell in cells)
        places += 2 * any("%" in cell for cell in cells)
        return _Sums(values, mpq(1, 10 ** min(places, 40)), candidates)

    def totals(self) -> Iterator[int]:
        """The candidates that hold the sum of all other rows, or of a block beside them."""
        for k, row in enumerate(self._candidates):
            # One candidate alone between agents has to be the sum of them all.
            beside = self._blocks[k : k + 2] if len(self._candidates) > 1 else []
            if any(self._is_near(self._values[row], *block) for block in (self._all, *beside)):
                yield row

    def is_mean(self, row: int) -> bool:
        total, size = self._all
        return self._is_near(self._values[row], total / size, 1)

    def _is_near(self, stated: mpq, found: mpq, size: int) -> bool:
        rounding = min((size + 1) * self._step / 2, stated * _MOST_ROUNDING)
        return bool(stated > 0 and abs(stated - found) <= max(rounding, stated * _LEAST_ROUNDING))
