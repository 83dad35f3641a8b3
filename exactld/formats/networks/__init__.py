"""Who may delegate to whom, from a list of edges or neighbors, a matrix or a GraphML file."""

from collections.abc import Collection

from exactld.formats.files import PathLike, decode, label, read_bytes
from exactld.formats.networks.graphml import read_graphml
from exactld.formats.networks.lines import Nodes, split_lines
from exactld.formats.networks.lists import read_list
from exactld.formats.networks.matrix import read_matrix
from exactld.model.errors import InputError, located, quoted, suggestion


def read_network(
    source: PathLike,
    *,
    undirected: bool = False,
    agents: Collection[str] | None = None,
    notices: list[str] | None = None,
) -> dict[str, list[str]]:
    """Each node's neighbors. With `agents`, every node must be one of them.

    What had to be assumed about the file is added to `notices`.
    """
    nodes = Nodes(agents)
    network: dict[str, list[str]] = {}
    with located(label(source)):
        text, assumed = decode(read_bytes(source))
        if text.lstrip().startswith("<"):
            links = read_graphml(text, nodes, assumed)
        else:
            lines = split_lines(text, nodes)
            links = read_matrix(lines, nodes, assumed) or read_list(lines, nodes, assumed)
        for place, ends in links:
            names = list(map(nodes.name, ends))
            for name in names:
                if agents is not None and name not in agents:
                    hint = suggestion(name, agents) or " Add it to the game, or drop the edge."
                    raise InputError(f"{place}: there is no agent named {quoted(name)}.{hint}")
                network.setdefault(name, [])
            network[names[0]] += names[1:]
        if not network:
            raise InputError("it has no nodes; write one edge a line, such as `ann bo`.")
    if notices is not None:
        notices += [f"{label(source)}: {notice}" for notice in assumed]
    return mirrored(network) if undirected else network


def mirrored(network: dict[str, list[str]]) -> dict[str, list[str]]:
    """The network with every edge in both directions."""
    both = {name: dict.fromkeys(others) for name, others in network.items()}
    for name, others in network.items():
        for other in others:
            both.setdefault(other, {})[name] = None
    return {name: list(others) for name, others in both.items()}
