"""How a search hands out its work, without knowing where that runs or whether it is saved."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, Protocol, TypeAlias

from exactld.model.deadline import Deadline
from exactld.model.progress import advance

# It gets a task, and yields what it finds, in forms that JSON can hold.
Work: TypeAlias = Callable[[Any, Deadline], Iterable[Any]]


class Spread(Protocol):
    def __call__(
        self, stage: str, work: Work, tasks: Sequence[Any], deadline: Deadline
    ) -> Iterator[Any]:
        """All that the tasks yield, in any order. `stage` tells them from a search's others."""


def in_turn(stage: str, work: Work, tasks: Sequence[Any], deadline: Deadline) -> Iterator[Any]:
    for done, task in enumerate(tasks):
        advance(stage, done, len(tasks))
        deadline.remaining()
        yield from work(task, deadline)


def pieces(items: Sequence[Any], size: int) -> list[Any]:
    return [items[start : start + size] for start in range(0, len(items), size)]
