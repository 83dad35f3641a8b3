"""Cells in which a spreadsheet left an error, or no result, in place of a value."""

from exactld.formats.tables.sheet import Sheet
from exactld.model.errors import InputError, listed

_NOT_FOUND = "#N/A"
_ERRORS = frozenset(
    {_NOT_FOUND, "#REF!", "#VALUE!", "#NAME?", "#DIV/0!", "#NUM!", "#NULL!", "#SPILL!", "#CALC!"}
    | {"#ERROR!", "#NV", "#WERT!", "#BEZUG!"}
)


class Uncalculated(str):
    """A formula whose value the workbook does not hold."""

    __slots__ = ()


def require_values(sheet: Sheet, column: int, *, may_be_missing: bool = False) -> None:
    """Refuse a faulty cell in a column that is in use.

    Where a value may be missing, #N/A is how a look-up says so, and gets a notice instead.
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
    if _ERRORS.isdisjoint(cells):
        return
    faulty = [row for row, cell in enumerate(cells) if cell in _ERRORS]
    for row in faulty:
        if not (may_be_missing and cells[row] == _NOT_FOUND):
            raise InputError(
                f"{sheet.place(row, column)} holds the spreadsheet error {cells[row]}; mend its "
                "formula, or type the value."
            )
    places = listed([sheet.place(row, column) for row in faulty], show=str)
    sheet.notices.append(f"{_NOT_FOUND} is read as an empty cell, in {places}.")
