"""`exactld examples`."""

import json

import click

from exactld.cli import options
from exactld.cli.command import command
from exactld.cli.output import emit, ignored, output, write
from exactld.formats.files import example_names, read_bytes
from exactld.model.errors import located
from exactld.report.view import Table, View, first_rows


@command
@click.argument("name", required=False)
@options.shows_rows
def examples(name: str | None) -> None:
    """List the examples, or print one.

    Any command reads one as example:NAME.

    \b
    Example:
      exactld examples published-6 > game.json
    """
    if name is not None:
        ignored("format", "top", because="an example is printed as it is stored")
        with located(name):
            write([read_bytes("example:" + name.removeprefix("example:")).decode()])
        return
    listed = [
        {"name": name, "description": json.loads(read_bytes(f"example:{name}"))["description"]}
        for name in example_names()
    ]
    table = Table(["name", "description"], [list(row.values()) for row in listed], words=2)
    shown = first_rows(table, output().top, "examples")
    emit(View(lambda: shown, lambda: {"examples": listed}, lambda: listed))
