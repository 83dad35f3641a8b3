"""Seeded games on random networks."""

import random
from dataclasses import replace

from benchmarks.instances import accuracies
from exactld import Game
from exactld.model.numbers import Number


def network_game(
    count: int,
    density: float,
    seed: int = 0,
    alpha: Number = 1,
    *,
    directed: bool = False,
    heaviest: int = 1,
) -> Game:
    """G(n, p) with the paper's accuracies, whole weights up to `heaviest`, and a majority quota."""
    rng, agents = random.Random(seed), range(count)
    qualities = accuracies(count, rng)
    edges = {(a, b) for a in agents for b in range(a) if rng.random() < density}
    if directed:
        edges |= {(b, a) for a in agents for b in range(a) if rng.random() < density}
    else:
        edges |= {(b, a) for a, b in edges}
    neighbors = {a: [b for b in agents if (a, b) in edges] for a in agents}
    weights = {a: rng.randint(1, heaviest) for a in agents}
    return Game.from_accuracies(qualities, neighbors=neighbors, alpha=alpha, weights=weights)


def large_game(
    count: int, heaviest: int = 1, delegating: float = 0, seed: int = 0, alpha: Number = 1
) -> Game:
    """Five neighbors each. With this chance an agent follows one who is more accurate."""
    rng, agents = random.Random(seed), range(count)
    qualities = accuracies(count, rng)
    neighbors = {a: rng.sample([b for b in agents if b != a], 5) for a in agents}
    weights = {a: rng.randint(1, heaviest) for a in agents}
    game = Game.from_accuracies(qualities, neighbors=neighbors, alpha=alpha, weights=weights)
    choices = []
    for agent in agents:
        better = [other for other in neighbors[agent] if qualities[other] > qualities[agent]]
        choices.append(rng.choice(better) if better and rng.random() < delegating else agent)
    return replace(game, choices=tuple(choices))
