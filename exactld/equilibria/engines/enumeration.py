"""The reference engine: try every profile."""

from collections.abc import Iterator
from itertools import product
from math import prod

from exactld.equilibria.payoffs import Payoffs
from exactld.model.deadline import Deadline
from exactld.model.game import Game, Profile
from exactld.model.progress import advance


def profiles(game: Game) -> Iterator[Profile]:
    return product(*map(game.options, range(len(game.names))))


def profile_count(game: Game) -> int:
    return prod(len(others) + 1 for others in game.neighbors)


class Enumeration:
    def __init__(self, payoffs: Payoffs, deadline: Deadline) -> None:
        self.payoffs, self.deadline = payoffs, deadline

    def equilibria(self, *, dead: bool) -> Iterator[Profile]:
        """Every live equilibrium, or every dead one."""
        total = profile_count(self.payoffs.game)
        for tried, profile in enumerate(profiles(self.payoffs.game)):
            self.deadline.remaining()
            advance("Trying profiles", tried, total if total < 10**15 else None)
            if self.payoffs.is_dead(profile) == dead and not any(self.payoffs.moves(profile)):
                yield profile
