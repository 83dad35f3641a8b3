"""`exactld verify`."""

import sys
from typing import Any

import click

from exactld.cli import options
from exactld.cli.output import emit, progress_bar
from exactld.cli.reading import read_game
from exactld.equilibria.verify import verify as verify_profile
from exactld.formats.files import label
from exactld.formats.profiles import parse_profile
from exactld.model.errors import located
from exactld.model.game import read_profile
from exactld.report.game_views import verification_view


@click.command()
@click.option(
    "--profile",
    metavar="A:B,C:D",
    help="Who delegates to whom, also as a JSON object; the rest vote. Default: as in the file.",
)
@options.timeout
@options.reads_file
def verify(profile: str | None, timeout: float | None, output: str, **reading: Any) -> None:
    """Decide whether a profile is an equilibrium.

    Exits with 1, and says who should move where, if it is not.

    \b
    Example:
      exactld verify example:published-6 --profile "1:3,4:6"
    """
    game = read_game(reading)
    with located(label(reading["source"]) if profile is None else "--profile"):
        delegations = None if profile is None else parse_profile(profile, game)
        read_profile(game, delegations)  # here, so that a fault is laid at the right place
    with progress_bar():
        result = verify_profile(game, delegations, timeout=timeout)
    emit(verification_view(result), output, result.notices)
    sys.exit(0 if result.equilibrium else 1)
