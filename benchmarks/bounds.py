"""Proven bounds."""

import os
import random
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from typing import Any

from flint import arb

from benchmarks import instances
from benchmarks.baselines import ball_arithmetic
from benchmarks.measure import Row, agree, apart, command_line, seconds, timed
from exactld import Election, load, power

QUOTAS = ("4%", "50%", "67%")


def bounded(election: Election, **options: Any) -> tuple[float, Any]:
    def job(copy: Election) -> Any:
        return power(copy, method="bounds", **options)

    return timed(job, lambda: [replace(election)])


def leaders_width(result: Any) -> float:
    """The widest index or share among the 100 leading agents, over its lower end."""
    leaders = [agent for agent in result.strongest(100) if agent.upper]
    ends = [(a.lower, a.upper) for a in leaders] + [(a.share_lower, a.share_upper) for a in leaders]
    return float(max((upper - lower) / lower for lower, upper in ends))


def widths(result: Any) -> str:
    missed = any(notice.code == "wide-bounds" for notice in result.notices)
    return f"leaders {leaders_width(result):.0e}" + (", with a notice" if missed else "")


def stake_tables() -> Iterator[Row]:
    """From file to table. Each size has nine runs, and its row is the slowest."""
    for count in 20_000, 200_000, 1_000_000:
        runs = {}
        for delegating in 0, 0.3, 0.95:
            with TemporaryDirectory() as folder:
                instances.write_stake_table(path := Path(folder) / "table.csv", count, delegating)
                for quota in QUOTAS:
                    run = command_line("power", path, "--quota", quota)
                    agree(run.code == 0 and "All bounds hold" not in run.notices)
                    runs[f"{delegating:.0%} delegating, quota {quota}"] = run
        slowest = max(runs, key=lambda case: runs[case].seconds)
        fastest = seconds(min(run.seconds for run in runs.values()))
        memory = max(run.megabytes for run in runs.values())
        note = f"{slowest}; fastest {fastest}; {memory:,.0f} MB"
        yield Row(f"Stake table of {count:,}, whole process", runs[slowest].seconds, note=note)


def _with_tokens(election: Election, quota: str) -> Election:
    rng = random.Random(0)
    balances = {name: int(rng.lognormvariate(0, 2) * 1e21) for name in election.names}
    choices = {
        name: election.names[to] for name, to in zip(election.names, election.choices, strict=True)
    }
    return Election.from_delegations(choices, weights=balances, quota=quota)


def hard_shapes() -> Iterator[Row]:
    chains = Election.from_delegations({a: a - 1 if a % 20 else None for a in range(4000)})
    for case, shape in (
        ("200 chains of 20", chains),
        ("Chain of 2,000 beside 2,000 voters", instances.chain(2000, 2000)),
        ("Caterpillar, 4,000", instances.caterpillar(4000)),
    ):
        time, result = bounded(_with_tokens(shape, "50%"))
        yield Row(f"{case}, token weights", time, note=widths(result))
    rng = random.Random(0)
    tied = Election.from_weights({a: 10**18 + rng.randrange(10**9) for a in range(4000)})
    time, result = bounded(tied)
    yield Row("4,000 nearly equal balances, tied at the quota", time, note=widths(result))


def _many(kind: str, *arguments: Any) -> tuple[float, str, list[str]]:
    time, result = bounded(getattr(instances, kind)(*arguments))
    return time, widths(result), [str(result["0"].lower), str(result["0"].upper)]


def many_voters() -> Iterator[Row]:
    (time, note, ends), memory = apart(_many, "attachment", 100_000)
    theirs, balls = timed(partial(ball_arithmetic, instances.attachment(100_000)))
    agree(balls[0].overlaps(arb(ends[0]).union(arb(ends[1]))))
    yield Row("Attachment forest, 100,000; `arb_poly`", time, theirs, f"{note}; {memory:.0f} MB")
    for case, *instance in (
        ("Attachment forest, 1,000,000", "attachment", 1_000_000),
        ("Chain of 50,000 beside 50,000 voters", "chain", 50_000, 50_000),
    ):
        (time, note, _), memory = apart(_many, *instance)
        yield Row(case, time, note=f"{note}; {memory:.0f} MB")


def whales_and_dust() -> Iterator[Row]:
    """5 to 40 whales who hold 90% to 99.9%, among 50 to 5,000 holders, at 50% and 67%."""
    for delegating in 0, 0.3, 0.9:
        rng, runs = random.Random(int(10 * delegating) + 100), []
        for seed in range(40):
            count, whales = rng.choice([50, 100, 300, 1000, 2000, 5000]), rng.randint(5, 40)
            held, quota = rng.choice([0.9, 0.99, 0.999]), rng.choice(["50%", "67%"])
            election = instances.whales_and_dust(count, whales, held, quota, seed, delegating)
            time, result = timed(power, lambda election=election: [replace(election)])
            [leader] = result.strongest(1)
            runs.append((time, float(leader.share_upper / leader.share_lower - 1)))
        times, widths = zip(*runs, strict=True)
        note = (
            f"{sum(time <= 3 for time in times)} in 3 s, slowest {seconds(max(times))}; "
            f"{sum(width <= 2e-4 for width in widths)} within 2e-4, widest {max(widths):.0e}"
        )
        yield Row(
            f"40 votes of whales and dust, {delegating:.0%} delegating", median(times), note=note
        )


def shapley_bounds() -> Iterator[Row]:
    for case, election in (
        ("attachment forest, 3,034", instances.attachment(3034)),
        ("token holders on such a forest, 3,034", instances.token_holders(3034)),
        ("token holders on such a forest, 20,000", instances.token_holders(20_000)),
    ):
        time, result = bounded(election, index="shapley-shubik")
        yield Row(f"Shapley-Shubik, {case}", time, note=widths(result))


def real_tables() -> Iterator[Row]:
    """STAKES may name a folder of tables that are not shipped; docs/benchmarks.md says which."""
    if not (folder := os.environ.get("STAKES")):
        return
    for name in "safe-airdrop.csv", "yam-holders.csv":
        runs = [bounded(load(Path(folder, name), quota=quota)) for quota in QUOTAS]
        widest = max((result for _, result in runs), key=leaders_width)
        yield Row(f"{name}, slowest of three quotas", max(t for t, _ in runs), note=widths(widest))


CASES = [stake_tables, real_tables, whales_and_dust, hard_shapes, many_voters, shapley_bounds]
