"""Is a profile an equilibrium? If not, who should move where?"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple

from gmpy2 import mpfr, mpq

from exactld.equilibria.payoffs import Payoffs
from exactld.equilibria.solution import group_accuracy
from exactld.model.deadline import Deadline
from exactld.model.game import Game, Profile, read_profile, require_game
from exactld.model.names import Name
from exactld.model.notice import Notice
from exactld.model.notices import game_notices
from exactld.model.progress import advance, until
from exactld.model.result import Drawable
from exactld.model.utility import utility

if TYPE_CHECKING:
    from exactld.questions.accuracy import Accuracy


class Standing(NamedTuple):
    """Where one agent stands. A utility is an mpq, or an mpfr where alpha makes it irrational."""

    name: str
    choice: str
    guru: str | None
    power: mpq
    utility: mpq | mpfr


class Deviation(NamedTuple):
    """An agent's best move. `to` is its own name if it should vote."""

    agent: str
    to: str
    utility: mpq | mpfr
    new_utility: mpq | mpfr


@dataclass(frozen=True, repr=False)
class Verification(Drawable):
    """The verdict on one profile. It is true exactly if the profile is an equilibrium."""

    equilibrium: bool
    dead: bool
    agents: tuple[Standing, ...]
    deviations: tuple[Deviation, ...]
    notices: tuple[Notice, ...]
    game: Game = field(compare=False)

    def accuracy(self) -> "Accuracy":
        """The chance that the vote comes out right under this profile."""
        return group_accuracy(self.game, {agent.name: agent.choice for agent in self.agents})

    def __bool__(self) -> bool:
        return self.equilibrium

    def summary(self) -> str:
        if self.equilibrium:
            verdict = "This is an equilibrium: no agent can gain by changing its choice."
        else:
            movers = "1 agent" if len(self.deviations) == 1 else f"{len(self.deviations)} agents"
            verdict = f"This is not an equilibrium: {movers} can gain."
        if self.dead:
            return f"{verdict} The profile is dead: agents with a guru hold less than the quota."
        return verdict

    def rows(self) -> list[dict[str, Any]]:
        staying = {"better_choice": None, "new_utility": None}
        moves = {
            move.agent: {"better_choice": move.to, "new_utility": move.new_utility}
            for move in self.deviations
        }
        return [agent._asdict() | moves.get(agent.name, staying) for agent in self.agents]


def verify(
    game: Game, profile: Mapping[Name, Name | None] | None = None, *, timeout: float | None = None
) -> Verification:
    """Decide exactly whether a profile is a pure Nash equilibrium.

    Args:
        game: A Game.
        profile: Each agent's delegate. Agents not listed vote. The default is the game's own.
        timeout: Seconds allowed.

    Raises:
        InputError: This is no game, or the profile leaves its network.
        TimeoutError: Time ran out.

    >>> from exactld import load
    >>> [(move.agent, move.to) for move in verify(load("example:published-6")).deviations]
    [('1', '3')]
    """
    require_game(game)
    with until(Deadline(timeout)):
        return _verified(game, read_profile(game, profile))


def _verified(game: Game, choices: Profile) -> Verification:
    payoffs, names = Payoffs(game), game.names
    payoffs.prepare(choices)
    agents, deviations = [], []
    for agent, choice in enumerate(choices):
        advance("Trying deviations", agent, len(names))
        swings, guru = outcome = payoffs.outcomes(choices, agent)[choice]
        power = mpq(swings, 2 ** (len(names) - 1))
        guru_name = None if guru is None else names[guru]
        agents.append(
            Standing(names[agent], names[choice], guru_name, power, utility(game, outcome))
        )
        if (move := payoffs.best_move(choices, agent)) is not None:
            deviations.append(deviation(payoffs, choices, agent, move))
    dead = payoffs.is_dead(choices)
    return Verification(
        not deviations, dead, tuple(agents), tuple(deviations), game_notices(game), game
    )


def deviation(payoffs: Payoffs, profile: Profile, agent: int, move: int) -> Deviation:
    """A move by name, with the utilities before and after."""
    game, outcomes = payoffs.game, payoffs.outcomes(profile, agent)
    before, after = (utility(game, outcomes[choice]) for choice in (profile[agent], move))
    return Deviation(game.names[agent], game.names[move], before, after)
