"""Who may delegate to whom, from an edge list or a GraphML file."""

import csv
from collections.abc import Collection, Iterator

from exactld.formats.files import PathLike, decode, label, read_bytes
from exactld.formats.tables.headers import header_score
from exactld.formats.tables.names import Names
from exactld.model.errors import InputError, located, quoted, suggestion


def read_network(
    source: PathLike, *, undirected: bool = False, agents: Collection[str] | None = None
) -> dict[str, list[str]]:
    """Each node's neighbors. With `agents`, every node must be one of them."""
    spelled = Names()
    for agent in agents or ():
        spelled(agent)
    network: dict[str, list[str]] = {}
    with located(label(source)):
        text, _ = decode(read_bytes(source))
        edges = (
            _graphml(text, agents) if text.lstrip().startswith("<") else _edge_list(text, agents)
        )
        for place, ends in edges:
            names = [end if agents and end in agents else spelled(end) for end in ends]
            for name in names:
                if agents is not None and name not in agents:
                    hint = suggestion(name, agents) or " Add it to the game, or drop the edge."
                    raise InputError(f"{place}: there is no agent named {quoted(name)}.{hint}")
                network.setdefault(name, [])
            network[names[0]] += names[1:]
        if not network:
            raise InputError("it has no nodes; write one edge a line, such as `ann bo`.")
    return mirrored(network) if undirected else network


def mirrored(network: dict[str, list[str]]) -> dict[str, list[str]]:
    """The network with every edge in both directions."""
    both = {name: dict.fromkeys(others) for name, others in network.items()}
    for name, others in network.items():
        for other in others:
            both.setdefault(other, {})[name] = None
    return {name: list(others) for name, others in both.items()}


def _edge_list(text: str, agents: Collection[str] | None) -> Iterator[tuple[str, list[str]]]:
    """One edge a line, or one node alone. A third cell must be a weight or attributes."""
    first = True
    for number, line in enumerate(text.splitlines(), 1):
        if not (line := line.partition(" {")[0].strip()) or line.startswith(("#", "%", "sep=")):
            continue
        delimiter = next((mark for mark in "\t;," if mark in line), " ")
        try:
            row = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
        except csv.Error as error:
            raise InputError(f"line {number}: {error}; write one edge a line.") from None
        if not (ends := [cell.strip() for cell in row[:2] if cell.strip()]):
            continue
        header = first and header_score(ends, ()) == 2 and not set(ends) <= set(agents or ())
        first = False
        if header:
            continue
        if delimiter == " " and (len(row) > 3 or any(map(str.isalpha, row[2:]))):
            raise InputError(f"line {number} is no edge; put a comma between names with spaces.")
        yield f"line {number}", ends


def _graphml(text: str, agents: Collection[str] | None) -> Iterator[tuple[str, list[str]]]:
    from defusedxml import ElementTree

    try:
        root = ElementTree.fromstring(text.lstrip())
    except (ElementTree.ParseError, ValueError, LookupError) as error:
        raise InputError(f"not readable as GraphML ({quoted(error)}); export it again.") from None
    graph = root.find("{*}graph")
    if graph is None:
        raise InputError("it has no <graph>; export it again as GraphML.")
    labels = {
        k.get("id") for k in root.findall("{*}key") if k.get("attr.name") in ("name", "label")
    }
    names = {}
    for node in graph.findall("{*}node"):
        name = node.get("id", "")
        texts = [data.text for data in node if data.get("key") in labels and data.text]
        names[name] = texts[0].strip() if texts and name not in (agents or ()) else name
        yield f"node {quoted(name)}", [names[name]]
    directed = "false" if graph.get("edgedefault") == "undirected" else "true"
    for number, edge in enumerate(graph.findall("{*}edge"), 1):
        ends = [names.get(end, end) for end in (edge.get("source", ""), edge.get("target", ""))]
        yield f"edge {number}", ends
        if edge.get("directed", directed) == "false":
            yield f"edge {number}", ends[::-1]
