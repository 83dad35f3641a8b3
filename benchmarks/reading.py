"""From a file of token holders to an election, beside what pandas needs only to split the file."""

import random
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory
from time import process_time

from benchmarks.measure import Row, agree, apart
from exactld import load


def write_holders(path: Path, count: int, seed: int = 0) -> int:
    """Mixed-case addresses with balances of up to 24 digits; half delegate. Gives the total."""
    draw = random.Random(seed)
    addresses = [f"0x{draw.getrandbits(80):020x}{draw.getrandbits(80):020X}" for _ in range(count)]
    delegates = addresses[: count // 100]
    total = 0
    with path.open("w") as file:
        file.write("name,weight,delegate\n")
        for position, address in enumerate(addresses):
            total += (balance := draw.randrange(10**24))
            delegating = position >= len(delegates) and draw.random() < 0.5
            file.write(f"{address},{balance},{draw.choice(delegates) if delegating else ''}\n")
    return total


def _ours(path: Path) -> tuple[float, int]:
    start = process_time()
    election = load(path)
    return process_time() - start, int(election.total_weight)


def _pandas(path: Path) -> tuple[float, int]:
    import pandas

    start = process_time()
    total = sum(map(int, pandas.read_csv(path, dtype=str)["weight"]))
    return process_time() - start, total


def holder_tables() -> Iterator[Row]:
    for count in (200_000, 1_000_000):
        with TemporaryDirectory() as folder:
            total = write_holders(path := Path(folder) / "holders.csv", count)
            (ours, our_total), peak = apart(_ours, path)
            (theirs, their_total), _ = apart(_pandas, path)
        agree(total == our_total == their_total)
        case = f"Loading {count:,} holders, CPU time; pandas' `read_csv` and `int`"
        yield Row(case, ours, theirs, f"{peak:,.0f} MB")


CASES = [holder_tables]
