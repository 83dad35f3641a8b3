"""`exactld sweep`."""

import sys
from typing import Any

import click

from exactld.cli import options
from exactld.cli.command import command, option
from exactld.cli.output import ignored, show
from exactld.cli.questions import computes_power, power_options, typed_quotas
from exactld.cli.reading import read_election
from exactld.formats.files import label
from exactld.model.errors import located
from exactld.questions import sweep as sweeping


@command
@option(
    "--quotas",
    metavar="FIRST:LAST:STEP|LIST",
    help="A range such as 50%:80%:5%, or a list such as 50%,2/3.",
)
@option("--quorums", metavar="FIRST:LAST:STEP|LIST", help="The same for a vote with turnout.")
@computes_power
@options.rule
@options.ballots
@options.output_format()
@options.top("How many leading agents the table and the plot follow. Default: 5.")
@options.plots
@options.reads_file
def sweep(quotas: str | None, quorums: str | None, **reading: Any) -> None:
    """Compute power at each of many quotas or quorums.

    \b
    Examples:
      exactld sweep example:eec-1958 --quotas 9:17:1
      exactld sweep votes.csv --quotas 50%:80%:5% --plot sweep.png
    """
    if (quotas is None) == (quorums is None):
        raise click.UsageError("Give either --quotas or, for a vote with turnout, --quorums.")
    if quorums is None:
        ignored("quota", because="--quotas gives the quotas")
    else:
        ignored("quorum", because="--quorums gives the quorums")
        reading["quorum"] = "0"
    computing = power_options(reading)
    election = read_election(reading)
    name, text = ("quotas", quotas) if quotas is not None else ("quorums", quorums)
    computing[name] = typed_quotas(f"--{name}", str(text), election)
    with located(label(reading["source"])):
        result = sweeping.sweep(election, **computing)
    show(result)
    sys.exit(3 if result.undecided else 0)
