"""Around Theorem 2, which Coq proves: where its published proof slips, and the least example."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from gmpy2 import mpq

from exactld import Game, load
from exactld.equilibria.synthesis.conditions import Unknowns
from exactld.equilibria.synthesis.search import Synthesis
from exactld.model.deadline import Deadline
from exactld.model.game import Profile, moved
from exactld.model.utility import Outcome
from proofs.claim import DECIDED, REFUTED, claim
from proofs.profiles import forest, majorities, swings
from proofs.solvers import BOTH, satisfiable

PUBLISHED, REPAIRED = load("example:published-6"), load("example:no-equilibrium-6")

# The paper's rows: who delegates, who then moves, and the mover's DB before and after.
ROWS = [
    ("", 1, "3/16", "5/16"),
    ("1", 4, "1/4", "3/16"),
    ("2", 1, "1/4", "3/16"),
    ("4", 1, "1/4", "5/32"),
    ("5", 1, "1/4", "5/32"),
    ("12", 2, "3/16", "1/4"),
    ("45", 5, "3/16", "1/4"),
    ("14", 4, "5/32", "1/4"),
    ("15", 5, "5/32", "1/4"),
    ("24", 4, "5/32", "1/4"),
    ("25", 5, "5/32", "1/4"),
    ("245", 2, "3/32", "3/16"),
    ("145", 1, "3/32", "3/16"),
    ("125", 5, "3/32", "3/16"),
    ("124", 4, "3/32", "3/16"),
    ("1245", 5, "3/32", "5/32"),
]


def outcomes(game: Game, profile: Profile, agent: int) -> dict[int, Outcome]:
    """Swings and guru under each option, by counting coalitions."""
    after = {to: moved(profile, agent, to) for to in game.options(agent)}
    return {
        t: (swings(d, agent, int(game.quota)), forest(d).gurus[agent]) for t, d in after.items()
    }


def utilities(game: Game, profile: Profile, agent: int) -> dict[int, mpq]:
    return {
        to: count and mpq(count, 2 ** (len(profile) - 1)) * game.accuracies[guru]
        for to, (count, guru) in outcomes(game, profile, agent).items()
    }


def true_rows(game: Game) -> Iterator[tuple[list[str], list[mpq]]]:
    """For each row, the mover's true DB and utility, before and after."""
    for delegators, mover, *_ in ROWS:
        d = tuple(game.options(u)[name in delegators] for u, name in enumerate(game.names))
        agent = game.position(mover)
        choices = sorted(game.options(agent), key=lambda to: to != d[agent])
        powers = [str(mpq(outcomes(game, d, agent)[to][0], 32)) for to in choices]
        yield powers, [utilities(game, d, agent)[to] for to in choices]


def table() -> Iterator[str]:
    line = "{:>3}  {:<10}  {:<5}  {:<12}  {:<12}  {:<16}  {}".format
    yield "Theorem 2, the published game. The mover's figures before and after it moves:"
    yield line("row", "delegators", "mover", "paper's DB", "true DB", "true utility", "")
    for number, (row, (powers, (now, then))) in enumerate(
        zip(ROWS, true_rows(PUBLISHED), strict=True), 1
    ):
        remark = "the move loses" if then <= now else "DB differs" * (powers != list(row[2:]))
        figures = row[2:], powers, (f"{float(now):.4f}", f"{float(then):.4f}")
        yield line(number, " ".join(row[0]) or "none", row[1], *map(", ".join, figures), remark)


@claim(
    "Theorem 2's proof: all 16 rows are gainful moves",
    REFUTED,
    "row 2 loses, the other 15 gain; rows 1 and 2 have a wrong DB",
    "the definition",
    exhibit=table,
)
def sixteen_rows(_: int, twin: bool) -> bool:
    rows = list(enumerate(true_rows(replace(PUBLISHED, quota=mpq(4 + twin))), 1))
    losing = [number for number, (_, (now, then)) in rows if then <= now]
    misprinted = [number for number, (powers, _) in rows if powers != list(ROWS[number - 1][2:])]
    return losing == [2] and misprinted == [1, 2]


def always_live(frame: Game, quota: int, *, fixed: bool) -> bool:
    """Has every such game a live equilibrium? The search only suggests which profiles to use."""
    frame, unknowns = replace(frame, quota=mpq(quota)), Unknowns(len(frame.names), fixed)
    search = Synthesis(frame, unknowns, True, Deadline())
    list(search.attempts())
    live = [d for d in search.equilibria if len(forest(d).order) >= quota]
    conditions = [unknowns.no_equilibrium(d, partial(outcomes, frame)) for d in live]
    script = [*unknowns.declarations(), "(check-sat)", *conditions, "(check-sat)"]
    return satisfiable("\n".join(script)) == [True, False]


@claim("No accuracies repair its network", DECIDED, "accuracies in (1/2, 1], quotas 4 to 6", BOTH)
def beyond_repair(_: int, twin: bool) -> bool:
    return all(always_live(REPAIRED if twin else PUBLISHED, q, fixed=True) for q in majorities(6))


@claim(
    "Six agents is the least",
    DECIDED,
    "n <= {n}, unit weights, alpha 1: every network, accuracies in (1/2, 1], quotas above half",
    BOTH,
    (4, 5),
)
def six_is_least(n: int, twin: bool) -> bool:
    return all(
        always_live(frame, quota, fixed=False)
        for count in ([6] if twin else range(1, n + 1))
        for frame in [Game.from_accuracies(dict.fromkeys(range(count), 1), neighbors="complete")]
        for quota in majorities(count)
    )
