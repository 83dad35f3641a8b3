"""Workbooks made in memory."""

from io import BytesIO
from zipfile import ZipFile

import openpyxl


def workbook(merged=(), hidden=(), **tables):
    """The bytes of an xlsx file with a sheet for each table."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in tables.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
        for cells in merged:
            sheet.merge_cells(cells)
        for row in hidden:
            sheet.row_dimensions[row].hidden = True
    book.save(buffer := BytesIO())
    return buffer.getvalue()


def rewritten(data, change):
    """The same archive, with `change(name, content)` applied to each part."""
    with ZipFile(BytesIO(data)) as old, ZipFile(buffer := BytesIO(), "w") as new:
        for name in old.namelist():
            new.writestr(name, change(name, old.read(name)))
    return buffer.getvalue()
