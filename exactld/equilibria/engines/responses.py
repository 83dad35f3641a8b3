"""A quick first try: let agents make best moves, and see whether they come to rest."""

import random

from exactld.equilibria.payoffs import Payoffs
from exactld.model.deadline import Deadline
from exactld.model.game import Profile, moved

_STARTS, _ROUNDS = 8, 25


def settle(payoffs: Payoffs, deadline: Deadline) -> Profile | None:
    """A live equilibrium, if one turns up. None says nothing about whether there is one."""
    order = list(range(len(payoffs.game.names)))
    shuffle = random.Random(0).shuffle
    for _ in range(_STARTS):
        profile = tuple(sorted(order))
        for _ in range(_ROUNDS):
            before = profile
            for agent in order:
                deadline.remaining()
                if (move := payoffs.best_move(profile, agent)) is not None:
                    profile = moved(profile, agent, move)
            if profile == before:
                return profile  # nobody leaves a guru for none, so all still have one
            shuffle(order)
    return None
