"""The command line. Each command's module parses, calls and prints, and loads only when used."""

import atexit
import gc
import os
import sys
from importlib import import_module
from io import TextIOWrapper
from typing import Any

import click

from exactld import __version__
from exactld.cli.failures import own_exit_code, reported
from exactld.model.notice import leave_warnings_to_notices
from exactld.model.progress import announcing

_JOBS = {
    "Power in an election": ("power", "estimate", "explore"),
    "Questions about an election": ("whatif", "sweep", "outcome", "optimize", "accuracy"),
    "Equilibria of a game": ("verify", "solve", "check", "export", "synthesize"),
    "Simulation": ("dynamics", "experiment"),
    "Getting started": ("examples",),
}


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return [name for names in _JOBS.values() for name in names]

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        return _command(cmd_name) if cmd_name in self.list_commands(ctx) else None

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        width = max(map(len, self.list_commands(ctx)))
        room = formatter.width - width - 6
        for job, names in _JOBS.items():
            rows = [(name.ljust(width), _command(name).get_short_help_str(room)) for name in names]
            with formatter.section(job):
                formatter.write_dl(rows)

    def main(self, *args: Any, **kwargs: Any) -> Any:
        # Our arrays are too small to gain from threads, and on a busy machine they lose much.
        for library in ("OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"):
            os.environ.setdefault(library, "1")
        os.environ.pop("MPLBACKEND", None)  # no command opens a window
        for stream in (sys.stdout, sys.stderr):
            if isinstance(stream, TextIOWrapper):
                stream.reconfigure(errors="backslashreplace")
        with reported():  # click's own messages can fail too
            return super().main(*args, **kwargs)

    # Inside `main`, click would answer Ctrl-C or a closed pipe with exit code 1.
    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        with reported():
            return super().parse_args(ctx, args)

    def invoke(self, ctx: click.Context) -> Any:
        with reported():
            from exactld.cli.output import say

            leave_warnings_to_notices()
            with announcing(lambda forecast: say(f"Notice: {forecast}")):
                return super().invoke(ctx)


def _command(name: str) -> click.Command:
    command: click.Command = getattr(import_module(f"exactld.cli.{name}"), name)
    return command


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="exactld")
def main() -> None:
    """Exact voting power and certified equilibria in liquid democracy.

    Exit codes: 0 answered, 1 a claim is refuted, 2 bad input, 3 undecided,
    4 a failure of the machine or of exactld.

    \b
    Examples:
      exactld power example:star
      exactld verify example:published-6 --profile '1->3'
      exactld solve example:no-equilibrium-6 --certificate proof
    """


def run() -> None:
    """`main` as a process of its own."""
    # Looking for garbage, also at the end, would take a fifth of a short run.
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)
    with own_exit_code():
        main(prog_name="exactld")
