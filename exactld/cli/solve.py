"""`exactld solve`."""

import sys
from typing import Any

import click

from exactld.cli import options
from exactld.cli.output import emit, notify, progress_bar
from exactld.cli.reading import read_game
from exactld.equilibria.human_proof import human_proof
from exactld.equilibria.solve import ENGINES, Engine
from exactld.jobs import solving
from exactld.report.game_views import solution_view


@click.command()
@click.option("--all", "every", is_flag=True, help="List every live equilibrium.")
@click.option("--include-dead", is_flag=True, help="List every equilibrium, dead ones too.")
@click.option(
    "--engine",
    type=click.Choice(ENGINES),
    default="auto",
    help="Default: auto, which picks among best responses, shapes and SAT.",
)
@click.option("--certificate", metavar="DIR", help="Write a proof of the answer for `check`.")
@options.timeout
@options.reads_file
def solve(
    every: bool,
    include_dead: bool,
    engine: Engine,
    certificate: str | None,
    timeout: float | None,
    output: str,
    **reading: Any,
) -> None:
    """Find an equilibrium, or prove that there is none.

    An equilibrium is dead if cycles leave the quota out of reach, and else live. A live one is
    preferred.

    \b
    Examples:
      exactld solve example:published-6 --all
      exactld solve example:no-equilibrium-6 --certificate proof
    """
    game = read_game(reading)
    with progress_bar():
        result, failure = solving.solve_and_certify(
            game, every, include_dead, engine, certificate, timeout
        )
    explain = result.verdict == "none" or (certificate and result.complete)
    emit(solution_view(result, human_proof(game) if explain else []), output, result.notices)
    if failure:
        raise failure
    if result.verdict == "undecided":
        notify(["No certificate was written."] if certificate else [])
        sys.exit(3)
    notify(
        [f"Certificate written. To check it: exactld check {certificate}"] if certificate else []
    )
