"""What every option of one agent would bring it, at about the cost of one index."""

from collections.abc import Iterator
from functools import lru_cache

from gmpy2 import mpq, mpz

from exactld.indices import methods
from exactld.indices.reduced import reduce
from exactld.model.forest import Forest
from exactld.model.game import Game, Profile, moved
from exactld.model.utility import Outcome, best_choices, ranking

_PACKED_BITS = 100_000


class Payoffs:
    """Exact outcomes in one game. Swings are out of 2^(n-1)."""

    def __init__(self, game: Game) -> None:
        self.game, self.rank = game, ranking(game)
        self._weights, self._quota = game.integer_form
        small = (sum(self._weights) + 1) * len(self._weights) <= _PACKED_BITS
        self._swings = self._packed if small else self._by_two_indices
        self._outcomes = lru_cache(maxsize=200_000 // len(self._weights))(self._computed)

    def outcomes(self, profile: Profile, agent: int) -> dict[int, Outcome]:
        """The outcome of each of the agent's options, if the others stay as they are."""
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
        # With the agent voting, its subtree stands apart, and any place elsewhere can receive it.
        forest = Forest(moved(others, agent, agent))
        swings = self._swings(forest, agent)
        gurus = forest.gurus
        return {agent: (swings[-1], agent)} | {
            v: (swings[v], gurus[v]) if v in swings else (0, None)
            for v in self.game.neighbors[agent]
        }

    def _packed(self, forest: Forest, agent: int) -> dict[int, int]:
        """The agent's swings under each other agent, and under -1 as a voter.

        Polynomials in accrued weight are integers with one slot a coefficient. Forcing v to be
        present removes the coalitions without it, which an exact division by v's factor finds.
        """
        parents, weights, slot = forest.parents, self._weights, len(self._weights)
        products, sizes = [mpz(1)] * (slot + 1), [0] * (slot + 1)
        factors = {}
        for v in reversed(forest.order):
            present = products[v] << slot * weights[v]
            if v == agent:
                # Degree t counts the coalitions of its subtree that bring at least t >= 1.
                factor = ((present - (1 << sizes[v])) << slot) // ((1 << slot) - 1)
            else:
                factor = factors[v] = present + (1 << sizes[v])
            products[parents[v]] *= factor
            sizes[parents[v]] += sizes[v] + 1
        counts = {-1: products[-1] << slot - len(forest.order)}
        for v in forest.order:
            if (above := counts.get(parents[v])) is not None and v != agent:
                counts[v] = above - (above // factors[v] << sizes[v])
        at_quota, mask = slot * self._quota, (1 << slot) - 1
        return {v: int(count >> at_quota & mask) for v, count in counts.items()}

    def _by_two_indices(self, forest: Forest, agent: int) -> dict[int, int]:
        """The same for large weights, from everyone's DB with the agent voting and abstaining.

        Twice its DB under v is its DB under v's delegate, plus what v gains by its voting.
        """
        count = len(self._weights)
        absent = Forest([None if v == agent else to for v, to in enumerate(forest.choices)])
        voting, abstaining = (
            members.spread(methods.exact_banzhaf(members), count, mpq(0))
            for members in (reduce(each, self._weights, self._quota) for each in (forest, absent))
        )
        powers = {-1: voting[agent]}
        for v in absent.order:
            powers[v] = (powers[absent.parents[v]] + voting[v] - abstaining[v]) / 2
        return {v: int(power * 2 ** (count - 1)) for v, power in powers.items()}
