"""Tasks run in other processes, so that the server always answers and any task can be stopped.

A task's answer is a stream of JSON lines: some of `progress`, then one of `result` or `error`.
Whoever closes that stream early cancels the task, and its process is killed. That also stops a
solver that is deep inside its own C code.
"""

import json
import os
import signal
import tempfile
from collections.abc import Generator, Mapping
from contextlib import suppress
from multiprocessing import get_context, parent_process
from multiprocessing.connection import Connection
from shutil import rmtree
from threading import Condition, Thread
from time import monotonic
from typing import Any

from exactld.model import progress
from exactld.model.errors import InputError, MachineError, printable, quoted
from exactld.model.notice import leave_warnings_to_notices
from exactld.page.draft import Draft
from exactld.page.tasks import TASKS

_PULSE = 0.2  # seconds between lines. Only by writing does a server learn that nobody listens.
_MOST_IDLE = 2
_LOST = "the computation stopped without an answer, perhaps for lack of memory."


def line(**message: Any) -> bytes:
    return json.dumps(message, separators=(",", ":")).encode() + b"\n"


class _Worker:
    def __init__(self, folder: str) -> None:
        context = get_context("spawn")  # a fork would copy the server's threads in mid-step
        self.pipe, theirs = context.Pipe()
        self._process = context.Process(target=_work, args=(theirs, folder))
        self._process.start()
        theirs.close()

    def is_alive(self) -> bool:
        return self._process.is_alive()

    def kill(self) -> None:
        if hasattr(os, "killpg") and self._process.pid and self.is_alive():
            with suppress(ProcessLookupError):  # it has not made its group yet
                os.killpg(self._process.pid, signal.SIGKILL)
        self._process.kill()
        self._process.join()


class Workers:
    """A few processes that have loaded the library. Their temporary files go in `folder`."""

    def __init__(self, folder: str) -> None:
        self._folder, self._lock = folder, Condition()
        self._idle = [_Worker(folder) for _ in range(_MOST_IDLE)]
        self._busy: set[_Worker] = set()
        self._closed = False

    def run(
        self, task: str, draft: Draft, arguments: Mapping[str, Any]
    ) -> Generator[bytes, None, None]:
        """The lines of a task's answer."""
        worker, done = self._take(), False
        try:
            worker.pipe.send((task, draft, arguments))
            while not done:
                message = b"\n"
                if worker.pipe.poll(_PULSE):
                    done, message = worker.pipe.recv()
                yield message
        except (EOFError, OSError):
            yield line(error=_LOST)
        finally:
            self._release(worker, reusable=done)

    def close(self) -> None:
        with self._lock:
            self._closed = True
            for worker in (*self._idle, *self._busy):
                worker.kill()

    def _take(self) -> _Worker:
        """The worker that was used last, as it remembers the file and the result."""
        with self._lock:
            # Most tasks end sooner than a new process could start.
            self._lock.wait_for(lambda: self._idle, _PULSE)
            if self._closed:
                raise MachineError("the server is stopping.")
            self._idle = [worker for worker in self._idle if worker.is_alive()]
            self._busy.add(worker := self._idle.pop() if self._idle else _Worker(self._folder))
            return worker

    def _release(self, worker: _Worker, *, reusable: bool) -> None:
        with self._lock:
            self._busy.remove(worker)
            if reusable:
                self._idle.append(worker)
            else:
                worker.kill()
                if not self._closed:
                    self._idle.insert(0, _Worker(self._folder))
            while len(self._idle) > _MOST_IDLE:
                self._idle.pop(0).kill()
            self._lock.notify()


def _work(pipe: Connection, folder: str) -> None:
    if hasattr(os, "setsid"):
        os.setsid()  # its own group: Ctrl-C is the server's business, and a kill reaches solvers
    else:
        signal.signal(signal.SIGINT, signal.SIG_IGN)
    tempfile.tempdir = folder
    leave_warnings_to_notices()
    watcher = Thread(target=_exit_with_the_server, args=(folder,), daemon=True)
    watcher.start()
    with suppress(EOFError, ConnectionError):
        while True:
            request, reporter = pipe.recv(), _Reporter(pipe)
            with progress.listening(reporter.advance), progress.announcing(reporter.send):
                pipe.send((True, _answer(*request)))
    watcher.join(_PULSE * 10)


class _Reporter:
    """Passes on the progress of one task."""

    def __init__(self, pipe: Connection) -> None:
        self._pipe, self._due, self._tracker = pipe, monotonic() + _PULSE, progress.Tracker()

    def advance(self, task: str, done: int, total: int | None) -> None:
        self._tracker.advance(task, done, total)
        if monotonic() > self._due and (step := self._tracker.step):
            self.send(step.task, step.done, step.total)

    def send(self, step: str, done: int = 0, total: int | None = None) -> None:
        self._due = monotonic() + _PULSE
        self._pipe.send((False, line(progress={"task": step, "done": done, "total": total})))


def _answer(task: str, draft: Draft, arguments: Mapping[str, Any]) -> bytes:
    try:
        return line(result=TASKS[task](draft, **arguments))
    except (InputError, MachineError) as error:
        return line(error=printable(draft.source.reworded(str(error))))
    except MemoryError:
        return line(error="out of memory; try a smaller input, or allow more memory.")
    except Exception as error:  # the page must hear of it, and the next task may well succeed
        return line(error=f"exactld itself failed ({type(error).__name__}: {quoted(error, 200)}).")


def _exit_with_the_server(folder: str) -> None:
    """A server that was killed could not delete its uploads."""
    if server := parent_process():
        server.join()
        rmtree(folder, ignore_errors=True)
        os._exit(0)
