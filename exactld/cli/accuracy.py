"""`exactld accuracy`."""

from typing import Any

import click

from exactld.cli import options
from exactld.cli.output import emit, progress_bar
from exactld.cli.questions import read_with_traits
from exactld.formats.files import label
from exactld.formats.profiles import parse_profile
from exactld.indices.answers import METHODS, Method
from exactld.model.errors import located
from exactld.questions import accuracy as jury
from exactld.report.accuracy_view import view


@click.command()
@click.option(
    "--profile",
    metavar="A:B,...",
    help="Use these delegations instead of the file's. Agents not listed vote.",
)
@click.option(
    "--method",
    type=click.Choice(METHODS),
    default="auto",
    help="Default: auto, which is exact where that takes seconds and else gives proven bounds.",
)
@options.reads_file
def accuracy(profile: str | None, method: Method, output: str, **reading: Any) -> None:
    """Compute the chance that the vote comes out right.

    Each guru is right with its accuracy, independently, and casts the weight that it holds.
    The same is computed for the direct vote, in which nobody delegates.

    \b
    Examples:
      exactld accuracy example:thirty
      exactld accuracy example:published-6 --profile 1:3
    """
    with progress_bar():
        election = read_with_traits(reading)
        with located("--profile"):
            delegations = None if profile is None else parse_profile(profile, election)
        with located(label(reading["source"])):
            result = jury.accuracy(election, delegations, method=method)
    emit(view(result), output, result.notices)
