"""What every option of one agent would bring it."""

from collections.abc import Iterator
from functools import lru_cache

from exactld.equilibria.pricing import one_agent
from exactld.model.forest import Forest
from exactld.model.game import Game, Profile, moved
from exactld.model.utility import Outcome, best_choices, ranking
from exactld.model.votes import Votes

_PACKED_BITS = 100_000
_LARGE_AGENTS, _LARGE_BITS = 60, 20_000  # a large game is past both
_MOST_WEIGHT = 130_000  # of a large game, to stay within `residues.MOST_POINTS`


class Payoffs:
    """Exact outcomes in one game. Swings are out of 2^(n-1)."""

    def __init__(self, game: Game) -> None:
        self.game, self.rank = game, ranking(game)
        self._weights, self._quota = Votes.of(game)
        count, total = len(self._weights), sum(self._weights)
        bits = (total + 1) * count
        self._swings = one_agent.packed if bits <= _PACKED_BITS else one_agent.by_two_indices
        self._outcomes = lru_cache(maxsize=200_000 // count)(self._computed)
        self._forest = lru_cache(maxsize=1)(Forest)
        self._prepared: tuple[Profile, dict[int, dict[int, int]]] = (), {}
        self._large = None
        if count >= _LARGE_AGENTS and bits >= _LARGE_BITS and total <= _MOST_WEIGHT:
            from exactld.equilibria.pricing.large import LargeGame

            self._large = LargeGame(game)

    def prepare(self, profile: Profile) -> None:
        """Say that every agent's outcomes in this profile will be wanted."""
        if self._large and profile != self._prepared[0]:
            self._prepared = profile, self._large.everyone(profile)

    def outcomes(self, profile: Profile, agent: int) -> dict[int, Outcome]:
        """The outcome of each of the agent's options, if the others stay as they are."""
        if self._large:
            prepared, table = self._prepared
            swings = table.get(agent) if profile == prepared else self._large.one(profile, agent)
            if swings:
                return self._with_gurus(swings, self._forest(profile), agent)
        return self._outcomes(moved(profile, agent, None), agent)

    def best_move(self, profile: Profile, agent: int) -> int | None:
        """The agent's best choice, if that is strictly better than its present one."""
        if not self.game.neighbors[agent]:
            return None
        best = best_choices(self.outcomes(profile, agent), self.rank)
        return None if profile[agent] in best else best[0]

    def moves(self, profile: Profile) -> Iterator[tuple[int, int]]:
        """Each agent that can gain, with its best move. An equilibrium has none."""
        for agent in range(len(profile)):
            if (move := self.best_move(profile, agent)) is not None:
                yield agent, move

    def is_dead(self, profile: Profile) -> bool:
        return sum(self._weights[v] for v in Forest(profile).order) < self._quota

    def _computed(self, others: tuple[int | None, ...], agent: int) -> dict[int, Outcome]:
        forest = Forest(moved(others, agent, agent))
        swings = self._swings(forest, agent, self._weights, self._quota)
        return self._with_gurus(swings, forest, agent)

    def _with_gurus(self, swings: dict[int, int], forest: Forest, agent: int) -> dict[int, Outcome]:
        return {agent: (swings[-1], agent)} | {
            v: (swings[v], forest.gurus[v]) if v in swings else (0, None)
            for v in self.game.neighbors[agent]
        }
