"""Find an equilibrium, list them all, or prove that there is none."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from typing import Literal, NamedTuple, get_args

from exactld.certificates.writing import Proof, Refutation, ShapeProof
from exactld.equilibria.engines import responses, shapes
from exactld.equilibria.engines.enumeration import Enumeration, profile_count
from exactld.equilibria.engines.learning import Search, sat, z3
from exactld.equilibria.engines.votes import Votes
from exactld.equilibria.payoffs import Payoffs
from exactld.equilibria.solution import Equilibrium, Scope, Solution, Verdict
from exactld.model.deadline import Deadline, OutOfTimeError
from exactld.model.errors import InputError, LimitError, MachineError, listed, require_choice
from exactld.model.game import Game, Profile, named_profile, require_game
from exactld.model.notices import game_notices

Engine = Literal["auto", "shapes", "sat", "z3", "enumerate"]
ENGINES: tuple[str, ...] = get_args(Engine)

_MOST_CHOICES = 30_000_000  # in all the listed equilibria, which then take up to about 2 GB
_QUICKLY_SEARCHED, _QUICKLY_CERTIFIED = 20_000, 8**8  # profiles, by the SAT search


class Finding(NamedTuple):
    """A solution with its proof, or with the failure that came after the search was done."""

    solution: Solution
    proof: Proof | None
    failure: MachineError | None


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
    proof = failure = None
    with suppress(OutOfTimeError), search.deadline:
        search.run(engine)
        if certify and search.scope != "one":
            try:
                proof = search.proof()
            except MachineError as error:
                failure = error
        verdict = "live" if search.live else "dead-only" if search.dead else "none"

    dead = _named(game, search.dead, dead=True)
    solution = Solution(
        verdict,
        verdict != "undecided" and search.scope != "one",
        search.scope,
        (*_named(game, search.live, dead=False), *(dead if wanted != "live" else ())),
        dead[0] if verdict == "dead-only" else None,
        search.engine,
        (*game_notices(game), *_abstainers(game)),
    )
    return Finding(solution, proof, failure)


def suits_shapes(game: Game, certify: bool) -> bool:
    """Will the shapes be sooner done than the SAT search? It gains from a sparse network."""
    if not shapes.applies(game):
        return False
    profiles, forests = profile_count(game), shapes.shape_count(len(game.names))
    if not shapes.can_certify(game):
        votes = Votes.of(game)
        work = forests * votes.arrangements() * votes.quota**2
        return not certify and profiles > max(_QUICKLY_SEARCHED, work // 200)
    if certify:  # where both are quick, SAT gives a proof that other checkers can read too
        return profiles > max(_QUICKLY_CERTIFIED, 3000 * forests)
    return profiles > 30 * forests or len(game.names) <= 12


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
        if engine == "auto":
            # Shapes would prove nothing about dead equilibria, and come to a first one late.
            alone = wanted == "live" or (wanted == "all" and not self.certify)
            engine = "shapes" if alone and suits_shapes(self.game, self.certify) else "sat"
        self._keep(self.live, self._live(engine), one=wanted == "one")
        if wanted == "all" or not self.live:
            self._keep(self.dead, self._dead(), one=wanted != "all")
        if not self.live and wanted != "all":
            self.scope = "live" if self.dead else "all"

    def _live(self, engine: Engine) -> Iterator[Profile]:
        if engine == "shapes":
            self.engine = "forest shapes"
            self._shapes = shapes.ShapeSearch(self.game, self.deadline, certify=self.certify)
            return self._shapes.equilibria()
        self.engine = engine
        if engine == "enumerate":
            self._finder = Enumeration(self._payoffs, self.deadline)
        else:
            self._finder = Search(self._payoffs, z3 if engine == "z3" else sat, self.deadline)
        return self._finder.equilibria(dead=False)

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
    def votes_first(profile: Profile) -> list[int]:
        return [-1 if agent == to else to for agent, to in enumerate(profile)]

    profiles.sort(key=votes_first)  # so that every engine lists them in one order
    equilibria = [Equilibrium(named_profile(game, profile), dead) for profile in profiles]
    for equilibrium in equilibria:
        equilibrium.game = game
    return equilibria


def _abstainers(game: Game) -> list[str]:
    names = [name for name, to in zip(game.names, game.choices, strict=True) if to is None]
    notice = f"Abstaining is no move in a game, so these play like the others: {listed(names)}."
    return [notice] if names else []
