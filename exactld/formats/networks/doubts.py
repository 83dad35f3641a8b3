"""Signs that a text file was not meant the way it is read. Each gives a notice."""

import re
from collections.abc import Collection, Iterator, Sequence

from exactld.formats.networks.header import end_columns, recurs
from exactld.formats.networks.lines import Line, Link, Nodes
from exactld.formats.tables.numerals import is_number
from exactld.model.errors import quoted
from exactld.model.notice import Caution, Notice, option

_COMMENT = re.compile(r"^[#%]+(.*)", re.MULTILINE)
_UNDIRECTED = re.compile(r"\b(?:undirected|sym|symmetric)\b", re.IGNORECASE)


def doubt_comments(text: str, undirected: bool) -> Iterator[Notice]:
    """Collections of networks put in a comment what others put in a header."""
    comments = [comment.strip() for comment in _COMMENT.findall(text[:2000])]
    if not undirected and any(map(_UNDIRECTED.search, comments)):
        yield Caution(
            "one-way-edges",
            f"A comment calls it undirected, but edges go one way; {option('undirected', True)} "
            "mirrors them.",
        )
    for comment in comments:
        cells = re.split(r"[\s,;]+", comment)
        if len(cells) < 5 and (ends := end_columns(cells)) and ends[0] > ends[1][0]:
            yield (
                Caution(
                    "header-in-comment",
                    f"Edges go from left to right, whatever the comment {quoted(comment)} says. "
                    "To make it the header, remove its first character.",
                )
            )


def doubt_first_line(
    lines: Sequence[Line], links: Sequence[Link], nodes: Nodes
) -> Iterator[Notice]:
    """A first line that is read as an edge may be a header in unknown words, or two counts."""
    first, *below = lines
    if len(below) < 2 or len(first.filled) < 2 or not links or links[0][0] != first.place:
        return
    counts_edges = len(first.cells) == 2 and first.cells[1] == str(len(below))
    if counts_edges and first.cells[0] == str(len({c for row in below for c in row.cells[:2]})):
        yield Caution(
            "counts-as-edge",
            f"Line {first.number} is read as an edge. If it counts nodes and edges, delete it.",
        )
    elif nodes.agents is None and not recurs(first.filled[:2], below):
        yield (
            Caution(
                "header-as-edge",
                f"Line {first.number} is read as an edge. If it is a header, call its columns "
                "source and target.",
            )
        )


def doubt_names(names: Collection[str]) -> Iterator[Notice]:
    """With no game to check them against, weights or ids may have been taken for nodes."""
    number = next(filter(is_number, names), None)
    word = next((name for name in names if not is_number(name)), None)
    if number and word:
        yield (
            Caution(
                "mixed-names",
                f"Both numbers and words are read as agents, such as {quoted(number)} and "
                f"{quoted(word)}. If that is wrong, write one edge a line under `source,target`.",
            )
        )
