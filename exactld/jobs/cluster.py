"""Tasks on a Dask cluster, which may lose its workers or its scheduler at any time."""

import logging
import pickle
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from itertools import islice
from time import monotonic, sleep
from typing import Any, TypeVar

from exactld import __version__
from exactld.model.deadline import Deadline
from exactld.model.errors import InputError, MachineError, quoted
from exactld.model.progress import announce

_Task = TypeVar("_Task")
_Done = TypeVar("_Done")

_QUEUED = 4096  # tasks that the scheduler holds at a time
_PATIENCE = 15  # seconds for a scheduler to answer, and for a cluster to be without workers


def on_cluster(
    work: Callable[[_Task], _Done], tasks: Sequence[_Task], address: str, deadline: Deadline
) -> Iterator[tuple[_Task, _Done]]:
    """Each task with its result, in the order in which they finish."""
    with _connected(address) as client:
        try:
            client.wait_for_workers(1, timeout=_PATIENCE)
        except TimeoutError:
            raise InputError(f"{quoted(address)} has no workers; start `dask worker`.") from None
        futures: dict[Any, _Task] = {}
        waiting, watch = iter(tasks), _Watch(client, address)
        while True:
            for task in islice(waiting, _QUEUED - len(futures)):
                call = pickle.dumps((work, task))
                futures[client.submit(_remote(), __version__, call, pure=False)] = task
            if not futures:
                return
            deadline.remaining()
            failure = None
            for future in [future for future in futures if future.done()]:
                try:
                    done = future.result(timeout=2)
                except TimeoutError:  # it went with its worker, and is run again
                    break
                except Exception as error:  # a worker's failure can be of any class
                    failure = error
                else:
                    yield futures.pop(future), done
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
            raise MachineError("the cluster lost its last worker; start `dask worker`.")

    def _workers(self) -> int:
        if self._client.status == "running":
            with suppress(Exception):  # of many classes, by how far the request got
                return len(self._client.nthreads(callback_timeout=_PATIENCE))
        raise MachineError(f"the scheduler at {quoted(self._address)} was lost; start it again.")


def _explained(failure: Exception) -> Exception:
    if isinstance(failure, InputError):
        return failure
    if isinstance(failure, ImportError):
        return InputError(
            f"the cluster failed ({quoted(failure)}); its workers need exactld {__version__}."
        )
    return MachineError(f"the cluster failed ({type(failure).__name__}: {quoted(failure, 150)}).")


def _remote() -> Any:
    """A nested function travels whole, so the scheduler itself need not have exactld."""

    def run(release: str, call: bytes) -> Any:
        import exactld

        if exactld.__version__ != release:  # another release might give other results
            raise ImportError(f"a worker has exactld {exactld.__version__}")
        work, task = pickle.loads(call)  # as Dask itself would, once the release is known
        return work(task)

    return run
