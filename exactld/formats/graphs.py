"""Conversion from and to networkx graphs."""

from fractions import Fraction
from typing import TYPE_CHECKING, Any

from gmpy2 import mpq

from exactld.formats.document import read_document
from exactld.model.election import Election, require_election
from exactld.model.errors import InputError, quoted
from exactld.model.game import Game
from exactld.model.network import node_name
from exactld.model.notice import warn
from exactld.model.numbers import Number

if TYPE_CHECKING:
    import networkx as nx


def from_networkx(
    graph: "nx.Graph[Any]", *, quota: Number | None = None, alpha: Number | None = None
) -> Election:
    """Read a graph whose edges are delegations or, if its nodes have an `accuracy`, a network.

    The second gives a Game.

    Args:
        graph: Its nodes may carry `weight` and `abstains`, and in a game `delegate`. The graph
            itself may carry `quota` and `alpha`.
        quota: A weight, or a share such as "60%".
        alpha: The exponent of power in utility.

    Raises:
        InputError: This is no graph, or an agent has several delegates.

    >>> import networkx as nx
    >>> from_networkx(nx.DiGraph([("a", "b"), ("c", "b")]))
    <Election: 3 agents, 2 delegating, quota 2 of 3>
    """
    if not hasattr(graph, "adj"):
        raise InputError(f"expected a networkx graph, not a {type(graph).__name__}.")
    is_game = any("accuracy" in data for _, data in graph.nodes(data=True))
    if not is_game and not graph.is_directed() and graph.number_of_edges():
        raise InputError("delegations need a directed graph; for a game, give nodes an accuracy.")
    agents = []
    for node, data in graph.nodes(data=True):
        agent = {key: data.get(key) for key in ("weight", "abstains", "accuracy")}
        others = [node_name(other) for other in graph.neighbors(node) if other != node]
        if is_game:
            agent.update(neighbors=others, delegate=node_name(data.get("delegate")))
        elif len(others) > 1:
            raise InputError(
                f"{quoted(node)} has {len(others)} delegates; keep one edge out of it."
            )
        else:
            agent.update(delegate=others[0] if others else None)
        agents.append(agent | {"name": node_name(node)})
    roster = read_document(agents, "error")
    roster.quota = graph.graph.get("quota") if quota is None else quota
    roster.alpha = graph.graph.get("alpha") if alpha is None else alpha
    election = roster.game(None) if is_game else roster.election()
    warn(election.notices)
    return election


def to_networkx(election: Election) -> "nx.DiGraph[str]":
    """The graph that `from_networkx` turns back into this election or game.

    Args:
        election: An Election or a Game.

    Raises:
        InputError: It is neither.
    """
    import networkx as nx

    require_election(election)
    names = election.names
    graph: nx.DiGraph[str] = nx.DiGraph(quota=_plain(election.quota))
    for name, weight, choice in zip(names, election.weights, election.choices, strict=True):
        graph.add_node(name, weight=_plain(weight), abstains=choice is None)
    for agent, (name, choice) in enumerate(zip(names, election.choices, strict=True)):
        delegates = [] if choice is None or choice == agent else [names[choice]]
        if isinstance(election, Game):
            graph.graph["alpha"] = _plain(election.alpha)
            graph.nodes[name]["accuracy"] = _plain(election.accuracies[agent])
            graph.nodes[name].update(("delegate", delegate) for delegate in delegates)
            delegates = [names[other] for other in election.neighbors[agent]]
        graph.add_edges_from((name, other) for other in delegates)
    return graph


def _plain(number: mpq) -> int | Fraction:
    whole = int(number.numerator)
    return whole if number.denominator == 1 else Fraction(whole, int(number.denominator))
