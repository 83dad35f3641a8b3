"""Keeping the rows of one election, where a table holds several."""

from collections.abc import Mapping

from exactld.formats.tables.faults import require_values
from exactld.formats.tables.names import Names
from exactld.formats.tables.sheet import Sheet
from exactld.model.errors import InputError, listed


def keep_matching(sheet: Sheet, where: Mapping[str, str]) -> None:
    """Skip the rows that lack one of these values."""
    spelled = Names()
    tests = [(sheet.find(header), spelled(value.strip())) for header, value in where.items()]
    others: set[int] = set()
    for column, value in tests:
        require_values(sheet, column, may_be_missing=True)
        cells = sheet.columns[column]
        wanted = {cell for cell in set(cells) if spelled(cell) == value}
        others.update(row for row, cell in enumerate(cells) if cell not in wanted)
    if others and len(others) == len(sheet):
        values = zip(*(sheet.columns[column] for column, _ in tests), strict=True)
        seen = dict.fromkeys(map(" and ".join, values))
        raise InputError(f"no row matches --where; the table has {listed(seen)}.")
    sheet.skip(others, "left out by --where")
