"""The fewest agents in a game without an equilibrium, by alpha, with weights and without.

Each figure has two halves: a game of that size in which no profile is stable, and a refuted
formula for every smaller size.
"""

from collections.abc import Callable, Iterator
from itertools import combinations_with_replacement, permutations
from typing import TypeAlias

from exactld import Game, load
from proofs.claim import DECIDED, claim
from proofs.games import always_live, has_equilibrium
from proofs.profiles import Coalition, majorities, subsets
from proofs.solvers import BOTH

Rule: TypeAlias = tuple[tuple[int, ...], int]  # the weights and the quota
Rules: TypeAlias = Callable[[int], Iterator[Rule]]


def _game(
    alpha: str, accuracies: str, edges: dict[int, int], weights: tuple[int, ...] = ()
) -> Game:
    """Agents are 1, 2, ..., and the quota is a majority."""
    return Game.from_accuracies(
        dict(enumerate(accuracies.split(), 1)),
        neighbors={agent: [neighbor] for agent, neighbor in edges.items()},
        weights=dict(enumerate(weights, 1)) or None,
        alpha=alpha,
    )


OF_THREE = (
    _game("1/4", "1 0.9 0.7", {2: 1, 3: 2}),
    _game("1/2", "1 0.81 0.55", {2: 1, 3: 2}),
)
AT_UNIT_WEIGHTS = (
    *OF_THREE,
    _game("3/4", "1 0.737 0.503 0.503 0.502", {2: 1, 4: 1, 5: 2}),
    load("example:no-equilibrium-6"),
)
WITH_WEIGHTS = (
    *OF_THREE,
    _game("3/4", "1 0.8 0.7 1", {2: 4, 3: 1}, (1, 2, 2, 3)),
    _game("1", "1 0.7 0.6 1", {2: 4, 3: 1}, (1, 2, 2, 3)),
)


def unit_rules(count: int) -> Iterator[Rule]:
    return (((1,) * count, quota) for quota in majorities(count))


def weighted_rules(count: int) -> Iterator[Rule]:
    for weights in combinations_with_replacement((1, 2, 3), count):
        yield from ((weights, quota) for quota in majorities(sum(weights)))


def stand_for_all_weights(rules: Rules, count: int) -> bool:
    """A game depends on its weights and quota only through which sets of agents suffice.

    So it is enough that the rules give, up to renaming, every family of sets that could suffice.
    """
    everyone = frozenset(range(count))
    sets = list(subsets(everyone))

    def could_suffice(family: set[Coalition]) -> bool:
        monotone = all(more in family for less in family for more in sets if less <= more)
        above_half = all(everyone - each not in family for each in family)
        return everyone in family and monotone and above_half

    given = [
        {each for each in sets if sum(renamed[agent] for agent in each) >= quota}
        for weights, quota in rules(count)
        for renamed in permutations(weights)
    ]
    families = ({sets[k] for k in chosen} for chosen in subsets(range(len(sets))))
    return all(family in given for family in families if could_suffice(family))


def is_smallest(game: Game, rules: Rules, most: int, twin: bool) -> bool:
    """Sizes above `most` are left out. The twin says that the game's own size is ruled out too."""
    size = len(game.names)
    frames = (
        Game.from_accuracies(
            dict.fromkeys(range(count), 1),
            neighbors="complete",
            weights=dict(enumerate(weights)),
            quota=quota,
            alpha=game.alpha,
        )
        for count in ([size] if twin else range(1, min(size - 1, most) + 1))
        for weights, quota in rules(count)
    )
    return not has_equilibrium(game) and all(always_live(frame, fixed=False) for frame in frames)


_SCOPE = "every network, accuracies in (1/2, 1], quotas above half"


@claim(
    "At alpha 1/4, 1/2, 3/4 and 1 the fewest agents are 3, 3, 5 and 6",
    DECIDED,
    f"unit weights, {_SCOPE}",
    BOTH,
    (4, 5),
)
def at_unit_weights(most: int, twin: bool) -> bool:
    return all(is_smallest(game, unit_rules, most, twin) for game in AT_UNIT_WEIGHTS)


@claim("With weights they are 3, 3, 4 and 4", DECIDED, f"all weights, {_SCOPE}", BOTH, (3, 3))
def with_weights(most: int, twin: bool) -> bool:
    covered = all(stand_for_all_weights(weighted_rules, count) for count in range(1, most + 1))
    return covered and all(is_smallest(game, weighted_rules, most, twin) for game in WITH_WEIGHTS)
