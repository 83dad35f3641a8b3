"""Exact indices."""

import random
import sys
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Any

import powerindex
from power_bdd.bdd import BDD, WeightedGame

from benchmarks.baselines import paper_sampler, plain_polynomials
from benchmarks.instances import attachment, chain, token_holders
from benchmarks.measure import Row, agree, apart, command_line, timed, whole_process
from exactld import Election, estimate, load, power


def exact(election: Election, **options: str) -> tuple[float, Any]:
    """The time for all agents' indices and shares, on a copy that has nothing cached."""
    job = partial(power, method="exact", **options)
    return timed(lambda copy: job(copy).agents, lambda: [replace(election)])


def against_sampling() -> Iterator[Row]:
    election = load("example:thirty")
    (ours, agents), (theirs, guesses) = exact(election), timed(partial(paper_sampler, election))
    agree(all(abs(a.power - guess) < 0.02 for a, guess in zip(agents, guesses, strict=True)))
    yield Row("30 agents; the paper's sampling", ours, theirs)
    ours, _ = timed(estimate, lambda: [replace(election)])
    yield Row("`estimate`, 30 agents, 15,000 samples; the same", ours, theirs)


def against_powerindex() -> Iterator[Row]:
    rng = random.Random(0)
    tail = [rng.paretovariate(1.1) for _ in range(188)]
    fund = Election.from_weights({k: round(500_000 * w / sum(tail)) for k, w in enumerate(tail)})
    for case, election in (
        ("188 voters, total weight 500,000", fund),
        ("Electoral College", load("example:electoral-college")),
    ):
        weights, quota = election.integer_form
        peer = powerindex.Game(quota, weights=list(weights))
        (ours, agents), (theirs, _) = exact(election), timed(peer.calc_banzhaf)
        agree(all(abs(a.share - b) < 1e-12 for a, b in zip(agents, peer.banzhaf, strict=True)))
        yield Row(f"{case}; powerindex", ours, theirs)


def _alone(election: Election) -> tuple[float, Any]:
    time, agents = exact(election)
    return time, agents[0].power * 2 ** (len(agents) - 1)


def against_plain_polynomials() -> Iterator[Row]:
    for case, election in (
        ("Attachment forest, 1,000", attachment(1000)),
        ("Attachment forest, 10,000", attachment(10_000)),
        ("Chain, 2,000", chain(2000)),
    ):
        (ours, swings), memory = apart(_alone, election)
        theirs, counts = timed(partial(plain_polynomials, election))
        agree(int(counts[0]) == swings)
        yield Row(f"{case}; plain polynomials", ours, theirs, f"{memory:.0f} MB")
    (ours, _), memory = apart(_alone, chain(100_000))
    yield Row("Chain, 100,000", ours, note=f"{memory:.0f} MB")


def shapley_shubik() -> Iterator[Row]:
    ours, _ = exact(attachment(200), index="shapley-shubik")
    yield Row("Shapley-Shubik, attachment forest, 200", ours)


def against_power_bdd() -> Iterator[Row]:
    council = load("example:eu-council")
    weights, quota = council.integer_form

    def peer() -> list[float]:
        by_heads = WeightedGame(council.min_members, [1] * len(weights))
        return (BDD(WeightedGame(quota, list(weights))) & BDD(by_heads)).calc_banzhaf()

    (ours, agents), (theirs, indices) = exact(council), timed(peer)
    agree([agent.power for agent in agents] == indices)
    yield Row("EU Council, a double majority; power-bdd", ours, theirs)


def other_rules() -> Iterator[Row]:
    for case, election in (
        ("Support 0.6: attachment forest, 3,000", attachment(3000).with_rules(support=0.6)),
        ("Support 0.6: 20,000 holders", token_holders(20_000).with_rules(support=0.6)),
        (
            "At least 30% of the members: 200 holders",
            token_holders(200).with_rules(min_members="30%"),
        ),
        (
            "At least 1,000 members: 20,000 holders",
            token_holders(20_000).with_rules(min_members=1000),
        ),
    ):
        ours, result = timed(power, lambda election=election: [replace(election)])
        [leader] = result.strongest(1)
        width = float(leader.upper / leader.lower - 1)
        yield Row(case, ours, note=f"the leader to a relative {width:.1e}" if width else "exact")


def start_up() -> Iterator[Row]:
    ours = min(command_line("power", "example:thirty").seconds for _ in range(5))
    bare = min(whole_process(sys.executable, "-c", "pass").seconds for _ in range(5))
    yield Row("`exactld power example:thirty`; Python doing nothing", ours, bare)


CASES = [
    against_sampling,
    against_powerindex,
    against_power_bdd,
    against_plain_polynomials,
    shapley_shubik,
    other_rules,
    start_up,
]
