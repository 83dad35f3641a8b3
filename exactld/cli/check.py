"""`exactld check`."""

import sys

from exactld.certificates import checking
from exactld.cli import options
from exactld.cli.command import command, option, path_argument
from exactld.cli.output import show


@command
@path_argument("folder", "DIR")
@option(
    "--coq",
    is_flag=True,
    help="Let a checker that is proved in Coq decide. DIR may then be a file from export --to coq.",
)
@options.output_format()
def check(folder: str, coq: bool) -> None:
    """Check a certificate, with no solver.

    Exits with 1, and gives the reason, if it is rejected.

    \b
    Example:
      exactld solve example:no-equilibrium-6 --certificate proof
      exactld check proof
    """
    result = checking.check(folder, coq=coq)
    show(result)
    sys.exit(0 if result.valid else 1)
