"""`exactld optimize`."""

from typing import Any

import click

from exactld.cli import options
from exactld.cli.output import emit, notify, progress_bar
from exactld.cli.questions import read_with_traits
from exactld.formats.files import label
from exactld.formats.networks import read_network
from exactld.model.errors import located
from exactld.questions import optimize as bribery
from exactld.report.optimize_view import view


@click.command()
@click.option("--agent", metavar="NAME", required=True, help="Whose DB is to change.")
@click.option(
    "--changes",
    type=click.IntRange(0),
    metavar="K",
    required=True,
    help="How many other agents may change their choice.",
)
@click.option("--minimize", is_flag=True, help="Seek the least DB, not the most.")
@click.option(
    "--timeout",
    type=float,
    default=bribery.TIMEOUT,
    metavar="S",
    help=f"Then give the best found, unproved. Default: {bribery.TIMEOUT}.",
)
@options.rule
@options.reads_file
def optimize(
    agent: str, changes: int, minimize: bool, timeout: float, output: str, **reading: Any
) -> None:
    """Find the few changes of delegation that most help an agent.

    A change is to vote or to delegate, and may make no cycle. Abstainers stay. It follows the
    file's neighbors or --network if there are any, and else may go to anyone.

    \b
    Examples:
      exactld optimize example:thirty --agent 6 --changes 3
      exactld optimize example:thirty --agent 6 --changes 2 --minimize
    """
    network, undirected = reading["network"], reading["undirected"]
    with progress_bar():
        election = read_with_traits(reading)
        if network not in (None, "complete"):
            assumed: list[str] = []
            network = read_network(
                network, agents=election.names, encoding=reading["encoding"], notices=assumed
            )
            notify(assumed)
        with located(label(reading["source"])):
            result = bribery.optimize(
                election,
                agent,
                changes,
                minimize=minimize,
                network=network,
                undirected=undirected,
                timeout=timeout,
            )
    emit(view(result, election), output, result.notices)
