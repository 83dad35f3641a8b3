"""The command line. Each command's module parses, calls and prints, and loads only when used."""

import os
import sys
from importlib import import_module
from io import TextIOWrapper
from typing import Any, NoReturn

import click

from exactld import __version__
from exactld.model.errors import InputError

_COMMANDS = (
    "power",
    "estimate",
    "verify",
    "solve",
    "check",
    "export",
    "synthesize",
    "dynamics",
    "experiment",
    "examples",
)


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _COMMANDS:
            return None
        command: click.Command = getattr(import_module(f"exactld.cli.{cmd_name}"), cmd_name)
        return command

    def invoke(self, ctx: click.Context) -> Any:
        """Turn what can go wrong into one line and an exit code."""
        for stream in (sys.stdout, sys.stderr):
            if isinstance(stream, TextIOWrapper):
                stream.reconfigure(errors="backslashreplace")
        try:
            return super().invoke(ctx)
        except InputError as error:
            _stop(f"Error: {error}", 2)
        except TimeoutError:
            _stop("Undecided: time ran out. Allow more with --timeout.", 3)
        except MemoryError:
            _stop("Error: out of memory; try a smaller input, or allow more memory.", 2)
        except KeyboardInterrupt:
            _stop("Interrupted.", 130)
        except BrokenPipeError:
            # The reader has what it wanted. Python must not fail again when it flushes on exit.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            sys.exit(141)


def _stop(message: str, code: int) -> NoReturn:
    from exactld.report.view import printable

    click.echo(printable(message), err=True)
    sys.exit(code)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="exactld")
def main() -> None:
    """Exact voting power and certified equilibria in liquid democracy.

    Exit codes: 0 answered, 1 a claim is refuted, 2 bad input, 3 undecided.

    \b
    Examples:
      exactld power example:star
      exactld verify example:published-6 --profile 1:3
      exactld solve example:no-equilibrium-6 --certificate proof
    """
