"""From a graph that networkx has read to links, with the nodes named all by label or all by id."""

from collections.abc import Collection, Mapping
from typing import Any

from exactld.formats.networks.lines import Link, Nodes
from exactld.model.errors import InputError, quoted
from exactld.model.notice import Caution, Notice

LABELS = ("name", "label", "id")


def links_of(graph: Any, nodes: Nodes, notices: list[Notice]) -> list[Link]:
    """Each node, and each edge; an undirected one both ways."""
    attributes = {str(node): data for node, data in graph.nodes(data=True)}
    names = _naming(attributes, nodes, notices)
    arcs = ((str(a), str(b)) for a, b in graph.to_directed(as_view=True).edges())
    alone = [(f"node {quoted(node)}", [name]) for node, name in names.items()]
    return alone + [(f"node {quoted(a)}", [names[a], names[b]]) for a, b in arcs]


def _naming(
    attributes: Mapping[str, Mapping[str, Any]], nodes: Nodes, notices: list[Notice]
) -> dict[str, str]:
    """Each node's name. Mixing ids and labels could join two nodes, or swap them."""
    ids = {node: node for node in attributes}
    keys = dict.fromkeys(key for data in attributes.values() for key in data)
    labellings = [
        {node: str(data.get(key) or "").strip() for node, data in attributes.items()}
        for label in LABELS
        for key in keys
        if key.casefold() == label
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
