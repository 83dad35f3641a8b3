"""Results to standard output, and notices to standard error."""

import sys
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from io import TextIOWrapper

import click
from click.core import ParameterSource

from exactld.cli.progress import end_progress
from exactld.formats import json_text
from exactld.model.errors import printable
from exactld.model.notice import in_flags
from exactld.model.notices import ignored_option
from exactld.model.reading import Reading
from exactld.model.result import Result
from exactld.report.presentation import Presentation
from exactld.report.view import View, csv_lines

FORMATS = ("table", "json", "csv", "latex", "markdown")


@dataclass
class Output:
    """How the running command is to show its result, and what it has said so far."""

    format: str = "table"
    top: int | None = None
    plot: str | None = None
    title: str | None = None
    read: Reading | None = None
    told: list[str] = field(default_factory=list)


def output() -> Output:
    current: Output = click.get_current_context().meta.setdefault(__name__, Output())
    return current


def show(result: Result, **choices: object) -> None:
    """Print a result in the chosen format, and draw it if asked. `choices` are its view's."""
    wanted = output()
    presentation = Presentation(result, wanted.top)
    if not wanted.plot:
        ignored("title", because="there is no --plot")
        if wanted.format in ("json", "csv"):
            ignored("top", because=f"{wanted.format.upper()} has every row")
    try:
        if wanted.plot:
            replace(presentation.picture(wanted.title), with_flags=True).save(wanted.plot)
    finally:  # a plot that cannot be written must not cost the answer
        emit(presentation.view(**choices), result.notices)


def emit(view: View, notices: Iterable[str] = ()) -> None:
    """Print a view in the chosen format."""
    end_progress()  # a bar would take the text for its own, and hide the kind of terminal
    wanted = output()
    notify(notices)
    match wanted.format:
        case "json":
            document = dict(view.document())
            if "notices" in document:
                document["notices"] = wanted.told
            if wanted.read:
                document["read"] = wanted.read.document()
            write(json_text.lines(document))
        case "csv":
            _write_data(csv_lines(view.records(), on_terminal=sys.stdout.isatty()))
        case "latex":
            from exactld.report import latex

            write(latex.render(view.blocks(), wanted.told))
        case "markdown":
            from exactld.report import markdown

            _write_data(markdown.render(view.blocks()))
        case _:
            from exactld.report import terminal

            write(terminal.render(view.blocks()))


def account_for(reading: Reading) -> None:
    """Say what was read, unless that goes without saying. JSON has it in any case."""
    output().read = reading
    if not reading.plain:
        say(reading.summary())


def ignored(*names: str, because: str) -> None:
    """Give a notice for each of these options that was typed."""
    context = click.get_current_context()
    typed = (n for n in names if context.get_parameter_source(n) is ParameterSource.COMMANDLINE)
    notify(ignored_option(name, because) for name in typed)


def notify(notices: Iterable[str]) -> None:
    """Give notices that belong to the answer, so that JSON and LaTeX have them too."""
    for text in map(in_flags, notices):
        output().told.append(text)
        say(f"Notice: {text}")


def say(line: str) -> None:
    print(printable(line), file=sys.stderr, flush=True)


def write(pieces: Iterable[str]) -> None:
    end_progress()
    sys.stdout.writelines(pieces)
    sys.stdout.flush()


def _write_data(pieces: Iterable[str]) -> None:
    if isinstance(sys.stdout, TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8")  # data must not depend on the locale
    write(pieces)
