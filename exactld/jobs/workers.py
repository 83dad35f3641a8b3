"""Spreading tasks over local cores or a Dask cluster."""

from collections.abc import Callable, Generator, Sequence
from dataclasses import dataclass
from typing import TypeVar

from exactld.model.deadline import Deadline
from exactld.model.errors import MachineError, require_count

_Task = TypeVar("_Task")
_Done = TypeVar("_Done")

_UNGUARDED = (
    ' In a script, make this call under `if __name__ == "__main__":`, as each worker runs the '
    "script again."
)


@dataclass(frozen=True)
class Workers:
    """`after_loss` tells the user how to go on if a worker is lost."""

    jobs: int | None
    scheduler: str | None
    after_loss: str

    def __post_init__(self) -> None:
        if self.jobs is not None:
            require_count("the number of jobs", self.jobs, 1, 1024)

    def are_several(self, tasks: int) -> bool:
        """Whether more than one local process would take these."""
        from exactld.model.cores import process_count

        return process_count(self.jobs, tasks) > 1

    def run(
        self, work: Callable[[_Task], _Done], tasks: Sequence[_Task], deadline: Deadline
    ) -> Generator[tuple[_Task, _Done], None, None]:
        """Each task with its result, in the order in which they finish."""
        from concurrent.futures import BrokenExecutor
        from multiprocessing import get_start_method

        from exactld.jobs.cluster import on_cluster
        from exactld.model.cores import on_cores, process_count

        try:
            if tasks and self.scheduler is not None:
                yield from on_cluster(work, tasks, self.scheduler, deadline)
            elif (processes := process_count(self.jobs, len(tasks))) > 1:
                yield from on_cores(work, tasks, processes, deadline)
            else:
                yield from ((task, work(task)) for task in tasks)
        except BrokenExecutor:
            advice = "try fewer --jobs." + _UNGUARDED * (get_start_method() != "fork")
            raise MachineError(f"a worker process died; {advice} {self.after_loss}") from None
        except MachineError as error:
            raise MachineError(f"{error} {self.after_loss}") from None
