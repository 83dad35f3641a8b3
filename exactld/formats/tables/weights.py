"""A column of weights, with a notice for whatever had to be assumed about its numbers."""

import re
from collections.abc import Sequence

from gmpy2 import mpq

from exactld.formats.tables.headers import Fit, fit
from exactld.formats.tables.names import as_lines
from exactld.formats.tables.numerals import (
    HEX,
    decimal_mark,
    is_ambiguous,
    plain_numerals,
    read_numeral,
    usual_mark,
)
from exactld.formats.tables.sheet import Sheet
from exactld.model.amounts import read_weight
from exactld.model.election import ONE
from exactld.model.errors import quoted
from exactld.model.notice import Caution, Notice, option

_UNIT = re.compile(r"^[$€£¥]|[$€£¥]$|(?<=\d\s)[^\W\d_]{3,12}$")
_SHORTENED = re.compile(r"\d[.,]\d{1,5}E\+\d\d")


def read_weights(sheet: Sheet, column: int, mark: str | None, hint: str | None) -> list[mpq]:
    """Each row's weight. `mark` is the user's decimal mark, and `hint` another column's."""
    cells = sheet.columns[column]
    if not (mark := mark or decimal_mark(cells) or hint):
        mark = usual_mark(sheet.delimiter, cells)
        if mark and sheet.origin == "text":
            _doubt_points(sheet, cells)
    if (weights := plain_numerals(cells, mark)) is not None:
        return weights
    if sheet.origin == "text" and (short := next(filter(_SHORTENED.fullmatch, cells), None)):
        sheet.notices.append(
            Caution(
                "shortened-weight",
                f"A weight such as {quoted(short)} is how a spreadsheet shortens a long number. "
                "If one saved this file, digits are lost; use the original export.",
            )
        )

    def read(cell: str) -> mpq:
        if HEX.fullmatch(cell):
            return mpq(int(cell, 16))
        return read_weight(read_numeral(cell, mark, "the weight"))

    default = _for_blanks(sheet, column)
    return [default if weight is None else weight for weight in sheet.read(cells, read)]


def drop_unit(sheet: Sheet, column: int) -> None:
    """Remove the currency or the token that every cell of the column names."""
    cells = sheet.columns[column]
    if first := _UNIT.search(next(filter(None, cells), "")[:200]):
        unit, strip = first[0], str.removesuffix if first.start() else str.removeprefix
        bare = [strip(cell, unit).strip() for cell in cells]
        if all(number and number != cell for cell, number in zip(cells, bare, strict=True) if cell):
            sheet.columns[column] = bare
            sheet.notices.append(
                Notice(
                    "weight-unit", f"The weights are counted in {quoted(unit)}, which each names."
                )
            )


def _doubt_points(sheet: Sheet, cells: Sequence[str]) -> None:
    """Among whole numbers, 1.200 and 12.500 are more likely thousands than fractions."""
    has_points = any("." in text for text in as_lines(cells))
    pointed = next(cell for cell in cells if "." in cell) if has_points else None
    if pointed and is_ambiguous(pointed):
        has_whole = any(cell and "." not in cell for cell in cells)
        if has_whole or sheet.delimiter != ",":
            sheet.notices.append(
                Caution(
                    "decimal-mark",
                    f"The weight {quoted(pointed)} is read as having three decimals. If its point "
                    f"separates thousands, give {option('decimal', 'comma')}.",
                )
            )


def _for_blanks(sheet: Sheet, column: int) -> mpq:
    """A column that counts seats or tokens has none where it is blank. A weight has a default."""
    is_weight = fit(sheet.headers[column], "weight") == Fit.OWN_NAME
    default = ONE if is_weight else mpq(0)
    if blank := [row for row, cell in enumerate(sheet.columns[column]) if not cell]:
        sheet.notices.append(
            Caution(
                "empty-cells",
                f"An empty {'weight' if is_weight else quoted(sheet.label(column))} counts as "
                f"{default}, in {sheet.places(blank)}. Fill it in to change that.",
            )
        )
    return default
