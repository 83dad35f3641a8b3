"""`exactld check`."""

import sys

import click

from exactld.certificates import checking
from exactld.cli import options
from exactld.cli.output import emit, progress_bar
from exactld.report.check_view import check_view


@click.command()
@click.argument("folder", metavar="DIR")
@options.output_format
def check(folder: str, output: str) -> None:
    """Check a certificate, with no solver.

    Exits with 1, and gives the reason, if it is rejected.

    \b
    Example:
      exactld solve example:no-equilibrium-6 --certificate proof
      exactld check proof
    """
    with progress_bar():
        result = checking.check(folder)
    emit(check_view(result), output)
    sys.exit(0 if result.valid else 1)
