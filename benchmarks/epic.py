"""Whole process against whole process with EPIC, Staudacher's C++ program for weighted votes.

`EPIC` is the path of that program; without it there are no rows. Its own test cases are used
too if their folder, `test_cases`, lies beside it.
"""

import json
import os
import random
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from benchmarks.measure import Process, Row, agree, command_line, whole_process

EPIC = os.environ.get("EPIC", "")
PRINTED = Fraction(1, 10**5)  # EPIC prints six digits


class Vote(NamedTuple):
    weights: list[int]
    quota: int
    origin: str

    def __str__(self) -> str:
        return f"{len(self.weights):,} voters, {self.origin}, quota {self.quota:,}"


def uniform(count: int, heaviest: int, percent: int = 50) -> Vote:
    rng = random.Random(0)
    weights = [rng.randint(1, heaviest) for _ in range(count)]
    origin = f"weights to {heaviest:,}" + ("" if percent == 50 else f", {percent}%")
    return Vote(weights, sum(weights) * percent // 100 + 1, origin)


def its_own(*patterns: str) -> Iterator[Vote]:
    """Some of its files start with their quota. The others have a majority."""
    for pattern in patterns:
        for path in Path(EPIC).parent.glob(f"test_cases/*/{pattern}.csv"):
            weights = list(map(int, path.read_text().split()))
            quota = weights.pop(0) if ".q" in path.name else sum(weights) // 2 + 1
            yield Vote(weights, quota, "EPIC's case")


def quickest(run: Callable[[], Process]) -> Process:
    """The best of as many runs as fit in three seconds."""
    runs = [run()]
    while sum(each.seconds for each in runs) < 3 and not runs[0].code:
        runs.append(run())
    assert not runs[0].code, f"exit code {runs[0].code}"
    return min(runs)


def compared(vote: Vote, epic_index: str, index: str, *methods: str) -> Iterator[Row]:
    with TemporaryDirectory() as folder:
        column, table = Path(folder, "weights.csv"), Path(folder, "table.csv")
        column.write_text("".join(f"{weight}\n" for weight in vote.weights))
        table.write_text(
            "name,weight\n" + "".join(f"p{k},{w}\n" for k, w in enumerate(vote.weights))
        )
        options = "-i", epic_index, "-w", column, "-q", vote.quota, "--quiet"
        theirs = quickest(partial(whole_process, EPIC, *options))
        lines = (line for line in theirs.output.splitlines() if line.startswith("P"))
        shares = [Fraction(line.split()[1]) for line in lines]
        for method in methods:
            options = "--quota", vote.quota, "--index", index, "--method", method
            ours = quickest(partial(command_line, "power", table, *options, "--format", "json"))
            result = json.loads(ours.output)
            agree(all(map(holds, result["agents"], shares)) and len(shares) == len(vote.weights))
            title = "Banzhaf" if epic_index == "BZ" else f"Shapley-Shubik, {method}"
            yield Row(f"{title}: {vote}", ours.seconds, theirs.seconds, result["algorithm"])


def holds(agent: dict[str, str], share: Fraction) -> bool:
    lower, upper = (
        Fraction(agent.get("share") or agent[f"share_{end}"]) for end in ("lower", "upper")
    )
    return lower * (1 - PRINTED) <= share <= upper * (1 + PRINTED)


def epic_shapley_shubik() -> Iterator[Row]:
    for vote in its_own("uniform.n150.*", "uniform.n100.*"):
        yield from compared(vote, "SH", "shapley-shubik", "exact", "bounds")
    yield from compared(uniform(140, 1000), "SH", "shapley-shubik", "exact", "bounds")
    for vote in uniform(30, 10**5), uniform(150, 1000, 90), uniform(400, 5):
        yield from compared(vote, "SH", "shapley-shubik", "exact")


def epic_banzhaf() -> Iterator[Row]:
    for vote in (
        *its_own("uniform.n150.*", "87*noCoalitions", "normal_sqrd.n200.*", "741*noCoalitions"),
        *its_own("3034*noCoalitions"),
        uniform(30, 10**6),
        uniform(50, 10**5),
        uniform(100, 10**4),
        uniform(3000, 4),
        uniform(3000, 100, 99),
    ):
        yield from compared(vote, "BZ", "delegative-banzhaf", "exact")


CASES = [epic_shapley_shubik, epic_banzhaf] if EPIC else []
