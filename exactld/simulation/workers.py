"""Spreading instances over local cores or a Dask cluster."""

import os
import signal
from collections.abc import Generator, Sequence
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor, as_completed
from multiprocessing import parent_process
from threading import Thread
from typing import Any, TypeAlias

from exactld import __version__
from exactld.model.errors import InputError, quoted
from exactld.simulation.measures import Row, Task, run_instance
from exactld.simulation.settings import Settings

Finished: TypeAlias = Generator[tuple[Task, list[Row]], None, None]

_PATIENCE = 15  # seconds for a scheduler to answer, and again for a first worker
_RESUME = "Finished instances are saved; run the same command to go on."


def run_all(
    settings: Settings, tasks: Sequence[Task], jobs: int | None, scheduler: str | None
) -> Finished:
    """Each task with its rows, in the order in which they finish."""
    if tasks and scheduler is not None:
        return _on_cluster(settings, tasks, scheduler)
    if (processes := min(jobs or _cores(), len(tasks))) > 1:
        return _on_cores(settings, tasks, processes)
    return ((task, run_instance(settings, task)) for task in tasks)


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _on_cores(settings: Settings, tasks: Sequence[Task], processes: int) -> Finished:
    pool = ProcessPoolExecutor(processes, initializer=_serve_parent)
    try:
        futures = {pool.submit(run_instance, settings, task): task for task in tasks}
        for future in as_completed(futures):
            yield futures.pop(future), future.result()
    except BrokenExecutor:
        raise InputError(f"a worker process died; try fewer --jobs. {_RESUME}") from None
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


def _on_cluster(settings: Settings, tasks: Sequence[Task], address: str) -> Finished:
    try:
        dask: Any = __import__("distributed")
    except ImportError:
        raise InputError(
            "--scheduler needs Dask: install the cluster extra, or `distributed`."
        ) from None
    try:
        dask.comm.get_address_host_port(address)  # a client with a bad one cannot even close
        client = dask.Client(address, timeout=_PATIENCE, set_as_default=False)
    except (OSError, ValueError):
        raise InputError(
            f"no Dask scheduler answers at {quoted(address)}; start one, or mend the address."
        ) from None
    with client:
        try:
            client.wait_for_workers(1, timeout=_PATIENCE)
        except TimeoutError:
            raise InputError(f"{quoted(address)} has no workers; start `dask worker`.") from None
        futures = {client.submit(_remote(), __version__, settings.document(), t): t for t in tasks}
        for future in dask.as_completed(futures, loop=client.loop):
            try:
                rows = future.result()
            except Exception as error:  # a worker's failure can be of any class
                raise InputError(
                    f"the cluster failed ({quoted(error)}); its workers need exactld "
                    f"{__version__}. {_RESUME}"
                ) from None
            yield futures[future], rows


def _remote() -> Any:
    """A nested function travels whole, so the scheduler itself need not have exactld."""

    def instance(release: str, settings: dict[str, Any], task: tuple[str, int]) -> Any:
        import exactld
        from exactld.simulation import measures
        from exactld.simulation.settings import Settings

        if exactld.__version__ != release:  # another release might give other rows
            raise RuntimeError(f"a worker has exactld {exactld.__version__}")
        return measures.run_instance(Settings(**settings), task)

    return instance
