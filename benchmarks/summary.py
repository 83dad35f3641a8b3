"""`solve --summary` on all cores, by the clock."""

import json
from collections.abc import Iterable, Iterator
from itertools import product
from time import perf_counter

from benchmarks.equilibria import DENSITIES, on_file
from benchmarks.instances import random_game
from benchmarks.measure import Row, agree


def slowest(agents: int, densities: Iterable[float], alpha: str, seeds: int = 3) -> Iterator[Row]:
    for density in densities:
        times, memory, answers = [], [], []
        for seed in range(seeds):
            game, start = random_game(agents, density, seed, alpha), perf_counter()
            run = on_file("solve", game, "--summary", "--format", "json")
            times.append(perf_counter() - start)
            agree(run.code == 0)
            memory.append(run.megabytes)
            answers.append(json.loads(run.output))
        extremes = [
            answer[key] for answer, key in product(answers, ("least_accurate", "most_accurate"))
        ]
        proved = sum(extreme is None or extreme["proved"] for extreme in extremes)
        note = (
            f"{max(memory):.0f} MB a process, up to {max(len(a['shapes']) for a in answers):,} "
            f"shapes, {proved} of {len(extremes)} extremes proved"
        )
        yield Row(f"G({agents}, {density}), alpha {alpha}", max(times), note=note)


def at_alpha_1() -> Iterator[Row]:
    for agents in (18, 20, 24):
        yield from slowest(agents, DENSITIES, "1")


def at_other_alphas() -> Iterator[Row]:
    for agents, alpha in ((20, "3/4"), (18, "1/2"), (16, "1/4"), (14, "0")):
        yield from slowest(agents, [0.75], alpha, seeds=1)


def at_the_papers_size() -> Iterator[Row]:
    return slowest(30, [0.75], "1", seeds=1)


CASES = [at_alpha_1, at_other_alphas, at_the_papers_size]
