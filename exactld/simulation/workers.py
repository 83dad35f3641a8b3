"""Spreading instances over local cores or a Dask cluster."""

import os
import signal
import sys
from collections.abc import Generator, Sequence
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor, as_completed
from multiprocessing import current_process, get_start_method, parent_process
from threading import Thread
from typing import TypeAlias

from exactld.model.errors import MachineError
from exactld.simulation.cluster import RESUME, on_cluster
from exactld.simulation.measures import Row, Task, run_instance
from exactld.simulation.settings import Settings

Finished: TypeAlias = Generator[tuple[Task, list[Row]], None, None]

_UNGUARDED = (
    ' In a script, call experiment under `if __name__ == "__main__":`, as each worker runs the '
    "script again."
)
_MOST_ON_WINDOWS = 61  # it cannot wait for more processes at once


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


def process_count(jobs: int | None, tasks: int) -> int:
    """How many local processes to start."""
    if current_process().daemon:  # a pool's worker, which may have no children
        return 1
    wanted = min(jobs or _cores(), tasks)
    return min(wanted, _MOST_ON_WINDOWS) if sys.platform == "win32" else wanted


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _on_cores(settings: Settings, tasks: Sequence[Task], processes: int) -> Finished:
    pool = ProcessPoolExecutor(processes, initializer=_serve_parent)
    futures = {}
    try:
        for task in tasks:
            futures[pool.submit(run_instance, settings, task)] = task
        for future in as_completed(futures):
            rows = future.result()
            yield futures.pop(future), rows
    except BrokenExecutor:
        for future, task in futures.items():
            if future.done() and future.exception() is None:
                yield task, future.result()
        advice = "try fewer --jobs."
        if get_start_method() != "fork":
            advice += _UNGUARDED
        raise MachineError(f"a worker process died; {advice} {RESUME}") from None
    finally:
        pool.shutdown(cancel_futures=True)


def _serve_parent() -> None:
    """Leave Ctrl-C to the parent, and do not outlive it if it is killed."""

    def watch() -> None:
        if parent := parent_process():
            parent.join()
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    Thread(target=watch, daemon=True).start()
