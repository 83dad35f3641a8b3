"""`exactld verify`."""

import sys
from typing import Any

from exactld.cli import options
from exactld.cli.command import command
from exactld.cli.output import show
from exactld.cli.reading import read_game
from exactld.equilibria.verify import verify as verify_profile
from exactld.formats.files import label
from exactld.formats.profiles import parse_profile
from exactld.model.errors import located
from exactld.model.game import read_profile


@command
@options.profile("Who delegates to whom, also as a JSON object. Default: as in the file.")
@options.timeout()
@options.shows_rows
@options.plots
@options.reads_file
def verify(profile: str | None, timeout: float | None, **reading: Any) -> None:
    """Decide whether a profile is an equilibrium.

    Exits with 1, and says who should move where, if it is not.

    \b
    Example:
      exactld verify example:published-6 --profile '1->3,4->6' --plot game.pdf
    """
    game = read_game(reading)
    with located(label(reading["source"]) if profile is None else "--profile"):
        delegations = None if profile is None else parse_profile(profile, game)
        read_profile(game, delegations)  # here, so that a fault is laid at the right place
    result = verify_profile(game, delegations, timeout=timeout)
    show(result)
    sys.exit(0 if result.equilibrium else 1)
