"""The paper's three ways to reach a profile, each from the one in which everyone votes."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cache
from random import Random
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, get_args

from gmpy2 import mpfr, mpq

from exactld.equilibria.payoffs import Payoffs
from exactld.equilibria.solution import group_accuracy
from exactld.indices.sampling.estimate import PAPER_SAMPLES
from exactld.model.deadline import Deadline
from exactld.model.errors import InputError, require_choice, require_count, require_seed
from exactld.model.game import Game, is_complete, moved, named_profile, require_game
from exactld.model.notice import Notice
from exactld.model.notices import game_notices
from exactld.model.progress import advance, until
from exactld.model.result import Result
from exactld.model.utility import Outcome, utility
from exactld.simulation.perception import PERCEPTIONS, Exact, Perceived, Sampled

if TYPE_CHECKING:
    from exactld.questions.accuracy import Accuracy

Rule = Literal["ibrd", "osi", "construct"]
RULES: tuple[str, ...] = get_args(Rule)
TITLES = {
    "ibrd": "Iterated better response",
    "osi": "One-shot interaction",
    "construct": "The construction for complete networks",
}
PAPER_ROUNDS = 50


class Move(NamedTuple):
    """One change of choice, with the utilities as the agent saw them."""

    round: int
    agent: str
    to: str
    utility: mpq | mpfr
    new_utility: mpq | mpfr


@dataclass(frozen=True, repr=False)
class Run(Result):
    """Where a run ended. `converged` says that it stopped, `equilibrium` is decided exactly."""

    rule: Rule
    power: Perceived
    seed: int
    profile: dict[str, str]
    converged: bool
    rounds: int
    equilibrium: bool
    dead: bool
    moves: tuple[Move, ...]
    notices: tuple[Notice, ...]
    game: Game = field(compare=False)

    def accuracy(self) -> "Accuracy":
        """The chance that the vote comes out right in the final profile."""
        return group_accuracy(self.game, self.profile)

    def summary(self) -> str:
        ending = "stopped after" if self.converged else "was still moving after"
        kind = "a dead" if self.dead else "an"
        return (
            f"{TITLES[self.rule]}, on {self.power} indices, {ending} round {self.rounds:,}. "
            f"The result is {f'{kind} equilibrium' if self.equilibrium else 'not an equilibrium'}."
        )

    def rows(self) -> list[dict[str, Any]]:
        verdict = {key: getattr(self, key) for key in ("converged", "rounds", "equilibrium")}
        return [{"name": name, "choice": to, **verdict} for name, to in self.profile.items()]


def dynamics(
    game: Game,
    procedure: Rule | None = None,
    *,
    method: Perceived = "exact",
    samples: int = PAPER_SAMPLES,
    max_rounds: int = PAPER_ROUNDS,
    seed: int = 0,
    timeout: float | None = None,
    rule: Rule | None = None,
    power: Perceived | None = None,
) -> Run:
    """Run one-shot interaction, iterated better response, or the paper's construction.

    Agents take turns in the game's order.

    Args:
        game: A Game.
        procedure: "osi", "ibrd" or "construct".
        method: Whether agents decide on "exact" or on "sampled" power.
        samples: How many coalitions each sampled value rests on.
        max_rounds: A limit on iterated better response.
        seed: The same seed repeats a run exactly.
        timeout: Seconds allowed.
        rule: An older name for `procedure`.
        power: An older name for `method`.

    Raises:
        InputError: An argument is not valid, or the construction lacks a complete network.
        TimeoutError: Time ran out.

    >>> from exactld import load
    >>> run = dynamics(load("example:no-equilibrium-6"), "osi")
    >>> run.converged, run.equilibrium
    (True, False)
    """
    require_game(game)
    rule, power = rule or procedure, power or method
    require_choice("the procedure", rule, RULES)
    assert rule is not None
    require_run(power, samples, max_rounds, seed)
    if rule == "construct" and not is_complete(game):
        raise InputError("the construction needs a complete network; add --network complete.")
    play = Play(game, power, samples, seed)
    with until(Deadline(timeout)):
        converged, equilibrium = play.run(rule, max_rounds), play.is_equilibrium()
    names, scale = game.names, play.eyes.coalitions
    moves = tuple(
        Move(turn, names[agent], names[to], utility(game, now, scale), utility(game, then, scale))
        for turn, agent, to, now, then in play.moves
    )
    profile, dead = named_profile(game, play.profile), play.payoffs.is_dead(play.profile)
    verdict = converged, play.rounds, equilibrium, dead
    return Run(rule, power, seed, profile, *verdict, moves, game_notices(game), game)


def require_run(power: str, samples: int, max_rounds: int, seed: int) -> None:
    require_choice("the method", power, PERCEPTIONS)
    require_count("the number of samples", samples, 1, 10**15)
    require_count("the number of rounds", max_rounds, 1, 100_000)
    require_seed(seed)


class Play:
    """A profile that changes as agents move."""

    def __init__(self, game: Game, power: Perceived, samples: int, seed: int) -> None:
        self.game, self.payoffs, self.agents = game, Payoffs(game), range(len(game.names))
        count = len(self.agents)
        self.eyes = Exact(count) if power == "exact" else Sampled(count, samples, seed)
        self.profile, self.rounds = tuple(self.agents), 0
        self.moves: list[tuple[int, int, int, Outcome, Outcome]] = []
        self._random, self._rank = Random(int(seed)), cache(self.payoffs.rank)

    def run(self, rule: Rule, max_rounds: int) -> bool:
        """Play, and say whether the run stopped by itself."""
        if rule == "osi":
            self.rounds = 1
            self.payoffs.prepare(self.profile)
            for agent in self.agents:
                advance("Replying", agent, len(self.agents))
                self._reply(agent, self.game.options(agent), tuple(self.agents))
            return True
        turn = self._probe if rule == "ibrd" else self._join_the_best
        while rule == "construct" or self.rounds < max_rounds:
            self.rounds, before = self.rounds + 1, self.profile
            for agent in self.agents:
                advance("Playing rounds", self.rounds)
                turn(agent)
            if self.profile == before:
                return True
        return False

    def is_equilibrium(self) -> bool:
        for agent in self.agents:
            advance("Trying deviations", agent, len(self.agents))
            if self.payoffs.best_move(self.profile, agent) is not None:
                return False
        return True

    def _probe(self, agent: int) -> None:
        """Algorithm 2: try options at random, and take the first that looks better."""
        if len(options := self.game.options(agent)) == 1:
            return
        outcomes, see = self.payoffs.outcomes(self.profile, agent), self.eyes.see
        now = see(outcomes[self.profile[agent]])
        for option in self._random.choices(options, k=2 * len(options) + 2):
            if self._rank(now) < self._rank(then := see(outcomes[option])):
                self._move(agent, option, now, then)
                return

    def _join_the_best(self, agent: int) -> None:
        """Algorithm 1: a voter may join the most accurate agent, for good."""
        best = self.game.accuracies.index(max(self.game.accuracies))
        if self.profile[agent] == agent != best:
            self._reply(agent, (agent, best), self.profile)

    def _reply(self, agent: int, options: Iterable[int], others: tuple[int, ...]) -> None:
        """Take the option that looks best against these choices. Of equals, the first."""
        outcomes = self.payoffs.outcomes(others, agent)
        seen = {option: self.eyes.see(outcomes[option]) for option in options}
        best = max(seen, key=lambda option: self._rank(seen[option]))
        self._move(agent, best, seen[agent], seen[best])

    def _move(self, agent: int, to: int, now: Outcome, then: Outcome) -> None:
        if to != self.profile[agent]:
            self.profile = moved(self.profile, agent, to)
            self.moves.append((self.rounds, agent, to, now, then))
