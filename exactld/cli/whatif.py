"""`exactld whatif`."""

from typing import Any

from exactld.cli import options
from exactld.cli.command import command, option
from exactld.cli.output import show
from exactld.cli.questions import computes_power, power_options, typed_quotas
from exactld.cli.reading import read_election
from exactld.formats.files import label
from exactld.formats.profiles import parse_profile
from exactld.model.errors import InputError, located
from exactld.questions import whatif as comparing


@command
@option(
    "--move",
    metavar="'A->B,...'",
    multiple=True,
    help="Agent A delegates to B; A->A lets it vote. Repeatable.",
)
@option(
    "--without",
    metavar="NAME",
    multiple=True,
    help="Remove an agent; its delegators vote. Repeatable.",
)
@option("--cap", metavar="W|P%", help="Limit each agent's own weight. P% is of the old total.")
@option(
    "--new-quota",
    metavar="Q",
    help="The quota after. Without it, a default or percentage quota follows the new total.",
)
@computes_power
@options.rule
@options.ballots
@options.output_format()
@options.top("How many gains, and how many losses, are shown. Default: 10.")
@options.plots
@options.reads_file
def whatif(
    move: tuple[str, ...],
    without: tuple[str, ...],
    cap: str | None,
    new_quota: str | None,
    **reading: Any,
) -> None:
    """Compare power before and after a change.

    \b
    Examples:
      exactld whatif example:star --move '1->1,2->1'
      exactld whatif holders.csv --cap 1% --new-quota 60%
    """
    computing = power_options(reading)
    election = read_election(reading)
    moves: dict[str, Any] = {}
    for text in move:
        with located("--move"):
            more = parse_profile(text, election)
            if moves.keys() & more.keys():
                raise InputError("an agent is moved twice; give each one choice.")
        moves |= more
    quota = None
    if new_quota is not None:
        quota, *others = typed_quotas("--new-quota", new_quota, election)
        if others:
            raise InputError("--new-quota takes one quota; exactld sweep takes several.")
    with located(label(reading["source"])):
        result = comparing.whatif(
            election, move=moves, without=without, cap=cap, new_quota=quota, **computing
        )
    show(result)
