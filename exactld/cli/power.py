"""`exactld power`."""

from typing import Any

import click

from exactld.cli import options
from exactld.cli.output import emit, progress_bar
from exactld.cli.reading import read_election
from exactld.formats.files import label
from exactld.indices import power as indices
from exactld.indices.answers import METHODS, Method
from exactld.indices.index import INDICES, IndexName
from exactld.model.errors import located
from exactld.report.power_view import view


@click.command()
@click.option(
    "--index",
    type=click.Choice(list(INDICES)),
    default="delegative-banzhaf",
    help="Default: delegative-banzhaf.",
)
@click.option(
    "--method",
    type=click.Choice(METHODS),
    default="auto",
    help="Default: auto, which is exact where that is affordable and else gives proven bounds.",
)
@click.option(
    "--tolerance",
    metavar="WIDTH",
    default="0.001",
    help="With bounds: how wide an interval may be. Default: 0.001.",
)
@click.option(
    "--digits",
    type=int,
    metavar="N",
    default=4,
    help="With bounds: significant digits for the leading agents. Default: 4.",
)
@click.option(
    "--timeout",
    type=float,
    metavar="S",
    help="After S seconds give the best bounds so far, or exit 3 without any.",
)
@click.option("--top", type=click.IntRange(1), metavar="N", help="Rows in the table.")
@click.option("--plot", metavar="OUT", help="Draw the result in a .png, .svg, .pdf or .html file.")
@options.rule
@options.reads_file
def power(
    index: IndexName,
    method: Method,
    tolerance: str,
    digits: int,
    timeout: float | None,
    top: int | None,
    plot: str | None,
    output: str,
    **reading: Any,
) -> None:
    """Compute every agent's power index.

    FILE is JSON, CSV, TSV or xlsx; - for standard input; or example:NAME.

    \b
    Examples:
      exactld power example:star
      exactld power votes.csv --quota 60% --plot power.png
    """
    if plot:
        from exactld.report.figures import image_format

        image_format(plot, or_html=True)  # refuse a bad name before the work
    with progress_bar():
        election = read_election(reading)
        with located(label(reading["source"])):
            result = indices.power(
                election,
                index=index,
                method=method,
                tolerance=tolerance,
                digits=digits,
                timeout=timeout,
            )
    if plot:
        result.plot().save(plot)
    emit(view(result, top, digits), output, result.notices)
