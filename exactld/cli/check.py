"""`exactld check`."""

import sys

from exactld.certificates import checking
from exactld.cli import options
from exactld.cli.command import command, path_argument
from exactld.cli.output import show


@command
@path_argument("folder", "DIR")
@options.output_format()
def check(folder: str) -> None:
    """Check a certificate, with no solver.

    Exits with 1, and gives the reason, if it is rejected.

    \b
    Example:
      exactld solve example:no-equilibrium-6 --certificate proof
      exactld check proof
    """
    result = checking.check(folder)
    show(result)
    sys.exit(0 if result.valid else 1)
