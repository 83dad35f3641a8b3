"""The options that commands share."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, TypeVar, get_args

import click

from exactld.cli.command import option, path_argument
from exactld.cli.output import FORMATS, output
from exactld.model.ballots import SYSTEMS, QuorumCounts

_Command = TypeVar("_Command", bound=Callable[..., Any])


def _pairs(_: click.Context, option: click.Parameter, values: tuple[str, ...]) -> dict[str, str]:
    pairs = {}
    for value in values:
        key, equals, rest = value.partition("=")
        if not equals or key.strip() in pairs:
            raise click.BadParameter(f"write {option.metavar}, with each left side once.")
        pairs[key.strip()] = rest
    return pairs


def _to_output(context: click.Context, option: click.Parameter, value: Any) -> None:
    if option.name == "plot" and value and not context.resilient_parsing:
        from exactld.report.figures import image_format

        image_format(value, or_html=context.command.name == "power")  # refuse it before the work
    setattr(output(), str(option.name), value)


_for_output = partial(option, section="Output", expose_value=False, callback=_to_output)
_for_reading = partial(option, section="Reading FILE")


def output_format(formats: Sequence[str] = FORMATS) -> Callable[[_Command], _Command]:
    text = "Default: table. Notices go to standard error."
    return _for_output("--format", type=click.Choice(formats), default="table", help=text)


def top(text: str = "How many rows the table shows.") -> Callable[[_Command], _Command]:
    return _for_output("--top", type=click.IntRange(1), metavar="N", help=text)


def timeout(default: float | None = None) -> Callable[[_Command], _Command]:
    text = "Stop after S seconds with what is known. Exit 3 if that leaves the answer undecided."
    text += f" Default: {default:g}." if default else ""
    return option("--timeout", type=float, default=default, metavar="S", help=text)


def profile(text: str) -> Callable[[_Command], _Command]:
    return option("--profile", metavar="'A->B,C->D'", help=f"{text} Agents not listed vote.")


def method(default: str) -> Callable[[_Command], _Command]:
    from exactld.indices.answers import METHODS

    text = f"Default: auto, which is {default}."
    return option("--method", type=click.Choice(METHODS), default="auto", help=text)


by = _for_reading(
    "--by", metavar="HEADER", help="One answer for each value in this column, such as a proposal."
)

seed = option("--seed", type=int, default=0, help="Default: 0. A seed repeats a run exactly.")

_PLOTTING = (
    _for_output("--plot", metavar="OUT", help="Draw the result in a .png, .svg or .pdf file."),
    _for_output("--title", metavar="TEXT", help="The plot's heading, in place of the summary."),
)

_READING = (
    _for_reading(
        "--quota", metavar="Q", help="A weight, or a share such as 60% or 2/3. Overrides the file."
    ),
    _for_reading(
        "--alpha", metavar="A", help="Games: the exponent of power in utility, in [0, 1]."
    ),
    _for_reading(
        "--network",
        metavar="complete|FILE",
        help="Games: take neighbors from a list of edges, a matrix, GraphML, GML or Pajek.",
    ),
    _for_reading("--undirected", is_flag=True, help="Mirror each edge of the network."),
    _for_reading(
        "--column",
        "columns",
        metavar="FIELD=HEADER",
        multiple=True,
        callback=_pairs,
        help="Which column holds a field: a header, #2 by position, or none. Repeatable.",
    ),
    _for_reading("--no-header", is_flag=True, help="The first row is data."),
    _for_reading(
        "--where",
        metavar="HEADER=VALUE",
        multiple=True,
        help="Keep only matching rows. Also !=, and <, <=, >, >= on numbers and dates. Repeatable.",
    ),
    _for_reading(
        "--delegations", metavar="FILE", help="Take delegates from this table, joined by name."
    ),
    _for_reading(
        "--order-by", metavar="HEADER", help="Sort rows by this number or date before --repeats."
    ),
    _for_reading(
        "--repeats",
        type=click.Choice(["error", "last", "sum", "split"]),
        default="error",
        help="What to do with an agent on several rows. Default: error.",
    ),
    _for_reading(
        "--rules",
        type=click.Choice(["liquid", "token"]),
        help="token: undelegated weight is left out, and delegation goes one hop. Default: liquid.",
    ),
    _for_reading("--encoding", metavar="NAME", help="The file's code page, if it is not detected."),
    _for_reading(
        "--decimal", type=click.Choice(["point", "comma"]), help="A table's decimal mark."
    ),
    _for_reading("--sheet", metavar="NAME", help="The sheet of an xlsx workbook."),
)

# `load` takes these under the same names.
_RULE = (
    option(
        "--support",
        metavar="P",
        help="Every agent's chance of joining a coalition. Default: 1/2, or the field `support`.",
    ),
    option(
        "--min-members",
        metavar="K|P%",
        help="A coalition must also accrue this many agents: a double majority.",
    ),
)

# Every command that reads a file takes these, so that those without a use can say why.
_for_ballots = partial(option, section="Votes with turnout", hidden=True)
_BALLOTS = {
    "system": _for_ballots(
        "--system",
        type=click.Choice(list(SYSTEMS)),
        help="Set --rules, --override and --quorum-counts as this system does. Needs --quorum.",
    ),
    "turnout": _for_ballots(
        "--turnout",
        metavar="P|G,D",
        help="The chance of casting a ballot: for all, or for those who name no delegate and those "
        "who do. --support is then the chance of a yes. Default: 1.",
    ),
    "history": _for_ballots(
        "--history",
        metavar="HEADER",
        help="The rows are ballots in the votes that this column tells apart. Take each voter's "
        "turnout from them.",
    ),
    "approval": _for_ballots(
        "--approval", metavar="P%", help="Yes must exceed this share of yes and no. Default: 50%."
    ),
    "quorum": _for_ballots(
        "--quorum", metavar="W|P%", help="A weight, or a share of all weight. Default: none."
    ),
    "quorum_counts": _for_ballots(
        "--quorum-counts",
        type=click.Choice(get_args(QuorumCounts)),
        help="Which ballots count towards the quorum. Default: yes.",
    ),
    "override": _for_ballots(
        "--override", is_flag=True, default=None, help="An agent's own ballot beats its delegate's."
    ),
}
OF_BALLOTS = tuple(_BALLOTS)

_PLAYING = (
    option(
        "--method",
        formerly="--power",
        type=click.Choice(["exact", "sampled"]),
        default="exact",
        help="Whether agents decide on exact or on sampled power. Default: exact.",
    ),
    option(
        "--samples",
        default=15_000,
        metavar="N",
        help="Coalitions for each sampled value. Default: 15000.",
    ),
    option(
        "--max-rounds", default=50, metavar="N", help="Of iterated better response. Default: 50."
    ),
    seed,
)


def reads_file(command: _Command) -> _Command:
    """Add FILE and the arguments of `load`."""
    return adding([path_argument("source", "FILE"), *_READING, *_BALLOTS.values()], command)


def shows_rows(command: _Command) -> _Command:
    """Add --format and --top."""
    return adding([output_format(), top()], command)


def plots(command: _Command) -> _Command:
    """Add --plot and --title."""
    return adding(_PLOTTING, command)


def reading_options(command: _Command) -> _Command:
    """Add the arguments of `load` alone."""
    return adding([*_READING, *_BALLOTS.values()], command)


def rule(command: _Command) -> _Command:
    """Add the options that change the voting rule."""
    return adding(_RULE, command)


def ballots(command: _Command) -> _Command:
    """Show the options of a vote with turnout in the help."""
    for parameter in vars(command)["__click_params__"]:
        if parameter.name in OF_BALLOTS:
            parameter.hidden = False
    return command


def plays(command: _Command) -> _Command:
    """Add the options of the dynamics."""
    return adding(_PLAYING, command)


def spreads(command: _Command) -> _Command:
    """Add --jobs and --scheduler."""
    jobs = option(
        "--jobs", type=int, metavar="N", help="Local processes. Default: one for each core."
    )
    scheduler = option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster.")
    return adding([jobs, scheduler], command)


def adding(options: Sequence[Callable[[_Command], _Command]], command: _Command) -> _Command:
    for add in reversed(options):
        command = add(command)
    return command
