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

    Args:
        game: A Game.
        all: Whether to list every live equilibrium.
        include_dead: Whether to list every equilibrium, dead ones too.
        engine: How to search. "auto" picks among best responses, shapes and SAT.
        certificate: A folder for a proof that `check` accepts.
        timeout: Seconds, after which the verdict is "undecided" and no certificate is written.

    Raises:
        InputError: This is no game, or the folder holds other files of the same names.
        LimitError: The list or the certificate would be too large.
        MachineError: The disk is full, or a solver was lost.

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
) -> tuple[Solution, BaseException | None]:
    """The solution, even after Ctrl-C or a failure of its certificate, and that failure."""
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
