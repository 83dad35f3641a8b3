"""Who may delegate to whom, from a list, a matrix, GraphML, GML or Pajek."""

import re
from collections.abc import Collection
from contextlib import suppress

from exactld.formats.files import PathLike, decode, label, read_bytes
from exactld.formats.networks import gml, pajek
from exactld.formats.networks.doubts import doubt_comments, doubt_first_line, doubt_names
from exactld.formats.networks.foreign import require_known
from exactld.formats.networks.graphml import read_graphml
from exactld.formats.networks.lines import Link, Nodes, split_lines
from exactld.formats.networks.lists import read_list
from exactld.formats.networks.matrix import read_matrix
from exactld.model.errors import InputError, located, quoted, suggestion
from exactld.model.notice import Caution, Notice

_DECLARED = re.compile(rb"""<\?xml [^>]{0,80}encoding=["']([\w-]+)""")


def read_network(
    source: PathLike,
    *,
    undirected: bool = False,
    agents: Collection[str] | None = None,
    encoding: str | None = None,
    notices: list[Notice] | None = None,
) -> dict[str, list[str]]:
    """Each node's neighbors. With `agents`, every node must be one of them.

    What had to be assumed about the file is added to `notices`. `undirected` says that the caller
    will mirror the edges.
    """
    with located(label(source)):
        network, assumed = parse_network(
            read_bytes(source), undirected=undirected, agents=agents, encoding=encoding
        )
    if notices is not None:
        notices += [notice.between(f"{label(source)}: ") for notice in assumed]
    return network


def parse_network(
    data: bytes,
    *,
    undirected: bool = False,
    agents: Collection[str] | None = None,
    encoding: str | None = None,
) -> tuple[dict[str, list[str]], list[Notice]]:
    """The same for a file's content, with what had to be assumed."""
    nodes = Nodes(agents)
    network: dict[str, list[str]] = {}
    text, assumed = _text(data, encoding)
    require_known(text)
    if text.lstrip().startswith("<"):
        links = read_graphml(text, nodes, assumed)
    elif gml.START.search(text[:2000]):
        links = gml.read_gml(text, nodes, assumed)
    elif pajek.START.search(text[:2000]):
        links = pajek.read_pajek(text, nodes, assumed)
    else:
        links = _read_lines(text, nodes, assumed)
        assumed += doubt_comments(text, undirected)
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
    if not any(network.values()):
        assumed.append(Caution("no-edges", "It has no edges. Write one a line, such as `ann bo`."))
    return network, assumed


def _text(data: bytes, encoding: str | None) -> tuple[str, list[Notice]]:
    """`encoding` is the game's. The network may still be UTF-8, or declare its own."""
    if data.startswith(b"PK\x03\x04"):
        raise InputError("this is a workbook or an archive; save the network as CSV or GraphML.")
    with suppress(InputError):
        text, notices = decode(data)
        if not notices:
            return text, notices
    declared = _DECLARED.match(data)
    return decode(data, declared[1].decode() if declared else encoding)


def _read_lines(text: str, nodes: Nodes, notices: list[Notice]) -> list[Link]:
    lines = split_lines(text, nodes)
    if matrix := read_matrix(lines, nodes, notices):
        return matrix
    if links := read_list(lines, nodes, notices):
        notices += doubt_first_line(lines, links, nodes)
    if nodes.agents is None:
        notices += doubt_names([name for _, names in links for name in names])
    return links
