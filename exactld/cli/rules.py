"""The options that change the voting rule, which `load` takes under the same names."""

import click

support = click.option(
    "--support",
    metavar="P",
    help="Every agent's chance of joining a coalition. Default: 1/2, or the field `support`.",
)
min_members = click.option(
    "--min-members",
    metavar="K|P%",
    help="A coalition must also accrue this many agents: a double majority.",
)
