"""Solving a game, and writing the certificate."""

from pathlib import Path

from exactld.certificates import writing
from exactld.equilibria.solve import Engine, Scope, Solution, find_equilibria
from exactld.formats.files import PathLike
from exactld.model.game import Game


def solve(
    game: Game,
    *,
    all: bool = False,
    include_dead: bool = False,
    engine: Engine = "auto",
    certificate: PathLike | None = None,
    timeout: float | None = None,
) -> Solution:
    """Find a live equilibrium, else a dead one, else prove that there is none.

    `all` lists every live one, and `include_dead` every one. `certificate` names a folder for a
    proof that `check` accepts. Past `timeout` seconds the verdict is "undecided", and no
    certificate is written.

    >>> from exactld import load
    >>> solve(load("example:no-equilibrium-6")).verdict
    'none'
    """
    if certificate is not None:
        writing.require_free(Path(certificate))
    wanted: Scope = "all" if include_dead else "live" if all else "one"
    solution, refutation = find_equilibria(
        game, wanted, engine, timeout, certify=certificate is not None
    )
    if certificate is not None and solution.verdict != "undecided":
        listed = solution.equilibria or filter(None, [solution.dead_example])
        claim = {
            "verdict": solution.verdict,
            "complete": solution.complete,
            "scope": solution.scope,
            "equilibria": [found._asdict() for found in listed],
        }
        writing.write(Path(certificate), game, claim, refutation)
    return solution
