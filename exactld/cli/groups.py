"""What `--by` does for any command."""

from collections.abc import Callable
from typing import Any

import click

from exactld.cli.failures import BAD_INPUT, UNDECIDED
from exactld.cli.output import show
from exactld.model.election import Election
from exactld.model.groups import Groups


def show_each(
    elections: Groups[Election], job: Callable[[Election, float | None], Any], timeout: float | None
) -> None:
    """Answer for every group. The exit code then tells of any that failed."""
    from exactld.model.by_group import for_each

    result = for_each(elections, job, timeout, may_start_processes=True)
    show(result)
    if errors := result.failures.values():
        is_undecided = all(isinstance(error, TimeoutError) for error in errors)
        click.get_current_context().exit(UNDECIDED if is_undecided else BAD_INPUT)
