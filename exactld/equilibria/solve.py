"""Find an equilibrium, list them all, or prove that there is none."""

from collections.abc import Iterator
from itertools import islice
from typing import Literal, NamedTuple, get_args

from exactld.certificates.writing import Proof, Refutation, ShapeProof
from exactld.equilibria.engines import responses, shapes
from exactld.equilibria.engines.choice import sat_trial
from exactld.equilibria.engines.enumeration import Enumeration
from exactld.equilibria.engines.learning import Search, TrialOverError, sat, z3
from exactld.equilibria.payoffs import Payoffs
from exactld.equilibria.solution import Equilibrium, Scope, Solution, Verdict
from exactld.model.deadline import Deadline, OutOfTimeError
from exactld.model.errors import InputError, LimitError, MachineError, require_choice
from exactld.model.game import Game, Profile, named_profile, require_game, votes_first
from exactld.model.notices import abstainers_play, game_notices, time_ran_out

Engine = Literal["auto", "shapes", "sat", "z3", "enumerate"]
ENGINES: tuple[str, ...] = get_args(Engine)

_MOST_CHOICES = 30_000_000  # in all the listed equilibria, which then take up to about 2 GB


class Finding(NamedTuple):
    """A solution with its proof, or with what stopped the work after some of it was done."""

    solution: Solution
    proof: Proof | None
    failure: MachineError | KeyboardInterrupt | None


def find_equilibria(
    game: Game, wanted: Scope, engine: Engine, timeout: float | None, *, certify: bool = False
) -> Finding:
    """Search within the time limit. With `certify`, also prove that a complete list is complete."""
    require_game(game)
    require_choice("the engine", engine, ENGINES)
    if engine == "shapes" and not shapes.applies(game):
        raise InputError(
            f"the engine shapes needs alpha above 0, at most {shapes.MOST_AGENTS} agents, and "
            "weights that are equal, or few and small; leave out --engine."
        )
    search = _Inquiry(game, wanted, Deadline(timeout), certify)
    verdict: Verdict = "undecided"
    proof: Proof | None = None
    failure: MachineError | KeyboardInterrupt | None = None
    stopped = []
    try:
        with search.deadline:
            search.run(engine)
            if certify and search.scope != "one":
                try:
                    proof = search.proof()
                except MachineError as error:
                    failure = error
            verdict = "live" if search.live else "dead-only" if search.dead else "none"
    except OutOfTimeError:
        stopped = [time_ran_out("the search is incomplete")]
    except KeyboardInterrupt as interrupt:
        failure = interrupt

    dead = _named(game, search.dead, dead=True)
    solution = Solution(
        verdict,
        verdict != "undecided" and search.scope != "one",
        search.scope,
        (*_named(game, search.live, dead=False), *(dead if wanted != "live" else ())),
        dead[0] if verdict == "dead-only" else None,
        search.engine,
        (*game_notices(game), *abstainers_play(game), *stopped),
        game,
    )
    return Finding(solution, proof, failure)


class _Inquiry:
    """`live` and `dead` keep what was found before time ran out."""

    def __init__(self, game: Game, wanted: Scope, deadline: Deadline, certify: bool) -> None:
        self.game, self.scope, self.deadline, self.certify = game, wanted, deadline, certify
        self.live: list[Profile] = []
        self.dead: list[Profile] = []
        self.engine = "best responses"
        self._payoffs = Payoffs(game)
        self._finder: Search | Enumeration | None = None
        self._shapes: shapes.ShapeSearch | None = None

    def run(self, engine: Engine) -> None:
        wanted = self.scope
        quick_try = engine == "auto" and wanted == "one"
        if quick_try and (found := responses.settle(self._payoffs, self.deadline)):
            self.live.append(found)
            return
        proposals = None
        if engine == "auto":
            # Shapes would prove nothing about dead equilibria, and come to a first one late.
            if wanted == "live" or (wanted == "all" and not self.certify):
                proposals = sat_trial(self.game, self.certify)
            engine = "shapes" if proposals == 0 else "sat"
        try:
            self._keep(self.live, self._live(engine, proposals), one=wanted == "one")
        except TrialOverError:
            self.live, self._finder = [], None
            self._keep(self.live, self._live("shapes"), one=False)
        if wanted == "all" or not self.live:
            self._keep(self.dead, self._dead(), one=wanted != "all")
        if not self.live and wanted != "all":
            self.scope = "live" if self.dead else "all"

    def _live(self, engine: Engine, proposals: int | None = None) -> Iterator[Profile]:
        if engine == "shapes":
            self.engine = "forest shapes"
            self._shapes = shapes.ShapeSearch(self.game, self.deadline, certify=self.certify)
            return self._shapes.equilibria()
        self.engine = engine
        if engine == "enumerate":
            self._finder = Enumeration(self._payoffs, self.deadline)
            return self._finder.equilibria(dead=False)
        self._finder = Search(self._payoffs, z3 if engine == "z3" else sat, self.deadline)
        return self._finder.equilibria(dead=False, proposals=proposals)

    def _dead(self) -> Iterator[Profile]:
        if self._finder:
            return self._finder.equilibria(dead=True)
        return Search(self._payoffs, sat, self.deadline).only_dead()

    def _keep(self, kept: list[Profile], found: Iterator[Profile], *, one: bool) -> None:
        most = _MOST_CHOICES // len(self.game.names)
        kept.extend(islice(found, 1 if one else most + 1))
        if len(kept) > most:
            raise LimitError(
                f"the game has more equilibria than the limit of {most:,} that a list may hold; "
                "ask for one, without --all and --include-dead."
            )

    def proof(self) -> Proof:
        """That the list is complete. A fresh run on the formula leaves out the search's detours."""
        if self._shapes and self._shapes.proof and self.live and self.scope == "live":
            return ShapeProof(self._shapes.proof)
        from exactld.equilibria.engines.sat_engine import refute

        search = self._finder
        if not isinstance(search, Search):  # the other engines learn no clauses
            search = Search(self._payoffs, sat, self.deadline)
            again = set(search.equilibria(dead=False))
            if self.scope == "all":
                again.update(search.equilibria(dead=True))
            if not again.issubset(self.live + self.dead):
                raise AssertionError("the engines disagree")
        if self.scope == "live":
            search.formula.apply("only-live")
        return Refutation(search.formula, refute(search.formula.clauses, self.deadline))


def _named(game: Game, profiles: list[Profile], *, dead: bool) -> list[Equilibrium]:
    profiles.sort(key=votes_first)  # so that every engine lists them in one order
    equilibria = [Equilibrium(named_profile(game, profile), dead) for profile in profiles]
    for equilibrium in equilibria:
        equilibrium.game = game
    return equilibria
