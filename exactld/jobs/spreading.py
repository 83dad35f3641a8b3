"""A search's tasks on workers, with a journal of those that are finished."""

import json
from collections.abc import Generator, Iterable, Iterator, Sequence
from contextlib import closing
from functools import partial
from hashlib import sha256
from time import monotonic
from typing import Any

from exactld.equilibria.engines.spread import Work
from exactld.formats.journal import Journal
from exactld.jobs.workers import Workers
from exactld.model.deadline import Deadline
from exactld.model.progress import advance

_ALONE = 0.3  # seconds of a stage before other processes are worth starting


class Spreading:
    """A `Spread`. `resumed` counts the tasks that the journal had, and `used` all."""

    def __init__(self, workers: Workers, journal: Journal | None) -> None:
        self._workers, self._journal = workers, journal
        entries = journal.entries() if journal else []
        self._saved = dict(entries)
        self.resumed = self.used = 0

    def __call__(
        self, stage: str, work: Work, tasks: Sequence[Any], deadline: Deadline
    ) -> Iterator[Any]:
        self.used += len(tasks)
        waiting = []
        for task in tasks:
            if (key := _key(stage, task) if self._journal else "") in self._saved:
                self.resumed += 1
                yield from self._saved.pop(key)
            else:
                waiting.append((key, task))
        before = len(tasks) - len(waiting)
        advance(stage, before, len(tasks))
        with closing(self._results(work, waiting, deadline)) as results:
            for done, (key, items) in enumerate(results, before + 1):
                found = []
                for item in items:
                    if self._journal:
                        found.append(item)
                    yield item
                if self._journal:
                    self._journal.add([key, found])
                advance(stage, done, len(tasks))

    def _results(
        self, work: Work, tasks: list[tuple[str, Any]], deadline: Deadline
    ) -> Generator[tuple[str, Iterable[Any]], None, None]:
        """Work in this process yields as it finds, so that a time-out keeps that."""
        workers, started = self._workers, monotonic()
        for done, (key, task) in enumerate(tasks):
            is_long = monotonic() > started + _ALONE
            if workers.scheduler is not None or (
                is_long and workers.are_several(len(tasks) - done)
            ):
                with closing(workers.run(partial(_whole, work), tasks[done:], deadline)) as results:
                    yield from ((key, found) for (key, _), found in results)
                return
            deadline.remaining()
            yield key, work(task, deadline)


def _whole(work: Work, keyed: tuple[str, Any]) -> list[Any]:
    return list(work(keyed[1], Deadline()))


def _key(stage: str, task: Any) -> str:
    """By what a task is, so that a release which cuts the work otherwise believes no old line."""
    text = json.dumps([stage, task], default=lambda part: getattr(part, "tolist", part.__repr__)())
    return sha256(text.encode()).hexdigest()[:32]
