"""Timing, and the rows of the report."""

import resource
import sys
from collections.abc import Callable, Iterable
from multiprocessing import get_context
from statistics import median
from time import perf_counter
from typing import Any, NamedTuple


class Row(NamedTuple):
    case: str
    ours: float
    baseline: float | None = None
    note: str = ""
    target: str = ""
    met: bool | None = None

    def __str__(self) -> str:
        ratio = self.baseline and f"{float(f'{self.baseline / self.ours:.3g}'):,g}x"
        target = self.target and f"{self.target}: {'met' if self.met else 'MISSED'}"
        cells = self.case, seconds(self.ours), seconds(self.baseline), ratio, self.note, target
        return "| " + " | ".join(cell or "" for cell in cells) + " |"


def seconds(time: float | None) -> str | None:
    return time and (f"{time * 1000:.3g} ms" if time < 0.1 else f"{time:.3g} s")


def faster(case: str, ours: float, baseline: float, times: int) -> Row:
    return Row(case, ours, baseline, "", f"{times:,}x", baseline >= times * ours)


def within(
    case: str,
    ours: float,
    limit: float,
    note: str = "",
    baseline: float | None = None,
    also: object = True,
) -> Row:
    return Row(case, ours, baseline, note, f"{limit:g} s", bool(ours <= limit and also))


def timed(job: Callable[..., Any], fresh: Callable[[], Iterable[Any]] = tuple) -> tuple[float, Any]:
    """The median time of as many runs as fit in a second, and the result.

    `fresh` makes the arguments anew outside the clock, so that no run profits from a cache.
    """
    times = []
    while sum(times) < 1 and len(times) < 300:
        arguments = fresh()
        start = perf_counter()
        result = job(*arguments)
        times.append(perf_counter() - start)
    return median(times), result


def apart(job: Callable[..., Any], *arguments: Any) -> tuple[Any, float]:
    """Run in a new process, and give the result and that process's peak memory in MB."""
    with get_context("forkserver").Pool(1) as pool:
        return pool.apply(_with_peak, (job, arguments))


def _with_peak(job: Callable[..., Any], arguments: Iterable[Any]) -> tuple[Any, float]:
    result = job(*arguments)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return result, peak / (1e6 if sys.platform == "darwin" else 1e3)


def agree(condition: object) -> None:
    if not condition:
        raise AssertionError("the baseline gives another answer")
