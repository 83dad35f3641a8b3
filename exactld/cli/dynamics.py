"""`exactld dynamics`."""

from typing import Any

import click

from exactld.cli import options
from exactld.cli.command import command, option
from exactld.cli.output import ignored, show
from exactld.cli.reading import read_game
from exactld.simulation import dynamics as playing
from exactld.simulation.perception import Perceived


@command
@option(
    "--procedure",
    formerly="--rule",
    type=click.Choice(playing.RULES),
    required=True,
    help="Iterated better response, one-shot interaction, or the complete-network construction.",
)
@options.plays
@option("--trace", is_flag=True, help="Show each move. JSON always has them.")
@options.timeout()
@options.shows_rows
@options.reads_file
def dynamics(
    procedure: playing.Rule,
    method: Perceived,
    samples: int,
    max_rounds: int,
    seed: int,
    trace: bool,
    timeout: float | None,
    **reading: Any,
) -> None:
    """Let agents move by one of the paper's procedures.

    All start as voters. Whether the result is an equilibrium is always decided exactly.

    \b
    Example:
      exactld dynamics example:published-6 --procedure ibrd --trace
    """
    if method == "exact":
        ignored("samples", because="it is for --method sampled")
    if procedure != "ibrd":
        ignored("max_rounds", because="it is for --procedure ibrd")
        if method == "exact":
            ignored("seed", because="nothing in this run is random")
    if not trace:
        ignored("top", because="only --trace has rows")
    run = playing.dynamics(
        read_game(reading),
        procedure,
        method=method,
        samples=samples,
        max_rounds=max_rounds,
        seed=seed,
        timeout=timeout,
    )
    show(run, trace=trace)
