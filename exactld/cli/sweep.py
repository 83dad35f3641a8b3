"""`exactld sweep`."""

import sys
from pathlib import Path
from typing import Any

import click

from exactld.cli import options
from exactld.cli.output import emit, progress_bar
from exactld.cli.questions import computes_power, power_options, typed_quotas
from exactld.cli.reading import read_election
from exactld.formats.files import label, write_atomically
from exactld.model.errors import located
from exactld.questions import sweep as sweeping
from exactld.report.figures import image_format
from exactld.report.sweep_view import LEADERS, view


@computes_power
@click.command()
@click.option(
    "--quotas",
    metavar="FIRST:LAST:STEP|LIST",
    required=True,
    help="A range such as 50%:80%:5%, or a list such as 50%,2/3.",
)
@click.option(
    "--top",
    type=click.IntRange(1),
    default=LEADERS,
    metavar="N",
    help=f"Leaders in the table and the plot. Default: {LEADERS}.",
)
@click.option("--plot", metavar="OUT", help="Draw the result in a .png, .svg or .pdf file.")
@options.rule
@options.reads_file
def sweep(quotas: str, top: int, plot: str | None, output: str, **reading: Any) -> None:
    """Compute power at each of many quotas.

    \b
    Examples:
      exactld sweep example:eec-1958 --quotas 9:17:1
      exactld sweep votes.csv --quotas 50%:80%:5% --plot sweep.png
    """
    suffix = plot and image_format(plot)
    computing = power_options(reading)
    with progress_bar():
        election = read_election(reading)
        wanted = typed_quotas("--quotas", quotas, election)
        with located(label(reading["source"])):
            result = sweeping.sweep(election, wanted, **computing)
    if plot and suffix:
        from exactld.report import sweep_plot

        write_atomically({Path(plot): sweep_plot.plot(result, suffix, top)})
    emit(view(result, top, computing["digits"]), output, result.notices)
    sys.exit(3 if result.undecided else 0)
