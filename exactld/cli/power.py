"""`exactld power`."""

from functools import partial
from typing import Any

from exactld.cli import options
from exactld.cli.command import command
from exactld.cli.groups import show_each
from exactld.cli.output import ignored, show
from exactld.cli.questions import computes_power, power_options
from exactld.cli.reading import read_election, read_groups, typed_profile
from exactld.formats.files import label
from exactld.indices import power as indices
from exactld.model.errors import located


@command
@computes_power
@options.profile("Use these delegations in place of the file's.")
@options.rule
@options.ballots
@options.shows_rows
@options.plots
@options.by
@options.reads_file
def power(profile: str | None, by: str | None, **reading: Any) -> None:
    """Compute every agent's power.

    FILE is JSON, CSV, TSV, xlsx or Parquet; - for standard input; or example:NAME. A --plot may
    also be a page, ending in .html.

    \b
    Examples:
      exactld power example:star
      exactld power votes.csv --quota 60% --plot power.png
      exactld power ballots.csv --by proposal --where 'voter!=treasury'
    """
    computing = power_options(reading)
    if by is not None:
        ignored("profile", because="each group has its own agents")
        timeout = computing.pop("timeout")
        show_each(read_groups(reading, by), partial(indices.power_within, **computing), timeout)
        return
    election = read_election(reading)
    delegations = typed_profile(profile, election)
    with located(label(reading["source"])):
        result = indices.power(election, profile=delegations, **computing)
    show(result)
