"""Spreading tasks over the machine's cores."""

import os
import signal
import sys
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Future, ProcessPoolExecutor, wait
from itertools import islice
from multiprocessing import current_process, parent_process
from threading import Thread
from typing import TypeVar

from exactld.model.deadline import Deadline

_Task = TypeVar("_Task")
_Done = TypeVar("_Done")

_QUEUED = 4  # tasks for each process
_PULSE = 0.1  # seconds between looks at the deadline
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
    work: Callable[[_Task], _Done],
    tasks: Iterable[_Task],
    processes: int,
    deadline: Deadline | None = None,
) -> Iterator[tuple[_Task, _Done]]:
    """Each task with its result, as they finish.

    If a worker dies, all that was finished comes before the BrokenExecutor.
    """
    pool = ProcessPoolExecutor(processes, initializer=_serve_parent)
    futures: dict[Future[_Done], _Task] = {}
    waiting = iter(tasks)
    try:
        while True:
            for task in islice(waiting, _QUEUED * processes - len(futures)):
                futures[pool.submit(work, task)] = task
            if not futures:
                return
            if deadline:
                deadline.remaining()
            for future in wait(futures, _PULSE, FIRST_COMPLETED).done:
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
