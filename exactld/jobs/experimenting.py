"""Running an experiment into a folder, from wherever an earlier run stopped."""

from collections.abc import Iterator, Sequence
from contextlib import closing
from functools import partial
from pathlib import Path

from exactld.formats.files import PathLike, write_atomically
from exactld.formats.journal import Journal
from exactld.indices.sampling.estimate import PAPER_SAMPLES
from exactld.jobs.workers import Workers
from exactld.model.deadline import Deadline
from exactld.model.errors import InputError, quoted
from exactld.model.network import Edges, Network, edges_of, mirrored
from exactld.model.notice import Notice, warn
from exactld.model.numbers import Number, exact
from exactld.model.progress import advance
from exactld.report import experiment_files
from exactld.simulation.dynamics import PAPER_ROUNDS
from exactld.simulation.measures import run_instance
from exactld.simulation.perception import Perceived
from exactld.simulation.results import Experiment
from exactld.simulation.settings import FAMILIES, Accuracies, Letter, Settings, layout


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
    network: Network = "random",
    undirected: bool = False,
    accuracies: Accuracies = "shared",
    method: Perceived = "exact",
    samples: int = PAPER_SAMPLES,
    max_rounds: int = PAPER_ROUNDS,
    seed: int = 0,
    jobs: int | None = None,
    scheduler: str | None = None,
    power: Perceived | None = None,
) -> Experiment:
    """Run experiment "A" (density), "B" (alpha) or "C" (quota), and write the results to `out`.

    The defaults are the paper's. Calling it again resumes an unfinished run, or returns a finished
    one.

    Args:
        name: The experiment's letter.
        out: The folder for the results.
        instances: How many games for each value of the grid.
        agents: How many in each game. The default is 30.
        grid: The values of the varied parameter.
        density: The share of pairs that are linked.
        alpha: The exponent of power in utility.
        quota: A weight, or a share such as "60%".
        network: "random", "small-world", "regular" or "scale-free"; or a path, a mapping or a
            networkx graph.
        undirected: Whether each edge of a given network goes both ways.
        accuracies: "shared" by all instances, or "fresh" for each.
        method: Whether agents decide on "exact" or on "sampled" power.
        samples: How many coalitions each sampled value rests on.
        max_rounds: A limit on iterated better response.
        seed: The same seed repeats a run exactly.
        jobs: How many local processes. The default is one for each core.
        scheduler: The address of a Dask cluster to run on.
        power: An older name for `method`.

    Raises:
        InputError: An argument is not valid, or the folder holds a run with other settings.
        MachineError: The disk is full, or a worker was lost.
    """
    workers = Workers(
        jobs, scheduler, "Finished instances are saved; run the same command to go on."
    )
    notices: list[Notice] = []
    graph = _family_or_edges(network, undirected, notices)
    warn(notices)
    settings = Settings(
        **layout(name, agents, grid, {"density": density, "alpha": alpha, "quota": quota}, graph),
        instances=instances,
        accuracies=accuracies,
        power=power or method,
        samples=samples,
        max_rounds=max_rounds,
        seed=seed,
    )
    journal = Journal(Path(out), settings.document(), experiment_files.NAMES)
    done = {(value, instance): rows for value, instance, rows in journal.entries()}
    tasks = [(value, number) for value in settings.grid for number in range(1, instances + 1)]
    waiting = [task for task in tasks if task not in done]
    notices += _notices(settings, len(tasks) - len(waiting))
    with closing(workers.run(partial(run_instance, settings), waiting, Deadline())) as finished:
        for task, rows in finished:
            journal.add([*task, rows])
            done[task] = rows
            advance("Running instances", len(done), len(tasks))
    measured = tuple(row for task in tasks for row in done[task])
    result = Experiment(settings, measured, tuple(notices))
    contents = experiment_files.contents(result)
    write_atomically({Path(out) / file: content for file, content in contents.items()})
    return result


def _family_or_edges(network: Network, undirected: bool, notices: list[Notice]) -> str | Edges:
    if isinstance(network, str) and network in FAMILIES:
        return network
    if isinstance(network, str | Path) and not Path(network).exists():
        raise InputError(f"the network is {quoted(network)}; give a file or {', '.join(FAMILIES)}.")
    edges = edges_of(network, notices, undirected=undirected)
    return edges if edges == "complete" else {name: edges.get(name, []) for name in mirrored(edges)}


def _notices(settings: Settings, resumed: int) -> Iterator[Notice]:
    if resumed:
        text = f"{resumed:,} instances were already finished in this folder, and were kept."
        yield Notice("resumed", text, instances=resumed)
    if settings.network == "scale-free" and 2 * exact(settings.density[-1]) > 1:
        text = "A scale-free network has a density of at most about 1/2; `edges` has its size."
        yield Notice("density-out-of-reach", text)
