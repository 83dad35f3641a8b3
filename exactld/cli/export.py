"""`exactld export`."""

from typing import Any

import click

from exactld.cli import options
from exactld.cli.command import command, option
from exactld.cli.output import emit, notify, output, write
from exactld.cli.reading import read_either, read_game
from exactld.equilibria.export import targets as exporting
from exactld.formats.files import label
from exactld.formats.profiles import parse_profile
from exactld.model.errors import located
from exactld.model.game import Game, named_profile, read_profile
from exactld.model.notices import election_notices, game_notices
from exactld.report.view import View


@command
@option(
    "--to",
    type=click.Choice(exporting.TARGETS),
    required=True,
    help="nfg: Gambit's payoff table. smt2, cnf: a formula whose models are the equilibria. "
    "coq: a theorem that lists the equilibria, or an election's indices, for coqc to check.",
)
@options.profile("With --to coq: say instead whether this is an equilibrium.")
@option("--live", is_flag=True, help="Leave out the dead equilibria.")
@options.timeout()
@options.output_format(("table", "json", "csv"))
@options.reads_file
def export(
    to: exporting.Target,
    profile: str | None,
    live: bool,
    timeout: float | None,
    **reading: Any,
) -> None:
    """Write the game for Gambit, an SMT solver, a SAT solver or Coq.

    \b
    Examples:
      exactld export example:published-6 --to nfg > game.nfg
      exactld export example:electoral-college --to coq > Claim.v
      exactld export example:published-6 --to coq --profile '1->3' > Claim.v
    """
    may_be_an_election = to == "coq" and profile is None and not live
    game = read_either(reading) if may_be_an_election else read_game(reading)
    chosen = None
    if profile is not None and isinstance(game, Game):
        with located("--profile"):
            chosen = named_profile(game, read_profile(game, parse_profile(profile, game)))
    with located(label(reading["source"])):
        text = exporting.export(game, to, profile=chosen, live=live, timeout=timeout)
    if not isinstance(game, Game):
        notify([*election_notices(game), "This is no game, so the theorem gives its indices."])
    else:
        notify(game_notices(game))
        if to == "nfg" and (notice := exporting.payoff_notice(game)):
            notify([notice])
    if output().format == "table":
        write([text])
    else:
        wrapped = {"to": to, "text": text}
        emit(View(list, lambda: wrapped, lambda: [wrapped]))
