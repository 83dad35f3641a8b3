"""Votes with turnout: how far counting reaches, and what sampling costs."""

import os
import random
from collections.abc import Iterator
from pathlib import Path
from time import process_time

from benchmarks.measure import Row, agree
from exactld import Election, Power, load, notions, power

_SHAPES = {
    "flat": lambda agent, count, draw: agent,
    "star": lambda agent, count, draw: 0,
    "chain": lambda agent, count, draw: max(agent - 1, 0),
    "binary tree": lambda agent, count, draw: agent // 2,
    "three stars": lambda agent, count, draw: agent % 3,
    "random tree": lambda agent, count, draw: draw.randrange(max(agent, 1)),
    "random choices": lambda agent, count, draw: draw.randrange(count),
    "cycle": lambda agent, count, draw: (agent + 1) % count,
    "cycle with leaves": lambda agent, count, draw: (agent + 1) % 3,
}


def shaped(shape: str, count: int, heaviest: int, counts: str) -> Election:
    draw = random.Random(count)
    choices = {agent: _SHAPES[shape](agent, count, draw) for agent in range(count)}
    weights = {agent: draw.randint(1, heaviest) for agent in choices}
    return Election.from_delegations(choices, weights=weights).with_rules(
        override=True, turnout="70%,20%", quorum="40%", quorum_counts=counts
    )


def validators(delegators: int, count: int = 150) -> Election:
    """Lognormal stakes, delegated by Zipf's law."""
    draw, names = random.Random(1), [f"validator {k}" for k in range(count)]
    picks = draw.choices(names, [(k + 1) ** -0.8 for k in range(count)], k=delegators)
    weights = {agent: int(draw.lognormvariate(16, 2.6)) + 1 for agent in range(delegators)}
    return Election.from_delegations(dict(enumerate(picks)), weights=weights)


def _timed(election: Election) -> tuple[float, Power]:
    start = process_time()
    result = power(election)
    return process_time() - start, result


def counted_ballots() -> Iterator[Row]:
    election = shaped("random choices", 8, 10**24, "all")
    ours, result = _timed(election)
    start = process_time()
    agree(all(a.power == notions.ballot_banzhaf(election, a.name) for a in result.agents))
    yield Row("8 agents, override; the definition", ours, process_time() - start)
    for count, heaviest, weights in ((16, 10**24, "24-digit weights"), (150, 1, "weight 1")):
        times = {}
        for shape in _SHAPES:
            for counts in ("yes", "all"):
                times[shape, counts], result = _timed(shaped(shape, count, heaviest, counts))
                agree(result.method == "exact")
        slowest = max(times, key=times.__getitem__)
        yield Row(
            f"Exact: {count} agents of {weights}, slowest of 18", times[slowest], None, slowest[0]
        )


def large_ballots() -> Iterator[Row]:
    cosmos = {"system": "cosmos", "quorum": "40%", "turnout": "70%,2%"}
    cases = {"100,000 delegators of 150 validators": validators(100_000).with_rules(**cosmos)}
    if folder := os.environ.get("STAKES"):
        uniswap, safe = Path(folder, "uniswap-votes.csv"), load(Path(folder, "safe-airdrop.csv"))
        cases["Uniswap's 5,108 voters, by their history"] = load(
            uniswap, system="bravo", quorum=40_000_000, history="PROPOSAL", order_by="BLOCK_NUMBER"
        )
        for turnout, quorum in (("30%", "4%"), ("10%", "5%"), ("50%", "25%")):
            case = f"safe-airdrop.csv, turnout {turnout}, quorum {quorum}"
            cases[case] = safe.with_rules(turnout=turnout, quorum=quorum)
    for case, election in cases.items():
        seconds, result = _timed(election)
        reach = max(float(agent.upper - agent.lower) / 2 for agent in result.strongest(20))
        how = f"{result.samples:,} samples" if result.samples else "proven bounds"
        yield Row(case, seconds, None, f"{how}; 20 leaders within {reach:.2g}")


CASES = [counted_ballots, large_ballots]
