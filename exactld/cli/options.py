"""The options that commands share."""

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

import click

_Command = TypeVar("_Command", bound=Callable[..., Any])


def _pairs(_: click.Context, option: click.Parameter, values: tuple[str, ...]) -> dict[str, str]:
    pairs = {}
    for value in values:
        key, equals, rest = value.partition("=")
        if not equals or key.strip() in pairs:
            raise click.BadParameter(f"write {option.metavar}, with each left side once.")
        pairs[key.strip()] = rest
    return pairs


output_format = click.option(
    "--format",
    "output",
    type=click.Choice(["table", "json", "csv"]),
    default="table",
    help="Default: table. Notices go to standard error.",
)
undirected = click.option("--undirected", is_flag=True, help="Mirror each edge of the network.")
seed = click.option("--seed", type=int, default=0, help="Default: 0. A seed repeats a run exactly.")
timeout = click.option(
    "--timeout", type=float, metavar="S", help='Answer "undecided" (exit 3) after S seconds.'
)

_READING = (
    click.option(
        "--quota", metavar="Q", help="A weight, or a share such as 60% or 2/3. Overrides the file."
    ),
    click.option(
        "--alpha", metavar="A", help="Games: the exponent of power in utility, in [0, 1]."
    ),
    click.option(
        "--network",
        metavar="complete|FILE",
        help="Games: take neighbors from a list of edges, a matrix or a GraphML file.",
    ),
    undirected,
    click.option(
        "--column",
        "columns",
        metavar="FIELD=HEADER",
        multiple=True,
        callback=_pairs,
        help="Which column holds a field: a header, #2 by position, or none. Repeatable.",
    ),
    click.option("--no-header", is_flag=True, help="The first row is data."),
    click.option(
        "--where",
        metavar="HEADER=VALUE",
        multiple=True,
        callback=_pairs,
        help="Keep only matching rows. Repeatable.",
    ),
    click.option(
        "--delegations", metavar="FILE", help="Take delegates from this table, joined by name."
    ),
    click.option(
        "--order-by", metavar="HEADER", help="Sort rows by this number or date before --repeats."
    ),
    click.option(
        "--repeats",
        type=click.Choice(["error", "last", "sum", "split"]),
        default="error",
        help="What to do with an agent on several rows. Default: error.",
    ),
    click.option(
        "--rules",
        type=click.Choice(["liquid", "token"]),
        help="token: undelegated weight is left out, and delegation goes one hop. Default: liquid.",
    ),
    click.option("--encoding", metavar="NAME", help="The file's code page, if it is not detected."),
    click.option(
        "--decimal", type=click.Choice(["point", "comma"]), help="A table's decimal mark."
    ),
    click.option("--sheet", metavar="NAME", help="The sheet of an xlsx workbook."),
)

# `load` takes these under the same names.
_RULE = (
    click.option(
        "--support",
        metavar="P",
        help="Every agent's chance of joining a coalition. Default: 1/2, or the field `support`.",
    ),
    click.option(
        "--min-members",
        metavar="K|P%",
        help="A coalition must also accrue this many agents: a double majority.",
    ),
)

_PLAYING = (
    click.option(
        "--power",
        type=click.Choice(["exact", "sampled"]),
        default="exact",
        help="The indices on which agents decide. Default: exact.",
    ),
    click.option(
        "--samples", default=15_000, metavar="N", help="For each sampled index. Default: 15000."
    ),
    click.option(
        "--max-rounds", default=50, metavar="N", help="Of iterated better response. Default: 50."
    ),
    seed,
)


def reads_file(command: _Command) -> _Command:
    """Add FILE, the arguments of `load`, and --format."""
    return _with([click.argument("source", metavar="FILE"), *_READING, output_format], command)


def reading_options(command: _Command) -> _Command:
    """Add the arguments of `load` alone."""
    return _with(_READING, command)


def rule(command: _Command) -> _Command:
    """Add the options that change the voting rule."""
    return _with(_RULE, command)


def plays(command: _Command) -> _Command:
    """Add the options of the dynamics."""
    return _with(_PLAYING, command)


def _with(options: Sequence[Callable[[_Command], _Command]], command: _Command) -> _Command:
    for option in reversed(options):
        command = option(command)
    return command
