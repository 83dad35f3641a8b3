"""`exactld dynamics`."""

from typing import Any

import click

from exactld.cli import options
from exactld.cli.output import emit, progress_bar
from exactld.cli.reading import read_game
from exactld.report.dynamics_view import view
from exactld.simulation import dynamics as playing
from exactld.simulation.perception import Perceived


@click.command()
@click.option(
    "--rule",
    type=click.Choice(playing.RULES),
    required=True,
    help="Iterated better response, one-shot interaction, or the complete-network construction.",
)
@options.plays
@click.option("--trace", is_flag=True, help="Show each move. JSON always has them.")
@options.timeout
@options.reads_file
def dynamics(
    rule: playing.Rule,
    power: Perceived,
    samples: int,
    max_rounds: int,
    seed: int,
    trace: bool,
    timeout: float | None,
    output: str,
    **reading: Any,
) -> None:
    """Let agents move by one of the paper's procedures.

    All start as voters. Whether the result is an equilibrium is always decided exactly.

    \b
    Example:
      exactld dynamics example:published-6 --rule ibrd --trace
    """
    game = read_game(reading)
    with progress_bar():
        run = playing.dynamics(
            game,
            rule,
            power=power,
            samples=samples,
            max_rounds=max_rounds,
            seed=seed,
            timeout=timeout,
        )
    emit(view(run, trace=trace), output, run.notices)
