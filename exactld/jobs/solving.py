"""Solving a game, and writing the certificate."""

from pathlib import Path

from exactld.certificates import writing
from exactld.equilibria.solution import Scope, Solution
from exactld.equilibria.solve import Engine, find_equilibria
from exactld.formats.files import PathLike
from exactld.model.errors import InputError, MachineError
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
    solution, failure = solve_and_certify(game, all, include_dead, engine, certificate, timeout)
    if failure:
        raise failure
    return solution


def solve_and_certify(
    game: Game,
    every: bool,
    include_dead: bool,
    engine: Engine,
    certificate: PathLike | None,
    timeout: float | None,
) -> tuple[Solution, Exception | None]:
    """The solution, even if its certificate then failed, and that failure."""
    if certificate is not None:
        writing.require_free(Path(certificate))
    wanted: Scope = "all" if include_dead else "live" if every else "one"
    solution, proof, failure = find_equilibria(
        game, wanted, engine, timeout, certify=certificate is not None
    )
    if failure or certificate is None or solution.verdict == "undecided":
        return solution, failure
    listed = solution.equilibria or filter(None, [solution.dead_example])
    claim = {
        "verdict": solution.verdict,
        "complete": solution.complete,
        "scope": solution.scope,
        "equilibria": [found._asdict() for found in listed],
    }
    try:
        writing.write(Path(certificate), game, claim, proof)
    except (InputError, MachineError) as error:
        return solution, error
    return solution, None
