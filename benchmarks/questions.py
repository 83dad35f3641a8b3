"""`sweep`, `whatif`, `optimize` and `accuracy`, in seconds of the processor."""

import csv
import os
import random
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import combinations, product
from pathlib import Path
from statistics import median
from typing import Any

from flint import fmpz_poly
from gmpy2 import mpq

from benchmarks import instances
from benchmarks.instances import attachment, token_holders
from benchmarks.measure import Row, agree, command_line, seconds, timed
from exactld import Election, accuracy, load, optimize, power, sweep
from exactld.model.forest import Forest
from exactld.model.numbers import exact

SEEDS = range(5)


def weighted(count: int, heaviest: int, seed: int = 0) -> Election:
    rng = random.Random(seed)
    return attachment(count, seed, weights={a: rng.randint(1, heaviest) for a in range(count)})


def _copy(election: Election) -> Any:
    return lambda: [replace(election)]


def fifty_quotas() -> Iterator[Row]:
    """From 50.5% to 75%. The baseline is 50 times the mean of single runs at five of them."""
    rng = random.Random(0)
    plain = Election.from_weights({a: rng.randint(1, 1000) for a in range(150)})
    for case, election, options in (
        ("attachment forest, 1,000", attachment(1000), {}),
        ("attachment forest, 3,000", attachment(3000), {}),
        ("attachment forest, 10,000", attachment(10_000), {}),
        ("150 voters of weights to 1,000", plain, {}),
        ("forest of 200, weights to 100", weighted(200, 100), {}),
        ("32 token holders", token_holders(32), {}),
        ("forest of 500, support 0.6", attachment(500).with_rules(support="0.6"), {}),
        ("the EU Council", load("example:eu-council"), {}),
        ("Shapley-Shubik, forest of 200", attachment(200), {"index": "shapley-shubik"}),
    ):
        power(replace(election), **options)  # loads the libraries
        ours, swept = timed(partial(sweep, quotas="50.5%:75%:0.5%", **options), _copy(election))
        singles = 0.0
        for at in swept.quotas[4::10]:
            time, alone = timed(partial(power, **options), _copy(at.election))
            agree(alone.method == "exact" and alone.agents == at.agents)
            singles += time / 5
        note = f"{ours / singles:.1f} single runs"
        yield Row(f"50 quotas, {case}; one by one", ours, 50 * singles, note)


def token_table() -> Iterator[Row]:
    """YAM may name a table of token holders; docs/benchmarks.md says which."""
    if table := os.environ.get("YAM"):
        for words in (("sweep", "--quotas", "4%:80%:4%"), ("whatif", "--cap", "1%")):
            process = command_line(*words, table)
            agree(process.code == 0)
            yield Row(f"`{' '.join(words)}`, YAM's holders, whole process", process.seconds)


def _trying_everything(election: Election, changes: int) -> mpq:
    agents, best = range(len(election.names)), mpq(1)
    for movers in combinations(agents[1:], changes):
        for targets in product(agents, repeat=changes):
            moves = dict(zip(movers, targets, strict=True))
            choices = tuple(moves.get(v, to) for v, to in enumerate(election.choices))
            if not Forest(choices).cycles():
                best = min(best, power(replace(election, choices=choices))[0].lower)
    return best


def against_every_profile() -> Iterator[Row]:
    election = attachment(12, seed=1)
    optimize(election, 0, 1)  # loads the libraries
    ours, found = timed(partial(optimize, election, 0, 3, minimize=True, timeout=None))
    theirs, least = timed(partial(_trying_everything, election, 3))
    agree(found.optimal and found.after == least)
    yield Row("Least DB, 12 agents, 3 changes; `power` on every profile", ours, theirs)


def bribing_thirty() -> Iterator[Row]:
    """Three changes, proved optimal. Each seed has another forest and another agent."""

    def network(seed: int) -> dict[int, Any]:
        return dict(enumerate(instances.random_game(30, 0.3, seed).neighbors))

    for case, election, on_network in (
        ("equal weights", partial(attachment, 30), False),
        ("equal weights, on G(30, 0.3)", partial(attachment, 30), True),
        ("weights to 100", partial(weighted, 30, 100), False),
        ("token weights", partial(token_holders, 30), False),
        ("support 0.6", lambda seed: attachment(30, seed).with_rules(support="0.6"), False),
    ):
        for goal in ("Most", "Least"):
            times = []
            for seed in SEEDS:
                edges = network(seed) if on_network else None
                options = {"minimize": goal == "Least", "network": edges, "timeout": None}
                time, found = timed(partial(optimize, election(seed), 7 * seed, 3, **options))
                agree(found.optimal)
                times.append(time)
            note = f"slowest {seconds(max(times))}"
            yield Row(f"{goal} DB, 30 agents, {case}", median(times), note=note)


def bribing_a_thousand() -> Iterator[Row]:
    for minimize in (False, True):
        time, found = timed(
            partial(optimize, attachment(1000), 0, 3, minimize=minimize, timeout=10)
        )
        note = f"DB times {float(found.after / found.before):.2g}, optimal: {found.optimal}"
        yield Row(f"{'Least' if minimize else 'Most'} DB, 1,000 agents, for 10 s", time, note=note)


def _voter_by_voter(accuracies: dict[int, float]) -> mpq:
    counts = fmpz_poly([1])
    for chance in map(exact, accuracies.values()):
        right, both = int(chance.numerator), int(chance.denominator)
        counts = counts * (both - right) + counts.left_shift(1) * right
    return mpq(int(counts.right_shift(len(accuracies) // 2 + 1)(1)), int(counts(1)))


def group_accuracy() -> Iterator[Row]:
    rng, agents = random.Random(0), range(10_000)
    few, voters = instances.accuracies(3000, rng), instances.stars(0, 1, 3000)
    accuracy(attachment(3), accuracies=dict.fromkeys(range(3), 0.6))  # loads the libraries
    ours, found = timed(partial(accuracy, voters, accuracies=few))
    theirs, right = timed(partial(_voter_by_voter, few))
    agree(found.direct.right == right)
    yield Row("Accuracy, 3,000 voters; adding one voter at a time", ours, theirs, found.method)

    decimals = instances.accuracies(len(agents), rng)
    distinct = {a: rng.uniform(0.5, 1) for a in agents}
    for case, election, accuracies in (
        ("all 2/3", attachment(len(agents)), dict.fromkeys(agents, "2/3")),
        ("three decimals", attachment(len(agents)), decimals),
        ("all different, weights to 100", weighted(len(agents), 100), distinct),
        ("all different, token weights", token_holders(len(agents)), distinct),
    ):
        time, found = timed(partial(accuracy, election, accuracies=accuracies))
        note = found.method
        if note == "bounds":
            width = max(v.wrong_upper / v.wrong_lower - 1 for v in (found.direct, found.delegated))
            note += f", `wrong` to a relative width of {float(width):.0e}"
        yield Row(f"Accuracy, forest of 10,000, {case}", time, note=note)


def classrooms() -> Iterator[Row]:
    """CLASSROOM may name a table of real delegations; docs/benchmarks.md says which."""
    if table := os.environ.get("CLASSROOM"):
        with Path(table).open(encoding="utf-8", newline="") as file:
            keys = {(row["experiment"], row["task"]) for row in csv.DictReader(file)}
        elections = [load(table, where={"experiment": e, "task": task}) for e, task in keys]
        time, effects = timed(lambda: Counter(accuracy(each).effect for each in elections))
        note = ", ".join(f"{effect} {count}" for effect, count in sorted(effects.items()))
        yield Row(f"Accuracy, {len(elections)} classroom elections", time, note=note)


CASES = [
    fifty_quotas,
    token_table,
    against_every_profile,
    bribing_thirty,
    bribing_a_thousand,
    group_accuracy,
    classrooms,
]
