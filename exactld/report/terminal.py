"""Sentences and tables for a terminal."""

import sys
from collections.abc import Iterable, Iterator, Sequence
from textwrap import fill

from rich.cells import cell_len
from rich.console import Console
from rich.text import Text

from exactld.model.errors import printable
from exactld.model.notice import in_flags
from exactld.report.view import Block, Table


def render(blocks: Iterable[Block]) -> Iterator[str]:
    """Lay the blocks out. No digit is ever cut off: a table too wide becomes a list."""
    console = Console(highlight=False, emoji=False, markup=False)
    if not sys.stdout.isatty():
        console.width = 10_000
    for block in blocks:
        if isinstance(block, str):
            yield (
                fill(
                    printable(in_flags(block)),
                    console.width,
                    break_long_words=False,
                    break_on_hyphens=False,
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

    def padded(cell: str, header: str) -> str:
        space = " " * (widths[header] - cell_len(cell))
        return cell + space if header in block.headers[: block.words] else space + cell

    # By hand, since rich's own table takes a second for each thousand rows.
    head, *body = (
        "  ".join(map(padded, row, columns))
        for row in [list(columns), *zip(*columns.values(), strict=True)]
    )
    with console.capture() as bold:
        console.print(Text(head.rstrip(), "bold"), end="")
    rule = ("-" if console.options.ascii_only else "─") * cell_len(head)
    return "".join(line.rstrip() + "\n" for line in [bold.get(), rule, *body])


def _listed(headers: Sequence[str], row: Sequence[str]) -> str:
    pairs = zip(headers[1:], row[1:], strict=True)
    return f"{row[0]}\n" + "".join(f"  {header}: {cell}\n" for header, cell in pairs if cell)
