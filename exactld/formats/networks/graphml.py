"""GraphML, as yEd, Gephi, igraph and networkx write it.

networkx reads the file, and finds yEd's labels. It trusts the XML, and refuses some files that the
format allows, so it gets a copy: parsed without entities, flat, all directed, with labels only.
"""

from collections.abc import Collection, Iterator, Mapping
from io import BytesIO
from typing import TYPE_CHECKING, Any

from exactld.formats.networks.lines import Link, Nodes
from exactld.model.errors import InputError, quoted
from exactld.model.notice import Caution, Notice, option

if TYPE_CHECKING:
    from xml.etree.ElementTree import Element

_NAMESPACE = "{http://graphml.graphdrawing.org/xmlns}"
_LABELS = ("name", "label", "id")


def read_graphml(text: str, nodes: Nodes, notices: list[Notice]) -> list[Link]:
    """Each node with its neighbors, named all by label or all by id."""
    import networkx as nx
    from defusedxml import ElementTree

    try:
        root = ElementTree.fromstring(text.lstrip())
        graphs = root.findall("{*}graph")
        copy = BytesIO(ElementTree.tostring(_plain_copy(root, graphs[0]))) if graphs else None
        graph: Any = copy and nx.read_graphml(copy)
    except MemoryError:
        raise
    except Exception as error:  # neither library has one error class for a damaged file
        raise InputError(f"not readable as GraphML ({quoted(error)}); export it again.") from None
    if graph is None:
        raise InputError("it has no <graph>; export it again as GraphML.")
    if len(graphs) > 1:
        notices.append(
            Caution("several-graphs", f"Only the first of its {len(graphs)} graphs is read.")
        )
    if redrawn := sum(map(_is_drawn_otherwise, root.iterfind(".//{*}Arrows"))):
        notices.append(
            Caution(
                "redrawn-arrows",
                f"Some edges ({redrawn}) are drawn with other arrows than from source to target, "
                f"which is how all are read. Draw those again; {option('undirected', True)} "
                "mirrors every edge.",
            )
        )
    boxes = {n.get("id") for n in root.iterfind(".//{*}node") if n.get("yfiles.foldertype")}
    graph.remove_nodes_from([n for n in boxes if n in graph and not graph.degree(n)])
    names = _naming(dict(graph.nodes(data=True)), nodes, notices)
    alone = [(f"node {quoted(node)}", [name]) for node, name in names.items()]
    return alone + [(f"node {quoted(a)}", [names[a], names[b]]) for a, b in graph.edges()]


def _is_drawn_otherwise(arrows: "Element") -> bool:
    """In yEd an edge's arrowheads are only a style, and may say the opposite of its direction."""
    return arrows.get("source", "none") != "none" or arrows.get("target") == "none"


def _plain_copy(root: "Element", graph: "Element") -> "Element":
    from xml.etree.ElementTree import Element, SubElement

    if graph.find(".//{*}hyperedge") is not None:
        raise ValueError("it has hyperedges")
    copy, kept = Element(f"{_NAMESPACE}graphml"), set()
    for key in root.iterfind("{*}key"):
        name = key.get("yfiles.type") or key.get("attr.name", "").casefold()
        if name in (*_LABELS, "nodegraphics"):
            kept.add(key.get("id"))
            declared = {"id": key.get("id", ""), "attr.name": name, "attr.type": "string"}
            SubElement(copy, f"{_NAMESPACE}key", declared)
    flat = SubElement(copy, f"{_NAMESPACE}graph", edgedefault="directed")
    for node in graph.iterfind(".//{*}node"):
        plain = SubElement(flat, f"{_NAMESPACE}node", id=node.get("id", ""))
        for data in node.iterfind("{*}data"):
            if data.get("key") in kept:
                data.tag = f"{_NAMESPACE}data"
                plain.append(data)
    for source, target in _arcs(graph):
        SubElement(flat, f"{_NAMESPACE}edge", source=source, target=target)
    return copy


def _arcs(outer: "Element") -> Iterator[tuple[str, str]]:
    """Every edge of the graph and of the graphs inside it; an undirected one both ways."""
    for graph in (outer, *outer.iterfind(".//{*}graph")):
        default = graph.get("edgedefault") or outer.get("edgedefault")
        for edge in graph.iterfind("{*}edge"):
            source, target = edge.get("source", ""), edge.get("target", "")
            yield source, target
            if edge.get("directed", "false" if default == "undirected" else "") in ("false", "0"):
                yield target, source


def _naming(
    attributes: Mapping[str, Mapping[str, Any]], nodes: Nodes, notices: list[Notice]
) -> dict[str, str]:
    """Each node's name. Mixing ids and labels could join two nodes, or swap them."""
    ids = {node: node for node in attributes}
    labellings = [
        {node: str(data.get(key) or "").strip() for node, data in attributes.items()}
        for key in _LABELS
    ]
    labellings = [labels for labels in labellings if any(labels.values())]
    sound = [labels for labels in labellings if _are_names(labels.values(), nodes)]
    if _are_names(ids, nodes) and (nodes.agents is not None or not sound):
        if nodes.agents is None and labellings:
            notices.append(
                Caution(
                    "named-by-ids",
                    "Its labels repeat or have gaps, so the nodes are named by their ids.",
                )
            )
        elif sound and ids not in sound:
            notices.append(
                Caution(
                    "ids-or-labels",
                    "Both its ids and its labels are names of agents; the ids are used.",
                )
            )
        return ids
    if sound:
        return sound[0]
    for labels in labellings:
        # An id may stand in for a missing label only where no other id could be taken for a name.
        mended = {node: label or node for node, label in labels.items()}
        clear = not any(nodes.is_agent(n) for n, name in mended.items() if name != n)
        if clear and _are_names(mended.values(), nodes):
            return mended
    nearest = max([*labellings, ids], key=lambda names: sum(map(nodes.is_agent, names.values())))
    if all(nearest.values()) and len(set(map(nodes.name, nearest.values()))) == len(nearest):
        return nearest  # the caller reports the name that is no agent
    raise InputError(
        "neither the nodes' labels nor their ids give each an agent of its own; label each node "
        "with its agent's name."
    )


def _are_names(names: Collection[str], nodes: Nodes) -> bool:
    distinct = all(names) and len(set(map(nodes.name, names))) == len(names)
    return distinct and (nodes.agents is None or all(map(nodes.is_agent, names)))
