"""`exactld examples`."""

import json

import click

from exactld.cli import options
from exactld.cli.output import emit, write
from exactld.formats.files import example_names, read_bytes
from exactld.model.errors import located
from exactld.report.view import Table, View


@click.command()
@click.argument("name", required=False)
@options.output_format
def examples(name: str | None, output: str) -> None:
    """List the examples, or print one.

    Any command reads one as example:NAME.

    \b
    Example:
      exactld examples published-6 > game.json
    """
    if name is not None:
        with located(name):
            write([read_bytes("example:" + name.removeprefix("example:")).decode()])
        return
    listed = [
        {"name": name, "description": json.loads(read_bytes(f"example:{name}"))["description"]}
        for name in example_names()
    ]
    table = Table(["name", "description"], [list(row.values()) for row in listed], words=2)
    emit(View(lambda: [table], lambda: {"examples": listed}, lambda: listed), output)
