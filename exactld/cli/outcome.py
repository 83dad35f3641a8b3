"""`exactld outcome`."""

from typing import Any

from exactld.cli import options
from exactld.cli.command import command
from exactld.cli.groups import show_each
from exactld.cli.output import ignored, show
from exactld.cli.reading import read_election, read_groups
from exactld.formats.files import label
from exactld.model.errors import InputError, located
from exactld.questions.outcome import count


@command
@options.ballots
@options.shows_rows
@options.plots
@options.by
@options.reads_file
def outcome(by: str | None, **reading: Any) -> None:
    """Count recorded ballots, and say who decided.

    FILE has a column of ballots, such as yes, no and abstain.

    \b
    Examples:
      exactld outcome ballots.csv --override
      exactld outcome votes.csv --system bravo --quorum 40000000 --by proposal
    """
    if reading["history"] is not None:
        raise InputError("--history merges several votes; to count each, give that header to --by.")
    ignored("turnout", because="the ballots say who turned out")
    reading["turnout"] = "1"  # which also has the ballots looked for
    if by is not None:
        show_each(read_groups(reading, by), count, None)
        return
    election = read_election(reading)
    with located(label(reading["source"])):
        result = count(election)
    show(result)
