"""Proven bounds."""

import os
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Any

from flint import arb

from benchmarks import instances
from benchmarks.baselines import ball_arithmetic
from benchmarks.measure import Row, agree, apart, faster, timed, within
from exactld import Election, estimate, load, power


def bounded(election: Election) -> tuple[float, Any]:
    return timed(lambda copy: power(copy, method="bounds").agents, lambda: [replace(election)])


def _many(kind: str, *arguments: Any) -> tuple[float, float, list[str]]:
    time, agents = bounded(getattr(instances, kind)(*arguments))
    widest = max((a.upper - a.lower) / a.lower for a in agents if a.upper)
    return time, float(widest), [str(agents[0].lower), str(agents[0].upper)]


def many_voters() -> Iterator[Row]:
    for case, limit, *instance in (
        ("Attachment forest, 10,000", None, "attachment", 10_000),
        ("Attachment forest, 100,000", 20, "attachment", 100_000),
        ("The same, quota 10%", None, "attachment", 100_000, 0, "10%"),
        ("The same, quota 90%", None, "attachment", 100_000, 0, "90%"),
        ("One star, 100,000", None, "stars", 1, 100_000),
        ("Chain of 50,000 beside 50,000 voters", None, "chain", 50_000, 50_000),
        ("Caterpillar, 100,000", None, "caterpillar", 100_000),
        ("Attachment forest, 1,000,000", 60, "attachment", 1_000_000),
    ):
        (time, widest, ends), memory = apart(_many, *instance)
        note = f"{memory:.0f} MB, relative width {widest:.1e}"
        if limit:
            yield within(case, time, limit, note, also=widest <= 1e-9 and memory < 2000)
        else:
            yield Row(case, time, note=note)
        if limit == 20:
            theirs, balls = timed(partial(ball_arithmetic, instances.attachment(100_000)))
            agree(balls[0].overlaps(arb(ends[0]).union(arb(ends[1]))))
            yield faster("The same; `arb_poly` on the same product tree", time, theirs, 6)


def _tokens(election: Election) -> tuple[float, ...]:
    time, agents = bounded(election)
    guesses = estimate(election).agents
    agree(
        all(g.lower <= a.upper and a.lower <= g.upper for a, g in zip(agents, guesses, strict=True))
    )
    widths = zip(*((a.upper - a.lower, a.share_upper - a.share_lower) for a in agents), strict=True)
    return time, *(float(max(column)) for column in widths)


def token_weights() -> Iterator[Row]:
    """KUSAMA may name a table of referenda; docs/benchmarks.md says which."""
    elections = {"5,000 holders of heavy-tailed balances": instances.token_holders(5000)}
    for number in ("357", "379", "381") if (table := os.environ.get("KUSAMA")) else ():
        reading = {"where": {"referendum_index": number}, "columns": {"weight": "votes"}}
        election = load(table, repeats="last", **reading)
        elections[f"Kusama referendum {number}, {len(election.names)} agents"] = election
    for case, election in elections.items():
        (time, index, share), memory = apart(_tokens, election)
        note = f"{memory:.0f} MB, width {index:.1e} (share {share:.1e})"
        if case.startswith("Kusama"):
            yield within(case, time, 30, note, also=max(index, share) <= 0.001)
        else:
            yield Row(case, time, note=note)


CASES = [many_voters, token_weights]
