"""Verifying, solving, certifying and synthesizing."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from io import StringIO
from statistics import median
from tempfile import TemporaryDirectory
from typing import Any

from benchmarks.instances import random_game, sparse_game
from benchmarks.measure import Row, agree, apart, faster, timed, within
from exactld import Game, check, export, solve, synthesize, verify


def against_gambit() -> Iterator[Row]:
    game = random_game(7, 1)
    ours, solution = timed(partial(solve, all=True), lambda: [replace(game)])
    (theirs, live), _ = apart(_by_gambit, game)
    agree(live == {tuple(found.profile.values()) for found in solution.equilibria})
    yield faster("All live equilibria, complete, 7; pygambit", ours, theirs, 30)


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


def _certified(game: Game) -> tuple[float, float, int]:
    with TemporaryDirectory() as folder:
        solving, solution = timed(partial(solve, game, all=True, certificate=folder))
        checking, verdict = timed(partial(check, folder))
    agree(verdict.valid)
    return solving, checking, len(solution.equilibria)


def with_certificates() -> Iterator[Row]:
    for case, game in {
        "complete, 8": random_game(8, 1),
        "24 agents, 20 with any one neighbor": sparse_game(),
        "24 agents, 20 with one of 4 hubs": sparse_game(hubs=True),
    }.items():
        (solving, checking, live), memory = apart(_certified, game)
        note = f"{memory:.0f} MB, {live:,} live"
        yield within(f"All live, certified: {case}", solving, 20, note, also=memory < 2000)
        yield Row(
            "`check` of it; the solving",
            checking,
            solving,
            "",
            "at most 10 times as long",
            checking <= 10 * solving,
        )


def thirty_agents() -> Iterator[Row]:
    complete = random_game(30, 1)
    time, _ = timed(verify, lambda: [replace(complete)])
    yield within("`verify`, complete, 30", time, 1)
    games = [random_game(30, 0.75, seed, alpha) for seed in range(10) for alpha in ("1/2", 1)]
    runs = [timed(partial(solve, game, timeout=60)) for game in games]
    agree(all(verify(g, s.equilibria[0].profile) for g, (_, s) in zip(games, runs, strict=True)))
    times = [time for time, _ in runs]
    note = f"slowest {max(times):.2g} s"
    yield within("One equilibrium, G(30, 0.75), median of 20", median(times), 1, note)


def _all_live(count: int, certified: bool) -> tuple[float, bool, int]:
    with TemporaryDirectory() as folder:
        options = {"all": True, "timeout": 300, "certificate": folder if certified else None}
        time, solution = timed(partial(solve, random_game(count, 1), **options))
    return time, solution.complete, len(solution.equilibria)


def _ever_larger(case: str, least: int, certified: bool) -> Iterator[Row]:
    """Ever more agents, until five minutes are not enough."""
    for count in range(least, 21):
        (time, complete, live), memory = apart(_all_live, count, certified)
        note = f"{memory:.0f} MB, {live:,} live" if complete else "undecided"
        yield Row(f"All live, {case}: complete, {count}", time, note=note)
        if not complete:
            return


def largest_complete() -> Iterator[Row]:
    return _ever_larger("no certificate", 12, certified=False)


def largest_certified() -> Iterator[Row]:
    return _ever_larger("certified", 9, certified=True)


def counterexamples() -> Iterator[Row]:
    time, result = timed(partial(synthesize, 6))
    yield within("`synthesize`, 6 agents", time, 30, also=result.found)


CASES = [
    against_gambit,
    with_certificates,
    thirty_agents,
    counterexamples,
    largest_complete,
    largest_certified,
]
