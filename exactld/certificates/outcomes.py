"""The checker's own index routine: slow, short, and independent of the fast ones."""

from collections import defaultdict

from exactld.model.errors import LimitError
from exactld.model.game import Game, Profile, moved
from exactld.model.utility import Outcome

_MOST_PAIRS = 4_000_000


def chain(profile: Profile, agent: int) -> list[int]:
    """The agent and everyone up to its guru, or nobody if it has no guru."""
    walk = [agent]
    while profile[walk[-1]] != walk[-1]:
        if len(walk) == len(profile):
            return []
        walk.append(profile[walk[-1]])
    return walk


def is_dead(game: Game, profile: Profile) -> bool:
    """Do the agents with a guru hold less than the quota?"""
    return bool(sum(w for v, w in enumerate(game.weights) if chain(profile, v)) < game.quota)


def outcomes(game: Game, profile: Profile, agent: int) -> dict[int, Outcome]:
    """What each of its options would bring the agent, if the others stay as they are."""
    return {
        choice: outcome(game, moved(profile, agent, choice), agent)
        for choice in game.options(agent)
    }


def outcome(game: Game, profile: Profile, agent: int) -> Outcome:
    """Swings are the losing coalitions without the agent, less the losing ones with it."""
    weights, quota = game.integer_form
    chains = [chain(profile, v) for v in range(len(profile))]
    if not chains[agent]:
        return 0, None
    # below[v][t]: the signed count of coalitions of the agents under v that accrue t < quota.
    below: dict[int | None, dict[int, int]] = defaultdict(lambda: {0: 1})
    under: dict[int | None, int] = defaultdict(int)
    for v, *above in sorted(filter(None, chains), key=len, reverse=True):
        subtree = {t + weights[v]: -c if v == agent else c for t, c in below[v].items()}
        # While v is absent nobody under it counts, and the agent's two signs cancel.
        if v not in chains[agent][1:]:
            subtree[0] = subtree.get(0, 0) + 2 ** under[v]
        parent = above[0] if above else None
        if len(subtree) * len(below[parent]) > _MOST_PAIRS:
            raise LimitError("the checker cannot count with so many different weights; round them.")
        joined: dict[int, int] = defaultdict(int)
        for s, count in subtree.items():
            for t, other in below[parent].items():
                if s + t < quota:
                    joined[s + t] += count * other
        below[parent] = joined
        under[parent] += under[v] + 1
    return sum(below[None].values()) << chains.count([]), chains[agent][-1]
