"""Running an experiment into a folder, from wherever an earlier run stopped."""

from collections.abc import Iterator, Sequence
from contextlib import closing
from pathlib import Path

from exactld.formats.files import PathLike, write_atomically
from exactld.formats.journal import Journal
from exactld.formats.networks import read_network
from exactld.indices.sampling.estimate import PAPER_SAMPLES
from exactld.model.errors import InputError, quoted, require_count
from exactld.model.numbers import Number, exact
from exactld.model.progress import advance
from exactld.report import experiment_files
from exactld.simulation.dynamics import PAPER_ROUNDS
from exactld.simulation.perception import Perceived
from exactld.simulation.results import Experiment
from exactld.simulation.settings import FAMILIES, Accuracies, Letter, Settings, layout
from exactld.simulation.workers import run_all


def experiment(
    name: Letter,
    out: PathLike,
    *,
    instances: int = 50,
    agents: int | None = None,
    grid: Sequence[Number] | None = None,
    density: Number | None = None,
    alpha: Number | None = None,
    quota: Number | None = None,
    network: PathLike = "random",
    undirected: bool = False,
    accuracies: Accuracies = "shared",
    power: Perceived = "exact",
    samples: int = PAPER_SAMPLES,
    max_rounds: int = PAPER_ROUNDS,
    seed: int = 0,
    jobs: int | None = None,
    scheduler: str | None = None,
) -> Experiment:
    """Run experiment "A" (density), "B" (alpha) or "C" (quota), and write the results to `out`.

    The arguments are those of the command line, and default to the paper's. Calling it again
    resumes an unfinished run, or returns a finished one.
    """
    if jobs is not None:
        require_count("the number of jobs", jobs, 1, 1024)
    if network not in FAMILIES and not Path(network).exists():
        raise InputError(f"the network is {quoted(network)}; give a file or {', '.join(FAMILIES)}.")
    notices: list[str] = []
    graph: str | dict[str, list[str]] = str(network)
    if network not in FAMILIES:
        graph = read_network(network, undirected=undirected, notices=notices)
    settings = Settings(
        **layout(name, agents, grid, {"density": density, "alpha": alpha, "quota": quota}, graph),
        instances=instances,
        accuracies=accuracies,
        power=power,
        samples=samples,
        max_rounds=max_rounds,
        seed=seed,
    )
    journal = Journal(Path(out), settings.document(), experiment_files.NAMES)
    done = {(value, instance): rows for value, instance, rows in journal.entries()}
    tasks = [(value, number) for value in settings.grid for number in range(1, instances + 1)]
    waiting = [task for task in tasks if task not in done]
    notices += _notices(settings, len(tasks) - len(waiting))
    with closing(run_all(settings, waiting, jobs, scheduler)) as finished:
        for task, rows in finished:
            journal.add([*task, rows])
            done[task] = rows
            advance("Running instances", len(done), len(tasks))
    measured = tuple(row for task in tasks for row in done[task])
    result = Experiment(settings, measured, tuple(notices))
    contents = experiment_files.contents(result)
    write_atomically({Path(out) / file: content for file, content in contents.items()})
    return result


def _notices(settings: Settings, resumed: int) -> Iterator[str]:
    if resumed:
        yield f"{resumed:,} instances were already finished in this folder, and were kept."
    if settings.network == "scale-free" and 2 * exact(settings.density[-1]) > 1:
        yield "A scale-free network has a density of at most about 1/2; `edges` has its size."
