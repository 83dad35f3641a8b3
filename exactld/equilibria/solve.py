"""Find an equilibrium, list them all, or prove that there is none."""

from contextlib import suppress
from dataclasses import dataclass
from itertools import islice
from typing import Any, Literal, NamedTuple, get_args

from exactld.certificates.writing import Refutation
from exactld.equilibria.engines import responses, shapes
from exactld.equilibria.engines.enumeration import Enumeration
from exactld.equilibria.engines.learning import Search, sat, z3
from exactld.equilibria.payoffs import Payoffs
from exactld.model.deadline import Deadline, OutOfTimeError
from exactld.model.errors import require_choice
from exactld.model.game import Game, Profile, named_profile, require_game
from exactld.model.notices import game_notices
from exactld.model.result import Result

Engine = Literal["auto", "sat", "z3", "enumerate"]
Verdict = Literal["live", "dead-only", "none", "undecided"]
Scope = Literal["one", "live", "all"]
ENGINES: tuple[str, ...] = get_args(Engine)


class Equilibrium(NamedTuple):
    """`profile` maps every name to its delegate's name, or to its own if it votes."""

    profile: dict[str, str]
    dead: bool


@dataclass(frozen=True, repr=False)
class Solution(Result):
    """What a search found.

    If `complete`, `equilibria` has every live equilibrium (`scope` "live") or every equilibrium
    (`scope` "all"). Where only dead ones exist, `dead_example` is one of them.
    """

    verdict: Verdict
    complete: bool
    scope: Scope
    equilibria: tuple[Equilibrium, ...]
    dead_example: Equilibrium | None
    engine: str
    notices: tuple[str, ...]

    def summary(self) -> str:
        dead = sum(found.dead for found in self.equilibria)
        live = _counted(len(self.equilibria) - dead, "live")
        if self.verdict == "undecided":
            found = (
                f"Found so far, and incomplete: {live}"
                + f" and {_counted(dead, 'dead')}" * bool(dead)
            )
            return f"Undecided: time ran out. {found}."
        if self.verdict == "none":
            return "No equilibrium exists: in every profile some agent gains by moving."
        if self.scope == "all":
            return f"The game has exactly {live} and {_counted(dead, 'dead')}."
        if self.verdict == "dead-only":
            return (
                "No live equilibrium exists, but there is a dead one, with the quota out of reach."
            )
        if self.scope == "live":
            return f"The game has exactly {live}."
        return "Found a live equilibrium. There may be others."

    def rows(self) -> list[dict[str, Any]]:
        return [
            {"equilibrium": number, "dead": found.dead, "name": name, "choice": choice}
            for number, found in enumerate(self.equilibria, 1)
            for name, choice in found.profile.items()
        ]


def _counted(count: int, kind: str) -> str:
    return f"{count:,} {kind} equilibri{'um' if count == 1 else 'a'}"


def find_equilibria(
    game: Game, wanted: Scope, engine: Engine, timeout: float | None, *, certify: bool = False
) -> tuple[Solution, Refutation | None]:
    """Search within the time limit. With `certify`, also prove that a complete list is complete."""
    require_game(game)
    require_choice("the engine", engine, ENGINES)
    payoffs, deadline = Payoffs(game), Deadline(timeout)
    live: list[Profile] = []
    dead: list[Profile] = []
    verdict: Verdict | None = None
    scope, refutation = wanted, None
    used = "best responses"
    # A list keeps what it was extended by before time ran out.
    with suppress(OutOfTimeError), deadline:
        if engine == "auto" and wanted == "one" and (found := responses.settle(payoffs, deadline)):
            live = [found]
        if engine == "auto" and wanted == "live" and not certify and shapes.applies(game):
            used = "forest shapes"
            live.extend(shapes.live_equilibria(payoffs, deadline))
        if not live:
            used = "sat" if engine == "auto" else engine
            finder = searcher(payoffs, used, deadline)
            live.extend(islice(finder.equilibria(dead=False), 1 if wanted == "one" else None))
            if wanted == "all" or not live:
                dead.extend(islice(finder.equilibria(dead=True), None if wanted == "all" else 1))
            if not live and wanted != "all":
                scope = "live" if dead else "all"
            if certify and scope != "one":
                refutation = _refute(finder, scope, live + dead)
        verdict = "live" if live else "dead-only" if dead else "none"

    def named(profiles: list[Profile], is_dead: bool) -> list[Equilibrium]:
        # Voting sorts first, so that every engine lists them in one order.
        ordered = sorted(profiles, key=lambda p: [-1 if v == to else to for v, to in enumerate(p)])
        return [Equilibrium(named_profile(game, profile), is_dead) for profile in ordered]

    dead_ones = named(dead, True)
    solution = Solution(
        verdict or "undecided",
        verdict is not None and scope != "one",
        scope,
        (*named(live, False), *(dead_ones if wanted != "live" else ())),
        dead_ones[0] if verdict == "dead-only" else None,
        used,
        game_notices(game),
    )
    return solution, refutation


def searcher(payoffs: Payoffs, engine: str, deadline: Deadline) -> Search | Enumeration:
    if engine == "enumerate":
        return Enumeration(payoffs, deadline)
    return Search(payoffs, z3 if engine == "z3" else sat, deadline)


def _refute(finder: Search | Enumeration, scope: Scope, listed: list[Profile]) -> Refutation:
    """A fresh run on the finished formula gives a proof without the search's detours."""
    from exactld.equilibria.engines.sat_engine import refute

    search = finder
    if not isinstance(search, Search):  # enumeration learns no clauses
        search = Search(finder.payoffs, sat, finder.deadline)
        again = [
            *search.equilibria(dead=False),
            *(search.equilibria(dead=True) if scope == "all" else ()),
        ]
        if not set(again) <= set(listed):
            raise AssertionError("the engines disagree")
    if scope == "live":
        search.formula.apply("only-live")
    return Refutation(search.formula, refute(search.formula.clauses, search.deadline))
