"""`exactld export`."""

from typing import Any

import click

from exactld.cli import options
from exactld.cli.output import emit, notify, progress_bar, write
from exactld.cli.reading import read_game
from exactld.equilibria.export import targets as exporting
from exactld.formats.files import label
from exactld.model.errors import located
from exactld.model.notices import game_notices
from exactld.report.view import View


@click.command()
@click.option(
    "--to",
    type=click.Choice(exporting.TARGETS),
    required=True,
    help="nfg: Gambit's payoff table. smt2, cnf: a formula whose models are the equilibria.",
)
@click.option("--live", is_flag=True, help="Let only live equilibria be models.")
@options.timeout
@options.reads_file
def export(
    to: exporting.Target, live: bool, timeout: float | None, output: str, **reading: Any
) -> None:
    """Write the game for Gambit, an SMT solver or a SAT solver.

    \b
    Example:
      exactld export example:published-6 --to nfg > game.nfg
    """
    game = read_game(reading)
    with located(label(reading["source"])), progress_bar():
        text = exporting.export(game, to, live=live, timeout=timeout)
    notify(game_notices(game))
    if to == "nfg" and (notice := exporting.payoff_notice(game)):
        notify([notice])
    if output == "table":
        write([text])
    else:
        wrapped = {"to": to, "text": text}
        emit(View(list, lambda: wrapped, lambda: [wrapped]), output)
