"""`exactld power`."""

from typing import Any

from exactld.cli import options
from exactld.cli.command import command
from exactld.cli.output import show
from exactld.cli.questions import computes_power, power_options
from exactld.cli.reading import read_election, typed_profile
from exactld.formats.files import label
from exactld.indices import power as indices
from exactld.model.errors import located


@command
@computes_power
@options.profile("Use these delegations in place of the file's.")
@options.rule
@options.shows_rows
@options.plots
@options.reads_file
def power(profile: str | None, **reading: Any) -> None:
    """Compute every agent's power.

    FILE is JSON, CSV, TSV or xlsx; - for standard input; or example:NAME. A --plot may also be a
    page, ending in .html.

    \b
    Examples:
      exactld power example:star
      exactld power votes.csv --quota 60% --plot power.png
    """
    computing = power_options(reading)
    election = read_election(reading)
    delegations = typed_profile(profile, election)
    with located(label(reading["source"])):
        result = indices.power(election, profile=delegations, **computing)
    show(result)
