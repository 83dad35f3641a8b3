"""Results to standard output; notices and progress to standard error."""

import sys
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager
from io import TextIOWrapper
from time import monotonic
from typing import Any

import click

from exactld.formats import json_text
from exactld.model.errors import printable
from exactld.model.progress import listening
from exactld.model.reading import Reading
from exactld.report.view import View, csv_lines


def emit(view: View, output: str, notices: Iterable[str] = ()) -> None:
    """Print a result in the chosen format."""
    notify(notices)
    if output == "json":
        write(json_text.lines({**view.document(), **_accounts()}))
    elif output == "csv":
        if isinstance(sys.stdout, TextIOWrapper):
            sys.stdout.reconfigure(encoding="utf-8")  # data must not depend on the locale
        write(csv_lines(view.records()))
    else:
        from exactld.report.terminal import render

        write(render(view.blocks()))


def account_for(reading: Reading) -> None:
    """Say what was read, unless that goes without saying. `emit` adds it to JSON."""
    _accounts()["read"] = reading.document()
    if not reading.plain:
        print(printable(reading.summary()), file=sys.stderr, flush=True)


def _accounts() -> dict[str, Any]:
    accounts: dict[str, Any] = click.get_current_context().meta.setdefault(__name__, {})
    return accounts


def notify(notices: Iterable[str]) -> None:
    for notice in notices:
        print(f"Notice: {printable(notice)}", file=sys.stderr, flush=True)


def write(pieces: Iterable[str]) -> None:
    sys.stdout.writelines(pieces)
    sys.stdout.flush()


@contextmanager
def progress_bar() -> Iterator[None]:
    """On a terminal, show the progress of work that takes more than a moment."""
    bar: Any = None
    due = monotonic() + 0.5

    def show(task: str, done: int, total: int | None) -> None:
        nonlocal bar, due
        if monotonic() < due:
            return
        due = monotonic() + 0.1
        if bar is None:
            from rich.console import Console
            from rich.progress import BarColumn, Progress, TimeElapsedColumn

            columns = "{task.description}", BarColumn(), "{task.fields[count]}", TimeElapsedColumn()
            bar = stack.enter_context(
                Progress(*columns, console=Console(stderr=True), transient=True)
            )
            bar.add_task(task, total=None, count="")
        count = f"{done:,}" if total is None else f"{done:,}/{total:,}"
        bar.update(bar.task_ids[0], description=task, completed=done, total=total, count=count)

    with ExitStack() as stack, listening(show if sys.stderr.isatty() else None):
        yield
