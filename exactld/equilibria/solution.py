"""What a search for equilibria found."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, Self

from exactld.model.game import Game
from exactld.model.notice import Notice
from exactld.model.result import Drawable

if TYPE_CHECKING:
    from exactld.questions.accuracy import Accuracy

Verdict = Literal["live", "dead-only", "none", "undecided"]
Scope = Literal["one", "live", "all"]


class _Listed(NamedTuple):
    profile: dict[str, str]
    dead: bool


class Equilibrium(_Listed):
    """`profile` maps every name to its delegate's name, or to its own if it votes."""

    game: Game  # beside the tuple, which stays a pair

    def _replace(self, **changes: Any) -> Self:
        changed = super()._replace(**changes)
        vars(changed).update(vars(self))
        return changed

    __replace__ = _replace

    def accuracy(self) -> "Accuracy":
        """The chance that the vote comes out right in this equilibrium."""
        return group_accuracy(self.game, self.profile)


def group_accuracy(game: Game, profile: dict[str, str]) -> "Accuracy":
    from exactld.questions.accuracy import accuracy

    return accuracy(game, profile)


@dataclass(frozen=True, repr=False)
class Solution(Drawable):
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
    notices: tuple[Notice, ...]
    game: Game = field(compare=False)

    def summary(self) -> str:
        dead = sum(found.dead for found in self.equilibria)
        live = _counted(len(self.equilibria) - dead, "live")
        if self.verdict == "undecided":
            found = f"{live} and {_counted(dead, 'dead')}" if dead else live
            return f"Undecided: the search was stopped. Found so far, and incomplete: {found}."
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
