"""Who may delegate to whom, in any of the forms in which a caller may give it."""

from collections.abc import Collection, Mapping
from numbers import Integral
from os import PathLike
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

from exactld.model.election import Election
from exactld.model.errors import InputError, located, quoted
from exactld.model.names import Name, by_name, find, name_text
from exactld.model.notice import Notice

if TYPE_CHECKING:
    import networkx as nx

Network: TypeAlias = "str | PathLike[str] | Mapping[Name, Collection[Name]] | nx.Graph[Any]"
Edges: TypeAlias = dict[str, list[str]]


def edges_of(
    network: Network,
    notices: list[Notice],
    *,
    undirected: bool = False,
    agents: Collection[str] | None = None,
    encoding: str | None = None,
) -> Edges | Literal["complete"]:
    """Each node's neighbors. What had to be assumed about a file is added to `notices`.

    >>> edges_of({1: [2]}, [], undirected=True)
    {'1': ['2'], '2': ['1']}
    """
    if isinstance(network, str) and network == "complete":
        return "complete"
    if isinstance(network, str | PathLike):
        from exactld.formats.networks import read_network

        edges = read_network(
            network, undirected=undirected, agents=agents, encoding=encoding, notices=notices
        )
    elif hasattr(network, "adj"):
        edges = _checked({node_name(u): list(map(node_name, vs)) for u, vs in network.adj.items()})
    elif hasattr(network, "items"):
        edges = _checked(network)
    else:
        raise InputError(
            f"the network is a {type(network).__name__}; give a path, a mapping from each name to "
            'its neighbors, a networkx graph, or "complete".'
        )
    return mirrored(edges) if undirected else edges


def _checked(network: Mapping[Name, Any]) -> Edges:
    edges = {}
    for name, others in by_name(network).items():
        with located(f"the neighbors of {quoted(name)}"):
            if isinstance(others, str) or not isinstance(others, Collection):
                raise InputError("give them as a list of names.")
            edges[name] = list(map(name_text, others))
    return edges


def node_name(node: object) -> object:
    """A networkx node may be anything, such as a pair of coordinates."""
    return node if node is None or isinstance(node, str | Integral) else str(node)


def mirrored(edges: Edges) -> Edges:
    """The network with every edge in both directions."""
    both = {name: dict.fromkeys(others) for name, others in edges.items()}
    for name, others in edges.items():
        for other in others:
            both.setdefault(other, {})[name] = None
    return {name: list(others) for name, others in both.items()}


def neighbor_positions(edges: Edges, election: Election) -> tuple[tuple[int, ...], ...]:
    """For each agent, the positions of the others whom it may choose."""
    neighbors: list[tuple[int, ...]] = [()] * len(election.names)
    for name, others in edges.items():
        with located(f"the neighbors of {quoted(name)}"):
            agent = election.position(name)
            reached = {find(other, election.positions) for other in others}
        neighbors[agent] = tuple(sorted(reached - {agent}))
    return tuple(neighbors)
