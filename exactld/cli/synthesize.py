"""`exactld synthesize`."""

import sys
from typing import Any

from exactld.cli import options
from exactld.cli.command import command, option
from exactld.cli.output import show
from exactld.formats.quotas import slash_as_share
from exactld.formats.saving import save
from exactld.jobs import synthesizing


@command
@option("--agents", type=int, metavar="N", help="The number of agents.")
@option("--quota", metavar="Q", help="Default: every quota above half.")
@option("--alpha", default="1", metavar="A", help="Above 0, and at most 1. Default: 1.")
@option("--weights", metavar="W,W,...", help="One for each agent. Default: all 1.")
@option("--network", metavar="complete|FILE", help="Fix the edges; find only accuracies.")
@option("--undirected", is_flag=True, help="Let every edge go both ways.")
@option("--live", is_flag=True, help="Allow dead equilibria; rule out only live ones.")
@option("--out", metavar="FILE", help="Save the game as JSON.")
@options.timeout(synthesizing.PATIENCE)
@options.shows_rows
def synthesize(out: str | None, **question: Any) -> None:
    """Find a game with no equilibrium, or prove that none exists.

    Accuracies are in (1/2, 1]. Few edges and short decimals are preferred.

    \b
    Examples:
      exactld synthesize --agents 5
      exactld synthesize --agents 6 --out game.json
      exactld synthesize --weights 1,2,2,3 --alpha 3/4
    """
    question["quota"] = question["quota"] and slash_as_share(question["quota"])
    result = synthesizing.synthesize(**question)
    show(result)  # first, so that a bad --out loses nothing
    if out and result.game:
        save(result.game, out)
    sys.exit(3 if result.found is None else 0)
