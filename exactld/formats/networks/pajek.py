"""Pajek's .net files, through networkx.

networkx gives all edges the direction of the first section, joins nodes that share a label, and
knows no lists of neighbors. So it gets one section at a time, with numbers for labels.
"""

import re
from collections.abc import Iterator
from typing import Any

from exactld.formats.networks.labels import links_of
from exactld.formats.networks.lines import Link, Nodes
from exactld.model.election import require_agents
from exactld.model.errors import InputError, quoted
from exactld.model.notice import Notice

START = re.compile(r"^\s*\*vertices\b", re.IGNORECASE | re.MULTILINE)
_SECTION = re.compile(r"^[ \t]*\*(\w+)(.*)", re.MULTILINE)
_VERTEX = re.compile(r"""(\d+)\s*(?:"([^"]*)"|(\S*))""")


def read_pajek(text: str, nodes: Nodes, notices: list[Notice]) -> list[Link]:
    """Each node with its neighbors. `*Arcs` go one way, and `*Edges` both."""
    import networkx as nx

    graph: Any = nx.DiGraph()
    try:
        for kind, rest, lines in _sections(text):
            if kind == "vertices" and not graph:
                require_agents(count := int(rest.split()[0]))
                graph.add_nodes_from(map(str, range(1, count + 1)))
                for vertex in filter(None, map(_VERTEX.match, lines)):
                    graph.nodes[vertex[1]]["label"] = vertex[2] or vertex[3]
            elif kind != "network":
                known, part = len(graph), nx.parse_pajek(list(_plain(kind, lines)))
                graph.add_edges_from(part.to_directed().edges())
                if len(graph) > known:
                    raise ValueError(f"*{kind} has an unknown vertex")
    except (InputError, MemoryError):
        raise
    except Exception as error:  # networkx has no one error class for a damaged file
        raise InputError(f"not readable as Pajek ({quoted(error)}); export it again.") from None
    return links_of(graph, nodes, notices)


def _sections(text: str) -> Iterator[tuple[str, str, list[str]]]:
    parts = _SECTION.split(text)[1:]
    for kind, rest, body in zip(parts[::3], parts[1::3], parts[2::3], strict=True):
        lines = (line.strip() for line in body.splitlines())
        yield kind.lower(), rest, [line for line in lines if line and not line.startswith("%")]


def _plain(kind: str, lines: list[str]) -> Iterator[str]:
    """A section as a file of its own, with one pair of vertices a line."""
    yield from ("*vertices 0", "*edges" if kind.startswith("edges") else "*arcs")
    for row, cells in enumerate(map(str.split, lines), 1):
        if kind in ("arcs", "edges"):
            yield f"{cells[0]} {cells[1]}"
        elif kind in ("arcslist", "edgeslist"):
            yield from (f"{cells[0]} {other}" for other in cells[1:])
        elif kind == "matrix":
            yield from (f"{row} {k}" for k, cell in enumerate(cells, 1) if float(cell))
        else:
            raise ValueError(f"it has a section *{kind}")
