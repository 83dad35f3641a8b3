"""Sentences and tables for a terminal."""

import sys
from collections.abc import Iterable, Iterator, Sequence
from textwrap import fill

from rich import box
from rich.cells import cell_len
from rich.console import Console
from rich.table import Table as RichTable
from rich.text import Text

from exactld.report.view import Table, printable


def render(blocks: Iterable[str | Table]) -> Iterator[str]:
    """Lay the blocks out. No digit is ever cut off: a table too wide becomes a list."""
    console = Console(highlight=False, emoji=False, markup=False)
    if not sys.stdout.isatty():
        console.width = 10_000
    for block in blocks:
        if isinstance(block, str):
            yield (
                fill(
                    printable(block), console.width, break_long_words=False, break_on_hyphens=False
                )
                + "\n"
            )
        else:
            yield _table(block, console)


def _table(block: Table, console: Console) -> str:
    rows = [[printable(cell) for cell in row] for row in block.rows]
    columns = {header: cells for header, *cells in zip(block.headers, *rows, strict=True)}
    widths = {header: max(map(cell_len, [header, *cells])) for header, cells in columns.items()}
    optional = [header for header in block.optional if header in columns]
    while sum(widths[header] + 2 for header in columns) - 2 > console.width:
        if not optional:
            return "".join(_listed(block.headers, row) for row in rows)
        del columns[optional.pop(0)]
    table = RichTable(box=box.SIMPLE_HEAD, show_edge=False, padding=(0, 1, 0, 0), pad_edge=False)
    for header in columns:
        table.add_column(
            header, justify="left" if header in block.headers[: block.words] else "right"
        )
    for row in zip(*columns.values(), strict=True):
        table.add_row(*map(Text, row))
    with console.capture() as captured:
        console.print(table)
    return "".join(line.rstrip() + "\n" for line in captured.get().splitlines())


def _listed(headers: Sequence[str], row: Sequence[str]) -> str:
    pairs = zip(headers[1:], row[1:], strict=True)
    return f"{row[0]}\n" + "".join(f"  {header}: {cell}\n" for header, cell in pairs if cell)
