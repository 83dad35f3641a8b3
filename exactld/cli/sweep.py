"""`exactld sweep`."""

import sys
from typing import Any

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
    required=True,
    help="A range such as 50%:80%:5%, or a list such as 50%,2/3.",
)
@computes_power
@options.rule
@options.output_format()
@options.top("How many leading agents the table and the plot follow. Default: 5.")
@options.plots
@options.reads_file
def sweep(quotas: str, **reading: Any) -> None:
    """Compute power at each of many quotas.

    \b
    Examples:
      exactld sweep example:eec-1958 --quotas 9:17:1
      exactld sweep votes.csv --quotas 50%:80%:5% --plot sweep.png
    """
    ignored("quota", because="--quotas gives the quotas")
    computing = power_options(reading)
    election = read_election(reading)
    wanted = typed_quotas("--quotas", quotas, election)
    with located(label(reading["source"])):
        result = sweeping.sweep(election, wanted, **computing)
    show(result)
    sys.exit(3 if result.undecided else 0)
