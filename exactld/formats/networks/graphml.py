"""GraphML, as yEd, Gephi, igraph and networkx write it.

networkx reads the file, and finds yEd's labels. It trusts the XML, and refuses some files that the
format allows, so it gets a copy: parsed without entities, flat, all directed, with labels only.
"""

from collections.abc import Iterator
from io import BytesIO
from typing import TYPE_CHECKING, Any

from exactld.formats.networks.labels import LABELS, links_of
from exactld.formats.networks.lines import Link, Nodes
from exactld.model.errors import InputError, quoted
from exactld.model.notice import Caution, Notice, option

if TYPE_CHECKING:
    from xml.etree.ElementTree import Element

_NAMESPACE = "{http://graphml.graphdrawing.org/xmlns}"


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
    every = root.iterfind(".//{*}node")
    boxes = {
        n.get("id", "")
        for n in every
        if n.get("yfiles.foldertype") or n.find("{*}graph") is not None
    }
    is_agent = nodes.is_agent if nodes.agents is not None else lambda _: False
    graph.remove_nodes_from(
        [n for n in boxes if n in graph and not (graph.degree(n) or is_agent(n))]
    )
    return links_of(graph, nodes, notices)


def _is_drawn_otherwise(arrows: "Element") -> bool:
    """In yEd an edge's arrowheads are only a style, and may say the opposite of its direction."""
    return arrows.get("source", "none") != "none" or arrows.get("target") == "none"


def _plain_copy(root: "Element", graph: "Element") -> "Element":
    from xml.etree.ElementTree import Element, SubElement

    if graph.find(".//{*}hyperedge") is not None:
        raise ValueError("it has hyperedges")
    copy, kept = Element(f"{_NAMESPACE}graphml"), {}
    for key in root.iterfind("{*}key"):
        name = key.get("yfiles.type") or key.get("attr.name", "")
        if name.casefold() in (*LABELS, "nodegraphics") and key.get("for") != "edge":
            kept[key.get("id", "")] = key.findtext("{*}default")
            declared = {"id": key.get("id", ""), "attr.name": name, "attr.type": "string"}
            SubElement(copy, f"{_NAMESPACE}key", declared)
    flat = SubElement(copy, f"{_NAMESPACE}graph", edgedefault="directed")
    for node in graph.iterfind(".//{*}node"):
        plain = SubElement(flat, f"{_NAMESPACE}node", id=node.get("id", ""))
        given = {data.get("key"): data for data in node.iterfind("{*}data")}
        for key_id, default in kept.items():
            if (data := given.get(key_id)) is not None:
                data.tag = f"{_NAMESPACE}data"
                plain.append(data)
            elif default:
                SubElement(plain, f"{_NAMESPACE}data", key=key_id).text = default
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
