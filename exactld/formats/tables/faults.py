"""Cells in which a spreadsheet left an error, or no result, in place of a value."""

import re

from exactld.formats.tables.names import as_lines
from exactld.formats.tables.sheet import Sheet
from exactld.model.errors import InputError, listed, quoted
from exactld.model.notice import Caution

# Each language has its own: #REF! is #BEZUG! in German, and #N/A is #NV.
_NOT_FOUND = ("#N/A", "#NV", "#N/D", "#N/B", "#I/T", "#SAKNAS!", "#\u041d/\u0414")
_ERROR = re.compile(r"#[¡¿]?[^\W\d_a-z]{3,12}(?:/0)?[!?]|Err:5\d\d")


class Uncalculated(str):
    """A formula whose value the workbook does not hold."""

    __slots__ = ()


def is_error(cell: str) -> bool:
    return cell in _NOT_FOUND or bool(_ERROR.fullmatch(cell))


def require_values(sheet: Sheet, column: int, *, may_be_missing: bool = False) -> None:
    """Refuse a faulty cell in a column that is in use.

    Where a value may be missing, #N/A is how a look-up says so: it is emptied, with a notice.
    """
    cells = sheet.columns[column]
    if column in sheet.cautions:
        sheet.notices.append(sheet.cautions.pop(column))
    if sheet.origin == "workbook":
        for row, cell in enumerate(cells):
            if isinstance(cell, Uncalculated):
                raise InputError(
                    f"row {sheet.numbers[row]} has a formula that was never calculated, in "
                    f"{sheet.place(row, column)}; open the workbook in a spreadsheet program, "
                    "recalculate and save it."
                )
    if not any("#" in text or "Err:" in text for text in as_lines(cells)):
        return
    suspects = (row for row, cell in enumerate(cells) if cell.startswith(("#", "Err:")))
    faulty = [row for row in suspects if is_error(cells[row])]
    for row in faulty:
        if not (may_be_missing and cells[row] in _NOT_FOUND):
            raise InputError(
                f"{sheet.place(row, column)} holds the spreadsheet error {cells[row]}; mend its "
                "formula, or type the value."
            )
    if faulty:
        places = listed([sheet.place(row, column) for row in faulty], show=str)
        sheet.notices.append(
            Caution("error-cells", f"{cells[faulty[0]]} is read as an empty cell, in {places}.")
        )
    for row in faulty:
        cells[row] = ""


def lost_digits(header: str, mend: str) -> Caution:
    """For a column of floats so large that neighbouring whole numbers look alike."""
    return Caution(
        "rounded-floats",
        f"{quoted(header)} holds numbers too large to have kept all their digits, and the lost "
        f"digits can change the answer. {mend} to keep them.",
    )
