"""Find an equilibrium, list them all, or prove that there is none."""

from collections.abc import Iterator
from itertools import islice
from typing import Literal, NamedTuple, get_args

from exactld.certificates.writing import Proof, Refutation, ShapeProof
from exactld.equilibria.engines import reach, responses, shapes
from exactld.equilibria.engines.choice import sat_trial
from exactld.equilibria.engines.enumeration import Enumeration
from exactld.equilibria.engines.learning import Search, TrialOverError, sat, z3
from exactld.equilibria.engines.spread import Spread, in_turn
from exactld.equilibria.payoffs import Payoffs
from exactld.equilibria.solution import Equilibrium, Scope, Solution, Verdict
from exactld.equilibria.summary import Summary, summed_up
from exactld.model.deadline import Deadline, OutOfTimeError
from exactld.model.errors import InputError, LimitError, MachineError, require_choice
from exactld.model.game import Game, Profile, named_profile, require_game, votes_first
from exactld.model.notices import abstainers_play, game_notices, time_ran_out

Engine = Literal["auto", "shapes", "sat", "z3", "enumerate"]
ENGINES: tuple[str, ...] = get_args(Engine)


class Finding(NamedTuple):
    """A solution with its proof, or with what stopped the work after some of it was done."""

    solution: Solution | Summary
    proof: Proof | None
    failure: MachineError | KeyboardInterrupt | None


def find_equilibria(
    game: Game,
    wanted: Scope | Literal["summary"],
    engine: Engine,
    timeout: float | None,
    *,
    certify: bool = False,
    spread: Spread = in_turn,
) -> Finding:
    """Search within the time limit. With `certify`, also prove that a complete list is complete."""
    require_game(game)
    require_choice("the engine", engine, ENGINES)
    if engine == "shapes" and not (reach.applies(game) and (game.alpha or wanted == "summary")):
        raise InputError(
            f"the engine shapes needs alpha above 0, at most {reach.MOST_AGENTS} agents "
            f"({reach.MOST_GROWN} if few would delegate), and weights that are equal, or few and "
            "small; leave out --engine."
        )
    search = _Inquiry(game, wanted, Deadline(timeout), certify, spread)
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

    notices = (*game_notices(game), *abstainers_play(game), *stopped)
    if wanted == "summary":
        proved = search.shapes.extremes_proved if search.shapes else {-1: True, 1: True}
        return Finding(
            summed_up(game, search.live, verdict, proved, search.engine, notices), None, failure
        )
    dead = _named(game, search.dead, dead=True)
    solution = Solution(
        verdict,
        verdict != "undecided" and search.scope != "one",
        search.scope,
        (*_named(game, search.live, dead=False), *(dead if wanted != "live" else ())),
        dead[0] if verdict == "dead-only" else None,
        search.engine,
        notices,
        game,
    )
    return Finding(solution, proof, failure)


class _Inquiry:
    """`live` and `dead` keep what was found before time ran out."""

    def __init__(
        self,
        game: Game,
        wanted: Scope | Literal["summary"],
        deadline: Deadline,
        certify: bool,
        spread: Spread,
    ) -> None:
        self.game, self.deadline, self.certify, self.spread = game, deadline, certify, spread
        self.scope: Scope = "live" if wanted == "summary" else wanted
        self.is_listing = wanted != "summary"
        self.live: list[Profile] = []
        self.dead: list[Profile] = []
        self.engine = "best responses"
        self._payoffs = Payoffs(game)
        self._finder: Search | Enumeration | None = None
        self.shapes: shapes.ShapeSearch | None = None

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
                proposals = sat_trial(self.game, self.certify, listing=self.is_listing)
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
            self.shapes = shapes.ShapeSearch(
                self.game, self.deadline, self.spread, certify=self.certify
            )
            return self.shapes.equilibria() if self.is_listing else self.shapes.representatives()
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
        most = reach.most_listed(self.game)
        kept.extend(islice(found, 1 if one else most + 1))
        if len(kept) > most:
            raise LimitError(
                f"the game has more equilibria than the limit of {most:,} that a list may hold; "
                + ("ask for one, or for a --summary." if self.is_listing else "ask for one.")
            )

    def proof(self) -> Proof:
        """That the list is complete. A fresh run on the formula leaves out the search's detours."""
        if self.shapes and self.shapes.proof and self.live and self.scope == "live":
            return ShapeProof(self.shapes.proof)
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
