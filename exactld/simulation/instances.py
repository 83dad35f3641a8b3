"""The random games of an experiment. Each depends on the settings and its own number alone."""

from collections.abc import Iterable
from functools import cache
from random import Random

from gmpy2 import mpq

from exactld.model.game import Game
from exactld.simulation.settings import Settings

_REWIRING = 0.1
_REDRAWS = 2000


def draw_game(settings: Settings, value: str, instance: int) -> Game:
    """Instance k has the same network and accuracies at every alpha, quota and kind of power."""
    parameters, count, seed = settings.parameters(value), settings.agents, settings.seed
    neighbors: dict[int, list[int]] = {agent: [] for agent in range(count)}
    density = float(mpq(parameters["density"]))
    for u, v in _edges(settings, density, Random(f"network {seed} {instance}")):
        neighbors[u].append(v)
    if settings.accuracies == "shared":
        accuracies = _shared_accuracies(count, seed)
    else:
        accuracies = _accuracies(count, Random(f"accuracies {seed} {instance}"))
    return Game.from_accuracies(
        dict(enumerate(accuracies)),
        neighbors=neighbors,
        alpha=parameters["alpha"],
        quota=parameters["quota"],
    )


def _accuracies(count: int, random: Random) -> list[mpq]:
    draws = (round(1000 * random.gauss(0.75, 0.125)) for _ in range(count))
    return [mpq(min(max(draw, 500), 1000), 1000) for draw in draws]


@cache
def _shared_accuracies(count: int, seed: int) -> list[mpq]:
    """As the paper's authors did, draw again until over 5% of agents would delegate at alpha = 1.

    At a majority quota, a first delegator keeps (quota - 1) / (n - 1) of its power. In a small
    group no accuracy makes up for that, and the last draw stands.
    """
    random, kept = Random(f"accuracies {seed}"), mpq(count // 2, count - 1)
    for _ in range(_REDRAWS):
        offer = kept * max(accuracies := _accuracies(count, random))
        if 20 * sum(own < offer for own in accuracies) > count:
            break
    return accuracies


def _edges(settings: Settings, density: float, random: Random) -> Iterable[tuple[int, int]]:
    """A network of the chosen family, as near to this density as the family comes."""
    import networkx as nx

    if settings.network == "file":
        # An edge and its mirror image stay or go together.
        chance = {frozenset(edge): random.random() for edge in settings.edges}
        return [edge for edge in settings.edges if chance[frozenset(edge)] < density]
    count = settings.agents
    degree = density * (count - 1)
    graph: nx.Graph[int]
    if settings.network == "random":
        graph = nx.gnp_random_graph(count, density, random)
    elif settings.network == "small-world":
        ring = count if density == 1 else min(2 * round(degree / 2), count)
        graph = nx.watts_strogatz_graph(count, ring, _REWIRING, random)
    elif settings.network == "regular":
        whole = 2 * round(degree / 2) if count % 2 else round(degree)
        # A dense one is found much sooner as the complement of a sparse one.
        graph = nx.random_regular_graph(min(whole, count - 1 - whole), count, random)
        graph = nx.complement(graph) if whole > count - 1 - whole else graph
    else:
        links = min(range(count // 2 + 1), key=lambda m: abs(2 * m * (count - m) - degree * count))
        graph = nx.barabasi_albert_graph(count, links, random) if links else nx.Graph()
    return graph.to_directed(as_view=True).edges
