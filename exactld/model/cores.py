"""Spreading tasks over the machine's cores."""

import os
import signal
import sys
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor, as_completed
from multiprocessing import current_process, parent_process
from threading import Thread
from typing import TypeVar

_Task = TypeVar("_Task")
_Done = TypeVar("_Done")

_MOST_ON_WINDOWS = 61  # it cannot wait for more processes at once


def process_count(jobs: int | None, tasks: int) -> int:
    """How many local processes to start."""
    if current_process().daemon:  # a pool's worker, which may have no children
        return 1
    wanted = min(jobs or _cores(), tasks)
    return min(wanted, _MOST_ON_WINDOWS) if sys.platform == "win32" else wanted


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def on_cores(
    work: Callable[[_Task], _Done], tasks: Iterable[_Task], processes: int
) -> Iterator[tuple[_Task, _Done]]:
    """Each task with its result, as they finish.

    If a worker dies, all that was finished comes before the BrokenExecutor.
    """
    pool = ProcessPoolExecutor(processes, initializer=_serve_parent)
    futures = {}
    try:
        for task in tasks:
            futures[pool.submit(work, task)] = task
        for future in as_completed(futures):
            done = future.result()
            yield futures.pop(future), done
    except BrokenExecutor:
        for future, task in futures.items():
            if future.done() and future.exception() is None:
                yield task, future.result()
        raise
    finally:
        if futures:  # stopped early, so nobody waits for what is still being worked on
            for process in list(pool._processes.values()):
                process.terminate()
        pool.shutdown(cancel_futures=True)


def _serve_parent() -> None:
    """Leave Ctrl-C to the parent, and do not outlive it if it is killed."""

    def watch() -> None:
        if parent := parent_process():
            parent.join()
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    Thread(target=watch, daemon=True).start()
