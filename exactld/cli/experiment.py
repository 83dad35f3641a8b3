"""`exactld experiment`."""

from pathlib import Path
from typing import Any

import click

from exactld.cli import options
from exactld.cli.command import command, option
from exactld.cli.output import ignored, notify, show
from exactld.formats.quotas import typed_quota
from exactld.jobs import experimenting
from exactld.simulation.settings import ACCURACIES, FAMILIES, Letter


@command
@click.argument("name", type=click.Choice("ABC", case_sensitive=False), metavar="A|B|C")
@option("--out", required=True, metavar="DIR", help="The folder for the results.")
@option("--instances", default=50, metavar="N", help="For each value. Default: 50.")
@option("--agents", type=int, metavar="N", help="Default: 30.")
@option("--grid", metavar="X,Y,Z", help="The values of the varied parameter.")
@option("--density", metavar="P", help="B and C: the share of pairs linked. Default: 0.75.")
@option("--alpha", metavar="A", help="A and C: the exponent of power. Default: 1.")
@option("--quota", metavar="Q", help="A and B: such as 18 or 60%. Default: a majority.")
@option(
    "--network",
    default="random",
    metavar="FAMILY|FILE",
    help=f"{', '.join(FAMILIES)}, or an edge list or GraphML file. Default: random.",
)
@option("--undirected", is_flag=True, help="Mirror each edge of the network's file.")
@option(
    "--accuracies",
    type=click.Choice(ACCURACIES),
    default="shared",
    help="One vector for all instances, as in the paper, or a fresh one each. Default: shared.",
)
@options.plays
@options.spreads
@options.shows_rows
def experiment(name: Letter, out: str, grid: str | None, **settings: Any) -> None:
    """Run one of the paper's experiments.

    A varies the network's density, B alpha and C the quota. It writes results.csv, plots and
    report.html. The same command resumes a run that was stopped.

    \b
    Examples:
      exactld experiment B --out results-b
      exactld experiment A --out small --agents 12 --grid 0.2,0.8 --instances 5
    """
    values = None if grid is None else grid.split(",")
    if values and name == "C":
        values = list(map(_as_quota, values))
    if settings["quota"] is not None:
        settings["quota"] = _as_quota(settings["quota"])
    if settings["method"] == "exact":
        ignored("samples", because="it is for --method sampled")
    if settings["network"] in FAMILIES:
        ignored("undirected", because="the drawn networks are all undirected")
    if settings["scheduler"]:
        ignored("jobs", because="the --scheduler has its own workers")
    result = experimenting.experiment(name, out, grid=values, **settings)
    show(result, report=str(Path(out) / "report.html"))


def _as_quota(text: str) -> str:
    quota, notices = typed_quota(text, weights=())
    notify(notices)
    return quota
