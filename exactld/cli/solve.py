"""`exactld solve`."""

import sys
from typing import Any

import click

from exactld.cli import options
from exactld.cli.command import command, option
from exactld.cli.output import say, show
from exactld.cli.reading import read_game
from exactld.equilibria.solve import ENGINES, Engine
from exactld.jobs import solving


@command
@option("--all", "every", is_flag=True, help="List every live equilibrium.")
@option("--include-dead", is_flag=True, help="List every equilibrium, dead ones too.")
@option(
    "--engine",
    type=click.Choice(ENGINES),
    default="auto",
    help="Default: auto, which picks among best responses, shapes and SAT.",
)
@option("--certificate", metavar="DIR", help="Write a proof of the answer for `check`.")
@options.timeout()
@options.shows_rows
@options.plots
@options.reads_file
def solve(
    every: bool,
    include_dead: bool,
    engine: Engine,
    certificate: str | None,
    timeout: float | None,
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
    result, failure = solving.solve_and_certify(
        game, every, include_dead, engine, certificate, timeout
    )
    show(result, explain=bool(certificate))
    if certificate and result.verdict == "undecided":
        say("Notice: No certificate was written.")
    if failure:
        raise failure
    if result.verdict == "undecided":
        sys.exit(3)
    if certificate:
        say(f"Notice: Certificate written. To check it: exactld check {certificate}")
