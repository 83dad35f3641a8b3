"""`exactld experiment`."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import click

from exactld.cli import options
from exactld.cli.output import emit, notify, progress_bar
from exactld.formats.quotas import typed_quota
from exactld.jobs import experimenting
from exactld.report.experiment_files import means_table
from exactld.report.view import Table, View
from exactld.simulation.measures import MEASURES
from exactld.simulation.settings import ACCURACIES, FAMILIES, Letter


@click.command()
@click.argument("name", type=click.Choice("ABC", case_sensitive=False), metavar="A|B|C")
@click.option("--out", required=True, metavar="DIR", help="The folder for the results.")
@click.option("--instances", default=50, metavar="N", help="For each value. Default: 50.")
@click.option("--agents", type=int, metavar="N", help="Default: 30.")
@click.option("--grid", metavar="X,Y,Z", help="The values of the varied parameter.")
@click.option("--density", metavar="P", help="B and C: the share of pairs linked. Default: 0.75.")
@click.option("--alpha", metavar="A", help="A and C: the exponent of power. Default: 1.")
@click.option("--quota", metavar="Q", help="A and B: such as 18 or 60%. Default: a majority.")
@click.option(
    "--network",
    default="random",
    metavar="FAMILY|FILE",
    help=f"{', '.join(FAMILIES)}, or an edge list or GraphML file. Default: random.",
)
@options.undirected
@click.option(
    "--accuracies",
    type=click.Choice(ACCURACIES),
    default="shared",
    help="One vector for all instances, as in the paper, or a fresh one each. Default: shared.",
)
@options.plays
@click.option("--jobs", type=int, metavar="N", help="Local processes. Default: one for each core.")
@click.option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster.")
@options.output_format
def experiment(name: Letter, out: str, grid: str | None, output: str, **settings: Any) -> None:
    """Run one of the paper's experiments.

    A varies the network's density, B alpha and C the quota. It writes results.csv, plots and
    report.html. The same command resumes a run that was stopped.

    \b
    Examples:
      exactld experiment B --out results-b
      exactld experiment A --out small --agents 12 --grid 0.2,0.8 --instances 5
    """
    values = None if grid is None else grid.split(",")
    if settings["quota"] is not None:
        settings["quota"], notices = typed_quota(settings["quota"], weights=())
        notify(notices)
    with progress_bar():
        result = experimenting.experiment(name, out, grid=values, **settings)
    report = str(Path(out) / "report.html")

    def blocks() -> Iterator[str | Table]:
        yield result.summary()
        for measure in ("delegator_ratio", "equilibrium"):
            yield f"{MEASURES[measure]}, with 95% intervals:"
            yield means_table(result, measure)
        yield f"All measures and plots: {report}"

    def document() -> dict[str, Any]:
        return {"settings": result.settings.document(), "report": report, "means": result.means()}

    emit(View(blocks, document, result.rows), output, result.notices)
