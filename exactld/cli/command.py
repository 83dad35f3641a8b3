"""What all commands do alike: their help, their completion, and reporting their progress."""

import re
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TypeVar

import click

from exactld.cli.progress import reporting_progress

if TYPE_CHECKING:
    from click.shell_completion import CompletionItem

_Function = TypeVar("_Function", bound=Callable[..., Any])


class Command(click.Command):
    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        sections: dict[str, list[tuple[str, str]]] = {}
        for parameter in self.get_params(ctx):
            if record := parameter.get_help_record(ctx):
                sections.setdefault(getattr(parameter, "section", "Options"), []).append(record)
        for heading in sorted(sections, key=lambda heading: heading != "Options"):
            with formatter.section(heading):
                formatter.write_dl(sections[heading])

    def invoke(self, ctx: click.Context) -> Any:
        with reporting_progress():
            return super().invoke(ctx)


class Option(click.Option):
    """`section` is its heading in the help. `formerly` is an old spelling that still works."""

    def __init__(
        self, *args: Any, section: str = "Options", formerly: str | None = None, **settings: Any
    ) -> None:
        if re.search("FILE|OUT|DIR", settings.get("metavar") or ""):
            settings["shell_complete"] = _paths
        super().__init__(*args, **settings)
        self.section, self._formerly = section, formerly

    def add_to_parser(self, parser: Any, ctx: click.Context) -> None:
        super().add_to_parser(parser, ctx)
        if self._formerly:
            parser.add_option(obj=self, opts=[self._formerly], dest=self.name)


def command(function: Callable[..., Any]) -> Command:
    return click.command(cls=Command)(function)


def option(*names: str, **settings: Any) -> Callable[[_Function], _Function]:
    return click.option(*names, cls=Option, **settings)


def path_argument(name: str, metavar: str, **settings: Any) -> Callable[[_Function], _Function]:
    return click.argument(name, metavar=metavar, shell_complete=_paths, **settings)


def _paths(_: click.Context, parameter: click.Parameter, start: str) -> list["CompletionItem"]:
    from click.shell_completion import CompletionItem

    return [CompletionItem(start, type="dir" if parameter.metavar == "DIR" else "file")]
