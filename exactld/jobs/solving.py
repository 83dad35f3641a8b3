"""Solving a game: on which workers, with what saved on the way, and with which certificate."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Literal, TypedDict, Unpack, overload

from exactld.certificates import writing
from exactld.equilibria.engines import reach
from exactld.equilibria.solution import Scope, Solution
from exactld.equilibria.solve import Engine, find_equilibria
from exactld.equilibria.summary import Summary
from exactld.formats.files import PathLike
from exactld.formats.journal import Journal
from exactld.jobs.spreading import Spreading
from exactld.jobs.workers import Workers
from exactld.model.errors import InputError, MachineError
from exactld.model.game import Game, require_game
from exactld.model.notice import Notice
from exactld.model.notices import ignored_option


class _Options(TypedDict, total=False):
    engine: Engine
    timeout: float | None
    jobs: int | None
    scheduler: str | None
    resume: PathLike | None


@overload
def solve(game: Game, *, summary: Literal[True], **options: Unpack[_Options]) -> Summary: ...
@overload
def solve(
    game: Game,
    *,
    all: bool = ...,
    include_dead: bool = ...,
    certificate: PathLike | None = ...,
    summary: Literal[False] = ...,
    **options: Unpack[_Options],
) -> Solution: ...
def solve(
    game: Game,
    *,
    all: bool = False,
    include_dead: bool = False,
    summary: bool = False,
    engine: Engine = "auto",
    certificate: PathLike | None = None,
    timeout: float | None = None,
    jobs: int | None = 1,
    scheduler: str | None = None,
    resume: PathLike | None = None,
) -> Solution | Summary:
    """Find a live equilibrium, else a dead one, else prove that there is none.

    Args:
        game: A Game.
        all: Whether to list every live equilibrium.
        include_dead: Whether to list every equilibrium, dead ones too.
        summary: Whether to give a `Summary` of all live equilibria, in place of a list.
        engine: How to search. "auto" picks among best responses, shapes and SAT.
        certificate: A folder for a proof that `check` accepts.
        timeout: Seconds, after which the verdict is "undecided" and no certificate is written.
        jobs: How many local processes search the shapes. None is one for each core.
        scheduler: The address of a Dask cluster to search them on.
        resume: A folder that keeps finished work. The same call goes on from it.

    Raises:
        InputError: This is no game, or a folder holds other files of the same names.
        LimitError: The list or the certificate would be too large.
        MachineError: The disk is full, or a solver or a worker was lost.

    >>> from exactld import load
    >>> solve(load("example:no-equilibrium-6")).verdict
    'none'
    >>> solve(load("example:published-6"), summary=True).unique
    True
    """
    job = Job(all, include_dead, summary, engine, certificate, timeout, jobs, scheduler, resume)
    solution, failure = job.run(game)
    if failure:
        raise failure
    return solution


@dataclass(frozen=True)
class Job:
    """The arguments of `solve`."""

    every: bool
    include_dead: bool
    summary: bool
    engine: Engine
    certificate: PathLike | None
    timeout: float | None
    jobs: int | None
    scheduler: str | None
    resume: PathLike | None

    def run(self, game: Game) -> tuple[Solution | Summary, BaseException | None]:
        """The solution, even after Ctrl-C or a failure of its certificate, and that failure."""
        require_game(game)
        if self.certificate is not None:
            writing.require_free(Path(self.certificate))
        wanted, spreading = self._wanted(), self._spreading(game)
        solution, proof, failure = find_equilibria(
            game,
            wanted,
            self._engine(game),
            self.timeout,
            certify=self.certificate is not None,
            spread=spreading,
        )
        solution = replace(solution, notices=(*solution.notices, *self._notices(spreading)))
        if isinstance(solution, Summary) or self.certificate is None:
            return solution, failure
        if failure or solution.verdict == "undecided":
            return solution, failure
        listed = solution.equilibria or filter(None, [solution.dead_example])
        claim = {
            "verdict": solution.verdict,
            "complete": solution.complete,
            "scope": solution.scope,
            "equilibria": [found._asdict() for found in listed],
        }
        try:
            writing.write(Path(self.certificate), game, claim, proof)
        except (InputError, MachineError) as error:
            return solution, error
        return solution, None

    def _wanted(self) -> Scope | Literal["summary"]:
        if not self.summary:
            return "all" if self.include_dead else "live" if self.every else "one"
        if self.include_dead or self.certificate is not None:
            raise InputError(
                "a summary is of the live equilibria, and has no certificate; leave out "
                "--include-dead and --certificate, or give --all in place of --summary."
            )
        return "summary"

    def _engine(self, game: Game) -> Engine:
        """A trial of SAT would be neither shared out nor saved."""
        is_long = (self.scheduler, self.resume) != (None, None) and self.certificate is None
        can_share = reach.applies(game) and (
            self.summary or (game.alpha and self._wanted() != "one")
        )
        return "shapes" if self.engine == "auto" and is_long and can_share else self.engine

    def _spreading(self, game: Game) -> Spreading:
        if self.resume is None:
            advice = "With --resume DIR, finished work is kept."
            return Spreading(Workers(self.jobs, self.scheduler, advice), None)
        advice = "Finished work is saved; run the same command to go on."
        workers = Workers(self.jobs, self.scheduler, advice)
        settings = {
            "search": "summary" if self.summary else "list",
            "alpha": str(game.alpha),
            "quota": str(game.quota),
            "weights": list(map(str, game.weights)),
            "accuracies": list(map(str, game.accuracies)),
            "network": game.neighbors,
        }
        return Spreading(workers, Journal(Path(self.resume), settings, [], "--resume"))

    def _notices(self, spreading: Spreading) -> list[Notice]:
        if spreading.resumed:
            text = (
                f"{spreading.resumed:,} tasks were already finished in this folder, and were kept."
            )
            return [Notice("resumed", text, tasks=spreading.resumed)]
        given = {
            "jobs": self.jobs not in (None, 1),
            "scheduler": self.scheduler,
            "resume": self.resume,
        }
        reason = "only a search of many forest shapes, with no certificate, is shared out and saved"
        return [
            ignored_option(name, reason) for name in given if given[name] and not spreading.used
        ]
