"""Instances on a Dask cluster, which may lose its workers or its scheduler at any time."""

import logging
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from time import monotonic, sleep
from typing import Any

from exactld import __version__
from exactld.model.errors import InputError, MachineError, quoted
from exactld.model.progress import announce
from exactld.simulation.measures import Row, Task
from exactld.simulation.settings import Settings

RESUME = "Finished instances are saved; run the same command to go on."
_PATIENCE = 15  # seconds for a scheduler to answer, and for a cluster to be without workers


def on_cluster(
    settings: Settings, tasks: Sequence[Task], address: str
) -> Iterator[tuple[Task, list[Row]]]:
    """Each task with its rows, in the order in which they finish."""
    with _connected(address) as client:
        try:
            client.wait_for_workers(1, timeout=_PATIENCE)
        except TimeoutError:
            raise InputError(f"{quoted(address)} has no workers; start `dask worker`.") from None
        futures = {client.submit(_remote(), __version__, settings.document(), t): t for t in tasks}
        watch = _Watch(client, address)
        while futures:
            failure = None
            for future in [future for future in futures if future.done()]:
                try:
                    rows = future.result(timeout=2)
                except TimeoutError:  # it went with its worker, and is run again
                    break
                except Exception as error:  # a worker's failure can be of any class
                    failure = error
                else:
                    yield futures.pop(future), rows
            if futures:
                watch.check(at_once=failure is not None)
            if failure:
                raise _explained(failure)
            sleep(0.05)


@contextmanager
def _connected(address: str) -> Iterator[Any]:
    try:
        dask: Any = __import__("distributed")
    except ImportError:
        raise InputError(
            "--scheduler needs Dask: install the cluster extra, or `distributed`."
        ) from None
    with _quiet("distributed"), _quiet("distributed.client"), _quiet("tornado"), _quiet("asyncio"):
        try:
            dask.comm.get_address_host_port(address)  # a client with a bad one cannot even close
            client = dask.Client(address, timeout=_PATIENCE, set_as_default=False)
        except (OSError, ValueError):
            raise InputError(
                f"no Dask scheduler answers at {quoted(address)}; start one, or mend the address."
            ) from None
        try:
            yield client
        finally:
            with suppress(Exception):  # with the scheduler gone, there is nobody to say goodbye to
                client.close(timeout=3)


@contextmanager
def _quiet(name: str) -> Iterator[None]:
    """Dask logs a traceback for each lost connection. We report the loss once."""
    logger = logging.getLogger(name)
    level = logger.level
    logger.setLevel(logging.CRITICAL + 1)
    try:
        yield
    finally:
        logger.setLevel(level)


class _Watch:
    """Dask itself waits for ever for a worker, and so would we."""

    def __init__(self, client: Any, address: str) -> None:
        self._client, self._address = client, address
        self._due = monotonic()
        self._deserted_since: float | None = None

    def check(self, at_once: bool) -> None:
        """Raise if the scheduler is gone, or has long been without workers."""
        if not at_once and monotonic() < self._due:
            return
        workers, now = self._workers(), monotonic()
        self._due = now + 1
        if workers:
            self._deserted_since = None
        elif self._deserted_since is None:
            self._deserted_since = now
            announce(f"The cluster has no worker left. Waiting {_PATIENCE} s for one.")
        elif now - self._deserted_since > _PATIENCE:
            raise MachineError(f"the cluster lost its last worker; start `dask worker`. {RESUME}")

    def _workers(self) -> int:
        if self._client.status == "running":
            with suppress(Exception):  # of many classes, by how far the request got
                return len(self._client.nthreads(callback_timeout=_PATIENCE))
        raise MachineError(
            f"the scheduler at {quoted(self._address)} was lost; start it again. {RESUME}"
        )


def _explained(failure: Exception) -> Exception:
    if isinstance(failure, InputError):
        return failure
    if isinstance(failure, ImportError):
        return InputError(
            f"the cluster failed ({quoted(failure)}); its workers need exactld {__version__}. "
            f"{RESUME}"
        )
    return MachineError(
        f"the cluster failed ({type(failure).__name__}: {quoted(failure, 150)}). {RESUME}"
    )


def _remote() -> Any:
    """A nested function travels whole, so the scheduler itself need not have exactld."""

    def instance(release: str, settings: dict[str, Any], task: tuple[str, int]) -> Any:
        import exactld

        if exactld.__version__ != release:  # another release might give other rows
            raise ImportError(f"a worker has exactld {exactld.__version__}")
        from exactld.simulation import measures
        from exactld.simulation.settings import Settings

        return measures.run_instance(Settings(**settings), task)

    return instance
