"""What `power`, `sweep` and `whatif` share."""

from typing import Any

import click

from exactld.cli import options
from exactld.cli.command import option
from exactld.cli.output import ignored, notify
from exactld.indices.index import INDICES
from exactld.model.election import Election
from exactld.model.errors import located
from exactld.model.notice import Caution
from exactld.model.numbers import Number
from exactld.questions.quotas import expand

_OF_POWER = {
    "index": option(
        "--index",
        type=click.Choice(list(INDICES)),
        help="Default: delegative-banzhaf or, in a vote with turnout, ballot-banzhaf.",
    ),
    "method": options.method(
        "exact where that is affordable, and else bounds or, at last, samples"
    ),
    "tolerance": option(
        "--tolerance",
        metavar="WIDTH",
        default="0.001",
        help="With bounds: how wide an interval may be. Default: 0.001, and 0.01 for samples.",
    ),
    "digits": option(
        "--digits",
        type=int,
        metavar="N",
        default=4,
        help="With bounds: significant digits for the leading agents. Default: 4.",
    ),
    "confidence": option(
        "--confidence",
        metavar="P%",
        default="99%",
        help="With samples: the chance that all intervals hold at once. Default: 99%.",
    ),
    "seed": options.seed,
    "timeout": options.timeout(),
}


def computes_power(function: Any) -> Any:
    """Add the options that choose an index and a method."""
    return options.adding(list(_OF_POWER.values()), function)


def power_options(given: dict[str, Any]) -> dict[str, Any]:
    """Take those options out of `given`."""
    if given["method"] == "exact":
        ignored("tolerance", "digits", because="it is for bounds, and --method is exact")
    if given["method"] != "auto":
        ignored("confidence", "seed", because="only --method auto samples")
    if given["index"] == "ballot-banzhaf" and not any(given[name] for name in options.OF_BALLOTS):
        given["quorum_counts"] = "yes"  # which selects a vote with turnout
    return {name: given.pop(name) for name in _OF_POWER}


def typed_quotas(flag: str, text: str, election: Election) -> list[Number]:
    """A quota below 1 is a share where it would be one for --quota."""
    with located(flag):
        quotas = expand(text, typed_for=election)
        decimals = ",".join(part for part in text.split(",") if "/" not in part.partition(":")[0])
        if decimals.strip(", ") and expand(decimals, typed_for=election) != expand(decimals):
            reason = f"{flag}: all weights are whole, so a quota below 1 is read as a share."
            notify([Caution("quota-as-share", reason)])
    return quotas
