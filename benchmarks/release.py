"""This checkout beside the last release, on real data. Both are whole processes."""

import csv
import json
import os
import subprocess
import sys
import tarfile
from collections.abc import Iterator
from contextlib import chdir, contextmanager
from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory

from gmpy2 import mpq

from benchmarks.measure import Process, Row, agree, command_line

RELEASE = "e7f318f"  # 0.2.0
_RUNS = 3  # at most, and no more once they have taken so many seconds


@contextmanager
def released() -> Iterator[Path]:
    """A folder in which `python -m exactld` is the release."""
    root = Path(__file__).parent.parent
    packed = subprocess.check_output(["git", "archive", RELEASE, "exactld"], cwd=root)
    with TemporaryDirectory() as folder, tarfile.open(fileobj=BytesIO(packed)) as archive:
        archive.extractall(folder, filter="data")
        subprocess.check_call([sys.executable, "-m", "compileall", "-q", folder, root / "exactld"])
        yield Path(folder)


def _quickest(*words: object) -> Process:
    runs = [command_line("power", *words, "--format", "json")]
    while len(runs) < _RUNS and sum(run.seconds for run in runs) < _RUNS:
        runs.append(command_line("power", *words, "--format", "json"))
    agree(all(run.code == 0 for run in runs))
    return min(runs)


def _shares(run: Process) -> list[tuple[float, float]]:
    def ends(agent: dict[str, str]) -> tuple[float, float]:
        if "share" in agent:
            return (float(mpq(agent["share"])),) * 2
        return float(agent["share_lower"]), float(agent["share_upper"])

    return [ends(agent) for agent in json.loads(run.output)["agents"]]


def _compared(case: str, release: Path, *words: object) -> Row:
    ours = _quickest(*words)
    with chdir(release):
        theirs = _quickest(*words)
    now, then = _shares(ours), _shares(theirs)
    agree(all(a[0] <= b[1] and b[0] <= a[1] for a, b in zip(now, then, strict=True)))
    widths = [
        f"{high / low - 1:.0e}" if low < high else "exact" for low, high in map(max, (now, then))
    ]
    return Row(case, ours.seconds, theirs.seconds, "{}, against {}".format(*widths))


def real_data() -> Iterator[Row]:
    """STAKES may name a folder of tables that are not shipped; docs/benchmarks.md says which."""
    if not (name := os.environ.get("STAKES")):
        return
    folder = Path(name).resolve()
    with (folder / "uniswap-votes.csv").open(encoding="utf-8", newline="") as file:
        proposals = sorted({row["PROPOSAL"] for row in csv.DictReader(file)})
    with released() as release:
        for proposal in proposals:
            words = folder / "uniswap-votes.csv", "--where", f"PROPOSAL={proposal}"
            yield _compared(f"Uniswap {proposal}", release, *words)
        for number in "357", "379", "381":
            words = "--where", f"referendum_index={number}", "--column", "weight=votes"
            table = folder / "kusama-referenda.csv"
            yield _compared(f"Kusama {number}", release, table, *words, "--repeats", "last")
        for table in "safe-airdrop.csv", "yam-holders.csv", "aiib-87.csv", "epic-3034.csv":
            yield _compared(table, release, folder / table)
        words = "--quota", "65%", "--min-members", "16"
        yield _compared("eu28.csv", release, folder / "eu28.csv", *words)


CASES = [real_data]
