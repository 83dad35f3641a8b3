"""How long Coq takes for an exported claim, and for a certificate beside the checker in Python.

After the first export of each kind come the largest that `export` accepts.
"""

import random
from collections.abc import Iterator
from itertools import product
from pathlib import Path
from shutil import which
from tempfile import TemporaryDirectory
from typing import Any

from benchmarks.instances import accuracies, random_game
from benchmarks.measure import Row, agree, command_line, whole_process
from exactld import Election, Game, export, load, solve
from exactld.certificates import coqc


def _game(count: int, movers: int, degree: int, digits: int = 0, alike: bool = False) -> Game:
    """So many agents have `degree` neighbors each. Weights are 1, or have so many digits."""
    rng, agents = random.Random(0), range(count)
    neighbors = {
        agent: rng.sample([other for other in agents if other != agent], degree)
        for agent in rng.sample(agents, movers)
    }
    return Game.from_accuracies(
        dict.fromkeys(agents, 0.75) if alike else accuracies(count, rng),
        neighbors=neighbors,
        weights={agent: rng.randint(10**digits // 2 or 1, 10**digits) for agent in agents},
    )


def _checked(case: str, game: Election, **options: Any) -> Row:
    with TemporaryDirectory() as folder:
        path = Path(folder, "Claim.v")
        path.write_text(export(game, "coq", **options), "utf-8")
        run = whole_process("coqc", path)
    agree(run.code == 0)
    return Row(case, run.seconds, note=f"{run.megabytes:,.0f} MB")


def one_profile() -> Iterator[Row]:
    """With equal accuracies nobody gains by delegating, so Coq must try every move."""
    for count, digits in (8, 0), (64, 0), (22, 24):
        weights = f"{digits}-digit" if digits else "unit"
        game = _game(count, count, count - 1, digits, alike=True)
        yield _checked(
            f"One profile: {count} agents, complete, {weights} weights", game, profile={}
        )


def all_profiles() -> Iterator[Row]:
    yield _checked("6,561 profiles: 8 agents", _game(8, 8, 2))
    yield _checked("6,561 profiles: 12 agents, 24-digit weights", _game(12, 8, 2, digits=24))
    yield _checked("8,192 profiles: 28 agents", _game(28, 13, 1))
    yield _checked("46,656 profiles: 6 agents, complete", _game(6, 6, 5))


def indices() -> Iterator[Row]:
    yield _checked("Indices: example:thirty", load("example:thirty", kind="election"))
    yield _checked("Indices: the Electoral College", load("example:electoral-college"))


def _certified(agents: int, density: float, alpha: str, seed: int = 1) -> Row:
    with TemporaryDirectory() as folder:
        game = random_game(agents, density, seed, alpha)
        found = solve(game, all=True, engine="shapes", certificate=folder)
        by_python, by_coq = command_line("check", folder), command_line("check", folder, "--coq")
    agree(by_python.code == by_coq.code == 0)
    note = f"{by_coq.megabytes:,.0f} MB, {len(found.equilibria):,} live"
    case = f"`check --coq`, G({agents}, {density}), alpha {alpha}; `check`"
    return Row(case, by_coq.seconds, by_python.seconds, note)


def certificates() -> Iterator[Row]:
    coqc.library()  # compiled once, and not timed
    for density, alpha in product((0.75, 1), ("1", "1/2")):
        yield _certified(10, density, alpha)


def largest_certificates() -> Iterator[Row]:
    yield _certified(12, 0.75, "1/2")
    yield _certified(12, 1, "1")
    yield _certified(13, 0.75, "1")


CASES = (
    (one_profile, all_profiles, indices, certificates, largest_certificates)
    if which("coqc")
    else ()
)
