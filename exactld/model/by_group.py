"""One job done on each group of a table."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from time import monotonic
from typing import Any, ClassVar, Generic, TypeVar

from exactld.model import progress
from exactld.model.deadline import Deadline, OutOfTimeError
from exactld.model.election import Election
from exactld.model.errors import InputError, counted
from exactld.model.groups import Groups
from exactld.model.notice import Notice
from exactld.model.result import Drawable

_Answer = TypeVar("_Answer", bound=Any)  # a result with `overview` and `heading`
_Job = Callable[[Election, float | None], _Answer]  # takes the seconds that it may use

_WORTH_PROCESSES = 1.5  # seconds of work that seem to be left


@dataclass(frozen=True, repr=False, eq=False)
class ByGroup(Drawable, Mapping[str, _Answer], Generic[_Answer]):
    """A mapping from each group to its result. As a table it has a row for each group."""

    groups: Groups[_Answer]
    _MIDDLES: ClassVar = {"power": "", "share": "share_", "gini": "gini_"}

    @property
    def failures(self) -> Mapping[str, Exception]:
        """The error of each group that has no result."""
        return self.groups.failures

    @property
    def notices(self) -> tuple[Notice, ...]:  # type: ignore[override]
        return self.groups.notices

    def __getitem__(self, group: object) -> _Answer:
        return self.groups[group]

    def __iter__(self) -> Iterator[str]:
        return iter(self.groups)

    def __len__(self) -> int:
        return len(self.groups)

    def summary(self) -> str:
        results = list(self.values())
        failed = f", and {len(self.failures):,} without an answer" if self.failures else ""
        return (
            f"{results[0].heading(results)}: {counted(len(self), 'group')} by "
            f"{self.groups.by}{failed}."
        )

    def rows(self) -> list[dict[str, Any]]:
        return [{"group": group, **result.overview()} for group, result in self.items()]


def for_each(
    elections: Groups[Election],
    job: _Job[_Answer],
    timeout: float | None = None,
    *,
    may_start_processes: bool = False,
) -> ByGroup[_Answer]:
    """Do the job on every group. They share the time, and one that fails costs only itself."""
    Deadline(timeout)  # refuses a bad one
    start, waiting = monotonic(), dict(elections)
    done: dict[str, _Answer | Exception] = dict(elections.failures)

    def share_of_time(processes: int = 1) -> float | None:
        if timeout is None:
            return None
        return max(start + timeout - monotonic(), 0) / -(-len(waiting) // processes)

    def record(group: str, answer: _Answer | Exception) -> None:
        done[group] = answer
        del waiting[group]
        progress.advance("groups", len(elections) - len(waiting), len(elections))

    progress.advance("groups", 0, len(elections))
    while waiting:
        finished = len(elections) - len(waiting)
        forecast = (monotonic() - start) * len(waiting) / max(finished, 1)
        if may_start_processes and forecast > _WORTH_PROCESSES:
            may_start_processes = False
            for group, answer in _in_processes(job, waiting, share_of_time):
                record(group, answer)
        else:
            task = next(iter(waiting.items()))
            record(task[0], _attempt(job, share_of_time(), task))
    return ByGroup(Groups.gathered(elections.by, {group: done[group] for group in elections.order}))


def _in_processes(
    job: _Job[_Answer],
    waiting: Mapping[str, Election],
    share_of_time: Callable[[int], float | None],
) -> Iterator[tuple[str, _Answer | Exception]]:
    """As many answers as the workers give before one of them dies."""
    from concurrent.futures import BrokenExecutor

    from exactld.model.cores import on_cores, process_count

    if (processes := process_count(None, len(waiting))) > 1:
        work = partial(_quietly, job, share_of_time(processes))
        with suppress(BrokenExecutor):
            for (group, _), answer in on_cores(work, list(waiting.items()), processes):
                yield group, answer


def _quietly(
    job: _Job[_Answer], seconds: float | None, task: tuple[str, Election]
) -> _Answer | Exception:
    with progress.listening(None):
        return _attempt(job, seconds, task)


def _attempt(
    job: _Job[_Answer], seconds: float | None, task: tuple[str, Election]
) -> _Answer | Exception:
    try:
        return job(task[1], seconds)
    except InputError as error:
        return error
    except TimeoutError:
        return OutOfTimeError("time ran out, so it is undecided.")
