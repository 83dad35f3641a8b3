"""Live equilibria in which some agents have no guru. Only unequal weights allow them.

An agent on a cycle could vote, and would bring its whole *component*: all who lead into that cycle.
If the component weighs as much as the heaviest agent, that gives it power, and so it would gain.
So only light components can be stranded. With the weights 3, 3, 1, 1 and quota 6 the two light
agents may delegate to each other: even together they turn no vote.

The agents with a guru cannot gain by joining the stranded, who count for nothing. So they play an
equilibrium of the game without them.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import combinations, product

from gmpy2 import mpq

from exactld.equilibria.payoffs import Payoffs
from exactld.model.deadline import Deadline
from exactld.model.game import Game, Profile


def equilibria(
    game: Game, with_gurus: Callable[[Game], Iterator[Profile]], deadline: Deadline
) -> Iterator[Profile]:
    """`with_gurus` lists a game's equilibria in which everyone has a guru."""
    payoffs, agents, heaviest = Payoffs(game), range(len(game.names)), max(game.weights)
    light = [agent for agent in agents if game.weights[agent] < heaviest]
    for size in range(2, len(light) + 1):
        for stranded in combinations(light, size):
            deadline.remaining()
            rest = [agent for agent in agents if agent not in stranded]
            if sum(game.weights[agent] for agent in rest) < game.quota:
                continue
            if not any(_light_cycles(game, stranded, deadline)):
                continue
            for others in with_gurus(_among(game, rest)):
                for cycles in _light_cycles(game, stranded, deadline):
                    choices = cycles | {v: rest[to] for v, to in zip(rest, others, strict=True)}
                    profile = tuple(choices[agent] for agent in agents)
                    if all(payoffs.best_move(profile, agent) is None for agent in stranded):
                        yield profile


def _light_cycles(
    game: Game, stranded: Sequence[int], deadline: Deadline
) -> Iterator[dict[int, int]]:
    """The ways for these agents to delegate among themselves, in light components only."""
    if not stranded:
        yield {}
        return
    first, *others = stranded
    for mates in _lighter_sets(game, others, max(game.weights) - game.weights[first]):
        component, rest = (first, *mates), [agent for agent in others if agent not in mates]
        options = [[to for to in game.neighbors[agent] if to in component] for agent in component]
        for chosen in product(*options):
            deadline.remaining()
            choices = dict(zip(component, chosen, strict=True))
            if len({_cycle(choices, agent) for agent in component}) == 1:
                yield from (choices | more for more in _light_cycles(game, rest, deadline))


def _lighter_sets(game: Game, agents: Sequence[int], than: mpq) -> Iterator[tuple[int, ...]]:
    yield ()
    for position, agent in enumerate(agents):
        if (room := than - game.weights[agent]) > 0:
            yield from (
                (agent, *more) for more in _lighter_sets(game, agents[position + 1 :], room)
            )


def _cycle(choices: dict[int, int], agent: int) -> frozenset[int]:
    """The cycle that this agent leads into."""
    walk = [agent]
    while (agent := choices[agent]) not in walk:
        walk.append(agent)
    return frozenset(walk[walk.index(agent) :])


def _among(game: Game, agents: list[int]) -> Game:
    """The game of these agents alone, at the same quota."""
    positions = {agent: position for position, agent in enumerate(agents)}
    return Game(
        tuple(game.names[agent] for agent in agents),
        tuple(game.weights[agent] for agent in agents),
        tuple(positions.values()),
        game.quota,
        tuple(game.accuracies[agent] for agent in agents),
        tuple(tuple(positions[v] for v in game.neighbors[u] if v in positions) for u in agents),
        game.alpha,
    )
