"""`exactld estimate`."""

import sys
from typing import Any

from exactld.cli import options
from exactld.cli.command import command, option
from exactld.cli.output import ignored, notify, show
from exactld.cli.reading import read_election
from exactld.formats.estimates import read_estimates
from exactld.indices.sampling import estimate as estimating
from exactld.indices.sampling.hoeffding import samples_needed
from exactld.model.notice import Caution
from exactld.model.numbers import exact

_SIZES = ("samples", "epsilon")  # each sets the other


@command
@option("--samples", type=int, metavar="N", help="Coalitions to draw. Default: 15000.")
@option("--epsilon", metavar="E", help="The half-width wanted; it sets the samples.")
@option("--delta", metavar="D", help="The chance of failure allowed. Default: 0.05.")
@option(
    "--per-agent",
    is_flag=True,
    default=None,
    help="Bound one agent at a time, as the paper does, not all.",
)
@options.seed
@option("--check", is_flag=True, help="Show the true values. Exit with 1 if one is missed.")
@option(
    "--against",
    metavar="FILE",
    help="Check another program's estimates: a table or JSON with name and estimate.",
)
@options.timeout()
@options.rule
@options.ballots
@options.shows_rows
@options.plots
@options.reads_file
def estimate(
    samples: int | None,
    epsilon: str | None,
    delta: str | None,
    per_agent: bool | None,
    seed: int,
    check: bool,
    against: str | None,
    timeout: float | None,
    **reading: Any,
) -> None:
    """Estimate power by sampling, or cross-check an estimate.

    \b
    Examples:
      exactld estimate example:thirty --epsilon 0.01 --check
      exactld estimate votes.csv --against theirs.csv --samples 15000
    """
    election, values = read_election(reading), None
    typed = {"samples": samples, "epsilon": epsilon, "delta": delta, "per_agent": per_agent}
    guarantee: dict[str, Any] = {key: value for key, value in typed.items() if value is not None}
    if against is not None:
        values, claims, notices = read_estimates(against, election)
        guarantee = _as_claimed(guarantee, claims, len(values))
        if guarantee.keys().isdisjoint(_SIZES):
            text = "Judged as if from 15,000 samples; --samples or --epsilon corrects that."
            notices.append(Caution("samples-assumed", text))
        ignored("seed", because="--against draws no samples")
        notify(notices)
    result = estimating.estimate(
        election, seed=seed, check=check, against=values, timeout=timeout, **guarantee
    )
    show(result)
    sys.exit({True: 0, False: 1, None: 3}[result.covered] if result.checked else 0)


def _as_claimed(typed: dict[str, Any], claims: dict[str, Any], agents: int) -> dict[str, Any]:
    """The guarantee that a file of estimates claims, where the options do not say otherwise."""
    if not typed.keys().isdisjoint(_SIZES):
        claims = {key: value for key, value in claims.items() if key not in _SIZES}
    guarantee = claims | typed
    if claims.keys() >= set(_SIZES):
        # The samples are a fact. The half-width, which may have set them, stands if it fits them.
        epsilon, delta = claims["epsilon"], exact(guarantee.get("delta", "0.05"), "delta")
        bounded = 1 if guarantee.get("per_agent") else agents
        sound = 0 < epsilon < 1 and 0 < delta < 1
        fits = sound and samples_needed(epsilon, delta, bounded) == claims["samples"]
        del guarantee["samples" if fits else "epsilon"]
    return guarantee
