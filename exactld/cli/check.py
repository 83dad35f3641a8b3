"""`exactld check`."""

import sys

import click

from exactld.certificates import checking
from exactld.cli import options
from exactld.cli.output import emit, progress_bar
from exactld.report.view import View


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
    emit(View(lambda: [result.summary()], lambda: result.rows()[0], result.rows), output)
    sys.exit(0 if result.valid else 1)
