"""`exactld optimize`."""

from typing import Any

import click

from exactld.cli import options
from exactld.cli.command import command, option
from exactld.cli.output import notify, show
from exactld.cli.reading import read_election
from exactld.formats.files import label
from exactld.model.errors import located
from exactld.model.network import edges_of
from exactld.model.notice import Notice
from exactld.questions import optimize as bribery


@command
@option("--agent", metavar="NAME", required=True, help="Whose power is to change.")
@option(
    "--changes",
    type=click.IntRange(0),
    metavar="K",
    required=True,
    help="How many other agents may change their choice.",
)
@option("--minimize", is_flag=True, help="Seek the least power, not the most.")
@options.timeout(bribery.TIMEOUT)
@options.rule
@options.shows_rows
@options.reads_file
def optimize(agent: str, changes: int, minimize: bool, timeout: float, **reading: Any) -> None:
    """Find the few changes of delegation that most help an agent.

    A change is to vote or to delegate, and may make no cycle. Abstainers stay. It follows the
    file's neighbors or --network if there are any, and else may go to anyone.

    \b
    Examples:
      exactld optimize example:thirty --agent 6 --changes 3
      exactld optimize example:thirty --agent 6 --changes 2 --minimize
    """
    network, undirected = reading.pop("network"), reading.pop("undirected")
    election = read_election(reading, with_traits=True)
    if network is not None:
        assumed: list[Notice] = []
        network = edges_of(
            network, assumed, agents=election.positions, encoding=reading["encoding"]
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
    show(result)
