"""`exactld estimate`."""

import sys
from typing import Any

import click

from exactld.cli import options, rules
from exactld.cli.output import emit, notify, progress_bar
from exactld.cli.reading import read_election
from exactld.formats.estimates import read_estimates
from exactld.indices.sampling import estimate as estimating
from exactld.report.estimate_view import view


@click.command()
@click.option("--samples", type=int, metavar="N", help="Coalitions to draw. Default: 15000.")
@click.option("--epsilon", metavar="E", help="The half-width wanted; it sets the samples.")
@click.option(
    "--delta", metavar="D", default="0.05", help="The chance of failure allowed. Default: 0.05."
)
@click.option(
    "--per-agent", is_flag=True, help="Bound one agent at a time, as the paper does, not all."
)
@options.seed
@click.option("--check", is_flag=True, help="Show the true values. Exit with 1 if one is missed.")
@click.option(
    "--against",
    metavar="FILE",
    help="Check another program's estimates: a table or JSON with name and estimate.",
)
@rules.support
@rules.min_members
@options.reads_file
def estimate(
    samples: int | None,
    epsilon: str | None,
    delta: str,
    per_agent: bool,
    seed: int,
    check: bool,
    against: str | None,
    output: str,
    **reading: Any,
) -> None:
    """Estimate the indices by sampling, or cross-check an estimate.

    \b
    Examples:
      exactld estimate example:thirty --epsilon 0.01 --check
      exactld estimate votes.csv --against theirs.csv --samples 15000
    """
    election, values = read_election(reading), None
    if against is not None:
        values, claimed, notices = read_estimates(against, election)
        if samples is None and epsilon is None and (epsilon := claimed) is None:
            notices.append(
                "Judged as if from 15,000 samples; --samples or --epsilon corrects that."
            )
        notify(notices)
    with progress_bar():
        result = estimating.estimate(
            election,
            samples=samples,
            epsilon=epsilon,
            delta=delta,
            per_agent=per_agent,
            seed=seed,
            check=check,
            against=values,
        )
    emit(view(result), output, result.notices)
    sys.exit({True: 0, False: 1, None: 3}[result.covered] if result.checked else 0)
