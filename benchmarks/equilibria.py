"""Verifying, solving, certifying and synthesizing."""

import json
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial
from io import StringIO
from itertools import count, product
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

from benchmarks.instances import large_game, random_game
from benchmarks.measure import Process, Row, agree, apart, command_line, timed
from exactld import Game, export, solve, verify
from exactld.formats.document import to_document

SEEDS, DENSITIES, ALPHAS = range(5), (0.15, 0.3, 0.75), ("1", "1/2")
FIVE_MINUTES = 300


def against_gambit() -> Iterator[Row]:
    game = random_game(7, 1)
    ours, solution = timed(partial(solve, all=True), lambda: [replace(game)])
    (theirs, live), _ = apart(_by_gambit, game)
    agree(live == {tuple(found.profile.values()) for found in solution.equilibria})
    yield Row("All live equilibria, complete, 7; pygambit", ours, theirs)


def _by_gambit(game: Game) -> tuple[float, set[tuple[str, ...]]]:
    """Making the payoff table is not counted, only loading and solving it."""
    import pygambit

    def load_and_solve(text: str) -> tuple[Any, Any]:
        table = pygambit.read_nfg(StringIO(text))
        return table, pygambit.nash.enumpure_solve(table).equilibria

    time, (table, found) = timed(partial(load_and_solve, export(game, "nfg")))
    profiles = [
        [
            game.options(agent)[[chance for _, chance in mixed[player]].index(1)]
            for agent, player in enumerate(table.players)
        ]
        for mixed in found
    ]
    live = (p for p in profiles if len(replace(game, choices=p).forest.order) >= game.quota)
    return time, {tuple(game.names[to] for to in profile) for profile in live}


def on_file(command: str, game: Game, *options: object) -> Process:
    with TemporaryDirectory() as folder:
        path = Path(folder, "game.json")
        path.write_text(json.dumps(to_document(game)))
        return command_line(command, path, *options)


class Solved(NamedTuple):
    solving: Process
    checking: Process | None

    @property
    def live(self) -> int:
        return int(self.solving.output.split()[4].replace(",", ""))  # The game has exactly ...


def all_live(game: Game, *, certified: bool = False) -> Solved:
    with TemporaryDirectory() as folder:
        solving = on_file("solve", game, "--all", *["--certificate", folder] * certified)
        checking = command_line("check", folder) if certified else None
    agree(solving.code == 0 and (checking is None or checking.code == 0))
    return Solved(solving, checking)


def slowest(case: str, runs: list[Solved]) -> Row:
    checks = [run.checking for run in runs if run.checking]
    memory = max(process.megabytes for process in [run.solving for run in runs] + checks)
    note = f"{memory:.0f} MB, up to {max(run.live for run in runs):,} live"
    if checks:
        note += f", `check` {max(check.seconds for check in checks):.3g} s"
    return Row(case, max(run.solving.seconds for run in runs), note=note)


def random_networks(
    agents: int, densities: Iterable[float] = DENSITIES, certified: bool = False, heaviest: int = 1
) -> Iterator[Row]:
    """The slowest of five seeds, directed and not."""
    job = "All live" + ", certified" * certified + f", weights to {heaviest}" * (heaviest > 1)
    for density, alpha in product(densities, ALPHAS):
        games = {  # a set, since a complete network is the same either way
            random_game(agents, density, seed, alpha, directed=directed, heaviest=heaviest)
            for seed, directed in product(SEEDS, (False, True))
        }
        runs = [all_live(game, certified=certified) for game in games]
        yield slowest(f"{job}: G({agents}, {density}), alpha {alpha}", runs)


def twelve_agents() -> Iterator[Row]:
    return random_networks(12)


def sixteen_agents() -> Iterator[Row]:
    return random_networks(16)


def twelve_certified() -> Iterator[Row]:
    return random_networks(12, (*DENSITIES, 1), certified=True)


def ten_with_weights() -> Iterator[Row]:
    return random_networks(10, heaviest=3)


def larger() -> Iterator[Row]:
    for agents in (18, 20):
        yield slowest(
            f"All live: G({agents}, 0.75), alpha 1", [all_live(random_game(agents, 0.75))]
        )


def largest_certified() -> Iterator[Row]:
    """Until the next would take over five minutes: each agent triples the shapes."""
    for agents in count(13):
        run = all_live(random_game(agents, 0.75), certified=True)
        yield slowest(f"All live, certified: G({agents}, 0.75), alpha 1", [run])
        if 2.5 * max(process.seconds for process in run if process) > FIVE_MINUTES:
            return


def thirty_agents() -> Iterator[Row]:
    games = [random_game(30, 0.75, seed, alpha) for seed in range(10) for alpha in ALPHAS]
    runs = [timed(partial(solve, game, timeout=60)) for game in games]
    agree(all(verify(g, s.equilibria[0].profile) for g, (_, s) in zip(games, runs, strict=True)))
    times = [time for time, _ in runs]
    note = f"slowest {max(times):.2g} s"
    yield Row("One equilibrium, G(30, 0.75), median of 20", median(times), note=note)


def thousand_agents() -> Iterator[Row]:
    profiles = {"all vote": 0, "half try to delegate": 0.5, "all try to delegate": 1}
    for heaviest in (1, 10):
        agents = "1,000 agents" + f", weights to {heaviest}" * (heaviest > 1)
        for profile, delegating in profiles.items():
            run = on_file("verify", large_game(1000, heaviest, delegating))
            agree(run.code in (0, 1))
            yield Row(f"`verify`, {agents}, {profile}", run.seconds, note=f"{run.megabytes:.0f} MB")
        game = large_game(1000, heaviest, alpha="1/2")
        for command, *options in (["solve"], ["dynamics", "--rule", "ibrd"]):
            run = on_file(command, game, *options)
            agree(run.code == 0)
            note = f"{run.megabytes:.0f} MB"
            yield Row(f"`{command}`, {agents}, alpha 1/2", run.seconds, note=note)


def counterexamples() -> Iterator[Row]:
    run = command_line("synthesize", "--agents", 6, "--timeout", 3600)
    agree(run.output.startswith("Found"))
    yield Row("`synthesize`, 6 agents", run.seconds)


CASES = [
    against_gambit,
    twelve_agents,
    sixteen_agents,
    twelve_certified,
    ten_with_weights,
    larger,
    largest_certified,
    thirty_agents,
    thousand_agents,
    counterexamples,
]
