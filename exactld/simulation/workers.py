"""Spreading instances over local cores or a Dask cluster."""

from collections.abc import Generator, Sequence
from concurrent.futures import BrokenExecutor
from functools import partial
from multiprocessing import get_start_method
from typing import TypeAlias

from exactld.model.cores import on_cores, process_count
from exactld.model.errors import MachineError
from exactld.simulation.cluster import RESUME, on_cluster
from exactld.simulation.measures import Row, Task, run_instance
from exactld.simulation.settings import Settings

Finished: TypeAlias = Generator[tuple[Task, list[Row]], None, None]

_UNGUARDED = (
    ' In a script, call experiment under `if __name__ == "__main__":`, as each worker runs the '
    "script again."
)


def run_all(
    settings: Settings, tasks: Sequence[Task], jobs: int | None, scheduler: str | None
) -> Finished:
    """Each task with its rows, in the order in which they finish."""
    if tasks and scheduler is not None:
        yield from on_cluster(settings, tasks, scheduler)
    elif (processes := process_count(jobs, len(tasks))) > 1:
        yield from _on_cores(settings, tasks, processes)
    else:
        yield from ((task, run_instance(settings, task)) for task in tasks)


def _on_cores(settings: Settings, tasks: Sequence[Task], processes: int) -> Finished:
    try:
        yield from on_cores(partial(run_instance, settings), tasks, processes)
    except BrokenExecutor:
        advice = "try fewer --jobs."
        if get_start_method() != "fork":
            advice += _UNGUARDED
        raise MachineError(f"a worker process died; {advice} {RESUME}") from None
