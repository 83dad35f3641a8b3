"""Exact indices."""

import random
import subprocess
import sys
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Any

import powerindex

from benchmarks.baselines import paper_sampler, plain_polynomials
from benchmarks.instances import attachment, chain
from benchmarks.measure import Row, agree, apart, faster, timed, within
from exactld import Election, estimate, load, power


def exact(election: Election, **options: str) -> tuple[float, Any]:
    """The time for all agents' indices and shares, on a copy that has nothing cached."""
    job = partial(power, method="exact", **options)
    return timed(lambda copy: job(copy).agents, lambda: [replace(election)])


def against_sampling() -> Iterator[Row]:
    election = load("example:thirty")
    (ours, agents), (theirs, guesses) = exact(election), timed(partial(paper_sampler, election))
    agree(all(abs(a.power - guess) < 0.02 for a, guess in zip(agents, guesses, strict=True)))
    yield faster("30 agents; the paper's sampling", ours, theirs, 10_000)
    ours, _ = timed(estimate, lambda: [replace(election)])
    yield faster("`estimate`, 30 agents, 15,000 samples; the same", ours, theirs, 500)


def against_powerindex() -> Iterator[Row]:
    rng = random.Random(0)
    tail = [rng.paretovariate(1.1) for _ in range(188)]
    fund = Election.from_weights({k: round(500_000 * w / sum(tail)) for k, w in enumerate(tail)})
    for case, election, times in (
        ("188 voters, total weight 500,000", fund, 100),
        ("Electoral College", load("example:electoral-college"), 1),
    ):
        weights, quota = election.integer_form
        peer = powerindex.Game(quota, weights=list(weights))
        (ours, agents), (theirs, _) = exact(election), timed(peer.calc_banzhaf)
        agree(all(abs(a.share - b) < 1e-12 for a, b in zip(agents, peer.banzhaf, strict=True)))
        yield faster(f"{case}; powerindex", ours, theirs, times)


def _alone(election: Election) -> tuple[float, Any]:
    time, agents = exact(election)
    return time, agents[0].power * 2 ** (len(agents) - 1)


def against_plain_polynomials() -> Iterator[Row]:
    for case, election, limit in (
        ("Attachment forest, 1,000", attachment(1000), None),
        ("Attachment forest, 3,000", attachment(3000), None),
        ("Attachment forest, 10,000", attachment(10_000), 2),
        ("Chain, 2,000", chain(2000), 1),
    ):
        (ours, swings), memory = apart(_alone, election)
        theirs, counts = timed(partial(plain_polynomials, election))
        agree(int(counts[0]) == swings)
        case, note = f"{case}; plain polynomials", f"{memory:.0f} MB"
        if limit:
            yield within(case, ours, limit, note, theirs, memory < 1000 and ours <= theirs)
        else:
            yield Row(case, ours, theirs, note)
    (ours, _), memory = apart(_alone, chain(100_000))
    yield Row("Chain, 100,000", ours, note=f"{memory:.0f} MB")


def shapley_shubik() -> Iterator[Row]:
    ours, _ = exact(attachment(200), index="shapley-shubik")
    yield within("Shapley-Shubik, attachment forest, 200", ours, 10)


def start_up() -> Iterator[Row]:
    def command(*words: str) -> float:
        run = partial(subprocess.run, [sys.executable, *words], check=True, capture_output=True)
        return timed(run)[0]

    ours, bare = command("-m", "exactld", "power", "example:thirty"), command("-c", "pass")
    yield within("`exactld power example:thirty`; Python doing nothing", ours, 0.3, baseline=bare)


CASES = [against_sampling, against_powerindex, against_plain_polynomials, shapley_shubik, start_up]
