"""`exactld accuracy`."""

from typing import Any

from exactld.cli import options
from exactld.cli.command import command
from exactld.cli.output import show
from exactld.cli.reading import read_election, typed_profile
from exactld.formats.files import label
from exactld.indices.answers import Method
from exactld.model.errors import located
from exactld.questions import accuracy as jury


@command
@options.profile("Use these delegations in place of the file's.")
@options.method("exact where that takes seconds, and else gives proven bounds")
@options.timeout()
@options.output_format()
@options.reads_file
def accuracy(profile: str | None, method: Method, timeout: float | None, **reading: Any) -> None:
    """Compute the chance that the vote comes out right.

    Each guru is right with its accuracy, independently, and casts the weight that it holds.
    The same is computed for the direct vote, in which nobody delegates.

    \b
    Examples:
      exactld accuracy example:thirty
      exactld accuracy example:published-6 --profile '1->3'
    """
    election = read_election(reading, with_traits=True)
    delegations = typed_profile(profile, election)
    with located(label(reading["source"])):
        result = jury.accuracy(election, delegations, method=method, timeout=timeout)
    show(result)
