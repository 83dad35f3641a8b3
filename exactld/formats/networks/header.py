"""The header of a list of edges: which columns hold an edge's two ends."""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from exactld.formats.networks.lines import Line, Nodes
from exactld.formats.tables.headers import fit, key, names_delegators, words

DEPTH = 10  # how many lines are searched
_SOURCE = re.compile(
    r"source|src|from|delegator|follower|ego|origin|start|tail|sender|trust[eo]r|child|quelle|von|"
    r"who"
)
_TARGET = re.compile(
    r"target|tgt|dst|dest|destination|to|delegatee?s?|trustee|proxy|neighbou?rs?|followee|"
    r"followed|follows|trusts|alter|end|head|receiver|recipient|friends?|leader|parent|ziel|nach|"
    r"whom"
)
# Headers that tell the ends apart only by their order: node1,node2 or u,v.
_EITHER_END = re.compile(
    r"(?:node|vertex|agent|person|user|member|voter|name|actor|id|v|n)(?:id)?[12ab]?(?:id)?|[uij]"
)


class Header(NamedTuple):
    """`position` counts lines. A survey has several targets, such as `friend 1` and `friend 2`."""

    position: int
    source: int
    targets: list[int]


def find_header(lines: Sequence[Line], nodes: Nodes) -> Header | None:
    for position, line in enumerate(lines[:DEPTH]):
        if (ends := end_columns(line.cells[:100])) and not _starts_series(line, lines):
            header = Header(position, *ends)
            cells = [line.cells[header.source], line.cells[header.targets[0]]]
            if nodes.agents is not None and not all(map(nodes.is_agent, cells)):
                return header
            if nodes.agents is None and not recurs(cells, lines[position + 1 :]):
                above = lines[:position]
                # Under what looks like edges, `u,v` is one more.
                if all(len(each.filled) < 2 or each.delimiter != line.delimiter for each in above):
                    return header
        if _heads_numbered_rows(line, lines[position + 1 :]):
            return Header(position, 1, [2])
        if all(map(nodes.is_agent, line.cells[:2])):
            break
    return None


def recurs(cells: Sequence[str], lines: Sequence[Line]) -> bool:
    return any(cell in line.cells for line in lines for cell in cells)


def end_columns(cells: Sequence[str]) -> tuple[int, list[int]] | None:
    """The column of an edge's source and those of its targets, if these cells are headers."""
    sources = [k for k, cell in enumerate(cells) if names_delegators(cell)]
    sources += _headed(cells, _SOURCE)
    targets = _headed(cells, _TARGET) or _fitting(cells, "delegate")
    # A log's `fromDelegate` is the one before.
    targets = [k for k in targets if k not in sources and words(cells[k])[:1] != ["from"]]
    either = [k for k, cell in enumerate(cells) if _EITHER_END.fullmatch(key(cell))]
    plain = [k for k in (*_fitting(cells, "name"), *either) if k not in (*sources, *targets)]
    if targets and (sources or plain):
        alike = [k for k in targets if _stem(cells[k]) == _stem(cells[targets[0]])]
        return (sources or plain)[0], alike
    if sources and plain and key(cells[plain[0]]) != "id":  # `user,follower`
        return sources[0], plain[:1]
    if len(either) > 2:  # an `id` of the edge itself
        either = [column for column in either if key(cells[column]) != "id"]
    if len(either) >= 2:
        return either[0], [either[1]]
    keys = list(map(key, cells))
    for column, (first, second) in enumerate(pairwise(keys)):  # `Knoten1,Knoten2`, in any language
        if len(stem := _stem(first)) > 2 and (first, second) == (f"{stem}1", f"{stem}2"):
            return column, [column + 1]
    return None


def _headed(cells: Sequence[str], pattern: re.Pattern[str]) -> list[int]:
    whole = [k for k, cell in enumerate(cells) if pattern.fullmatch(_stem(cell))]
    parts = ((k, words(cell)) for k, cell in enumerate(cells))
    return whole or [k for k, own in parts if len(own) < 4 and any(map(pattern.fullmatch, own))]


def _fitting(cells: Sequence[str], field: str) -> list[int]:
    return [k for k, cell in enumerate(cells) if fit(cell, field) is not None]


def _stem(cell: str) -> str:
    return key(cell).rstrip("0123456789")


def _starts_series(first: Line, lines: Sequence[Line]) -> bool:
    """Over `v3,v4`, the line `v1,v2` is an edge like it."""
    below = [line for line in lines[:100] if line.cells != first.cells]
    stems = {_stem(cell) for cell in first.cells[:100] if cell[-1:].isdecimal()} - {""}
    return any(_stem(cell) in stems for line in below for cell in line.cells[:100])


def _heads_numbered_rows(line: Line, below: Sequence[Line]) -> bool:
    """pandas and R number the rows in a first column with no header, whatever the others say."""
    has_corner = len(line.cells) > 2 and not line.cells[0] and all(line.cells[1:])
    return has_corner and bool(below) and all(row.cells[0].isdecimal() for row in below)
