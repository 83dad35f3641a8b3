"""Around Theorem 2, which Coq proves: where its published proof slips."""

from collections.abc import Iterator
from dataclasses import replace

from gmpy2 import mpq

from exactld import Game, load
from exactld.model.game import Profile
from proofs.claim import DECIDED, REFUTED, claim
from proofs.games import always_live, outcomes
from proofs.profiles import majorities
from proofs.solvers import BOTH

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


@claim("No accuracies repair its network", DECIDED, "accuracies in (1/2, 1], quotas 4 to 6", BOTH)
def beyond_repair(_: int, twin: bool) -> bool:
    frames = (replace(REPAIRED if twin else PUBLISHED, quota=mpq(q)) for q in majorities(6))
    return all(always_live(frame, fixed=True) for frame in frames)
