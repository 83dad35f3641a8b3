"""`exactld solve`."""

import sys
from dataclasses import fields
from typing import Any

import click

from exactld.cli import options
from exactld.cli.command import command, option
from exactld.cli.output import ignored, notify, say, show
from exactld.cli.reading import read_game
from exactld.equilibria.solve import ENGINES
from exactld.jobs.solving import Job
from exactld.model.notices import ignored_option


@command
@option("--all", "every", is_flag=True, help="List every live equilibrium.")
@option("--include-dead", is_flag=True, help="List every equilibrium, dead ones too.")
@option("--summary", is_flag=True, help="Say what all live equilibria have in common.")
@option(
    "--engine",
    type=click.Choice(ENGINES),
    default="auto",
    help="Default: auto, which picks among best responses, shapes and SAT.",
)
@option("--certificate", metavar="DIR", help="Write a proof of the answer for `check`.")
@options.spreads
@option("--resume", metavar="DIR", help="Keep finished work here, and go on from it.")
@options.timeout()
@options.shows_rows
@options.plots
@options.reads_file
def solve(**given: Any) -> None:
    """Find an equilibrium, or prove that there is none.

    An equilibrium is dead if cycles leave the quota out of reach, and else live. A live one is
    preferred.

    \b
    Examples:
      exactld solve example:published-6 --all
      exactld solve game.json --summary --resume work
      exactld solve example:no-equilibrium-6 --certificate proof
    """
    job = Job(**{field.name: given.pop(field.name) for field in fields(Job)})
    certificate = job.certificate
    if job.summary and job.every:
        notify([ignored_option("all", "--summary lists no equilibria")])
    if job.scheduler:
        ignored("jobs", because="the --scheduler has its own workers")
    result, failure = job.run(read_game(given))
    show(result, **({} if job.summary else {"explain": bool(certificate)}))
    if certificate and result.verdict == "undecided":
        say("Notice: No certificate was written.")
    if failure:
        raise failure
    if result.verdict == "undecided":
        sys.exit(3)
    if certificate:
        say(f"Notice: Certificate written. To check it: exactld check {certificate}")
