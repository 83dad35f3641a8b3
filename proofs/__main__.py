"""Run the checks: `python -m proofs [MODULE ...]`."""

import sys
from concurrent.futures import ProcessPoolExecutor
from time import monotonic

import click
from rich import box
from rich.console import Console
from rich.table import Table

from proofs import MODULES
from proofs.claim import claims


def failure(place: tuple[str, str]) -> str | None:
    module, name = place
    return claims(module)[name].failure()


@click.command()
@click.argument("modules", nargs=-1, type=click.Choice(MODULES))
def main(modules: tuple[str, ...]) -> None:
    """Check the claims of some modules, or of all. Exit with 1 if a check fails."""
    console = Console(markup=False, highlight=False, width=None if sys.stdout.isatty() else 150)
    chosen = {(m, name): each for m in modules or MODULES for name, each in claims(m).items()}
    table, start = Table("claim", "verdict", "scope", "method", box=box.SIMPLE_HEAD), monotonic()
    with ProcessPoolExecutor() as pool:
        results = pool.map(failure, chosen)
        with console.status(f"Checking {len(chosen)} claims"):
            failures = list(results)
    for each, failed in zip(chosen.values(), failures, strict=True):
        table.add_row(each.title, failed or each.verdict, each.scope, each.method)
        for line in each.exhibit():
            console.print(line, soft_wrap=True)
    console.print(table)
    passed = failures.count(None)
    console.print(
        f"{passed} of {len(chosen)} verdicts are borne out, with their falsified twins rejected "
        f"({monotonic() - start:.0f} s)."
    )
    sys.exit(passed < len(chosen))


if __name__ == "__main__":
    main()
