"""`exactld synthesize`."""

import sys
from pathlib import Path
from typing import Any

import click

from exactld.cli import options
from exactld.cli.output import emit, progress_bar
from exactld.formats import json_text
from exactld.formats.document import to_document
from exactld.formats.files import write_atomically
from exactld.jobs import synthesizing
from exactld.report.synthesis_view import view


@click.command()
@click.option("--agents", type=int, metavar="N", help="The number of agents.")
@click.option("--quota", metavar="Q", help="Default: every quota above half.")
@click.option("--alpha", default="1", metavar="A", help="Above 0, and at most 1. Default: 1.")
@click.option("--weights", metavar="W,W,...", help="One for each agent. Default: all 1.")
@click.option("--network", metavar="complete|FILE", help="Fix the edges; find only accuracies.")
@click.option("--undirected", is_flag=True, help="Let every edge go both ways.")
@click.option("--live", is_flag=True, help="Allow dead equilibria; rule out only live ones.")
@click.option("--out", metavar="FILE", help="Save the game as JSON.")
@click.option(
    "--timeout",
    default=synthesizing.PATIENCE,
    metavar="S",
    help='Answer "undecided" (exit 3) after S seconds. Default: 60.',
)
@options.output_format
def synthesize(out: str | None, output: str, **question: Any) -> None:
    """Find a game with no equilibrium, or prove that none exists.

    Accuracies are in (1/2, 1]. Few edges and short decimals are preferred.

    \b
    Examples:
      exactld synthesize --agents 5
      exactld synthesize --agents 6 --out game.json
      exactld synthesize --weights 1,2,2,3 --alpha 3/4
    """
    with progress_bar():
        result = synthesizing.synthesize(**question)
    emit(view(result), output, result.notices)  # first, so that a bad --out loses nothing
    if out and result.game:
        write_atomically({Path(out): "".join(json_text.lines(to_document(result.game)))})
    sys.exit(3 if result.found is None else 0)
