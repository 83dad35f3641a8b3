"""GML, through networkx."""

import re

from exactld.formats.networks.labels import links_of
from exactld.formats.networks.lines import Link, Nodes
from exactld.model.errors import InputError, quoted
from exactld.model.notice import Notice

START = re.compile(r"^\s*graph\s*\[", re.MULTILINE)
_MULTIGRAPH = re.compile(r"^\s*multigraph\s+\d+\s*$", re.MULTILINE)


def read_gml(text: str, nodes: Nodes, notices: list[Notice]) -> list[Link]:
    """Each node with its neighbors. Edges go both ways unless the file says `directed 1`."""
    import networkx as nx

    # networkx refuses an edge that is listed twice, and any letter beyond ASCII.
    text = START.sub(r"\g<0> multigraph 1 ", _MULTIGRAPH.sub("", text), count=1)
    try:
        graph = nx.parse_gml(text.encode("ascii", "xmlcharrefreplace").decode(), label="id")
    except MemoryError:
        raise
    except Exception as error:  # it has no one error class for a damaged file
        raise InputError(f"not readable as GML ({quoted(error)}); export it again.") from None
    return links_of(graph, nodes, notices)
