"""Timing, and the rows of the report."""

import os
import subprocess
import sys
from collections.abc import Callable, Iterable
from multiprocessing import get_context
from statistics import median
from tempfile import TemporaryFile
from time import process_time
from typing import Any, NamedTuple


class Row(NamedTuple):
    case: str
    ours: float
    baseline: float | None = None
    note: str = ""

    def __str__(self) -> str:
        ratio = self.baseline and f"{float(f'{self.baseline / self.ours:.3g}'):,g}x"
        cells = self.case, seconds(self.ours), seconds(self.baseline), ratio, self.note
        return "| " + " | ".join(cell or "" for cell in cells) + " |"


def seconds(time: float | None) -> str | None:
    return time and (f"{time * 1000:.3g} ms" if time < 0.1 else f"{time:.3g} s")


def timed(
    job: Callable[..., Any],
    fresh: Callable[[], Iterable[Any]] = tuple,
    clock: Callable[[], float] = process_time,
) -> tuple[float, Any]:
    """The median time of as many runs as fit in a second, and the result.

    `fresh` makes the arguments anew outside the clock, so that no run profits from a cache.
    """
    times = []
    while sum(times) < 1 and len(times) < 300:
        arguments = fresh()
        start = clock()
        result = job(*arguments)
        times.append(clock() - start)
    return median(times), result


def apart(job: Callable[..., Any], *arguments: Any) -> tuple[Any, float]:
    """Run in a new process, and give the result and that process's peak memory in MB."""
    with get_context("forkserver").Pool(1) as pool:
        return pool.apply(_with_peak, (job, arguments))


def _with_peak(job: Callable[..., Any], arguments: Iterable[Any]) -> tuple[Any, float]:
    import resource  # Windows has none, and the tests import this module

    result = job(*arguments)
    return result, _megabytes(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)


class Process(NamedTuple):
    seconds: float  # of the processor, user and system
    megabytes: float
    output: str
    code: int
    notices: str


def whole_process(*command: object) -> Process:
    """Run a program to its end, start-up included."""
    with TemporaryFile("w+") as output, TemporaryFile("w+") as notices:
        child = subprocess.Popen(list(map(str, command)), stdout=output, stderr=notices)
        _, status, usage = os.wait4(child.pid, 0)
        child.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        notices.seek(0)
        time = usage.ru_utime + usage.ru_stime
        memory = _megabytes(usage.ru_maxrss)
        return Process(time, memory, output.read(), child.returncode, notices.read())


def command_line(*arguments: object) -> Process:
    return whole_process(sys.executable, "-m", "exactld", *arguments)


def _megabytes(peak: int) -> float:
    return peak / (1e6 if sys.platform == "darwin" else 1e3)


def agree(condition: object) -> None:
    if not condition:
        raise AssertionError("the baseline gives another answer")
