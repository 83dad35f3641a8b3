"""A list of edges, or of each node's neighbors, with or without a title and a header.

Without a header, `2 1 0` may be an edge of weight 0 or a node with two neighbors. The other lines
usually tell: an adjacency list has each node first only once, and only nodes after it.
"""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from exactld.formats.networks.lines import Line, Link, Nodes
from exactld.formats.tables.headers import fit, key, words
from exactld.formats.tables.numerals import is_number
from exactld.model.errors import InputError, listed, quoted

_HEADER_DEPTH = 10
_SOURCE = re.compile(r"source|src|from|delegator|follower|ego|origin|start|tail|sender|truster")
_TARGET = re.compile(
    r"target|tgt|dst|dest|destination|to|delegatee?s?|trustee|proxy|neighbou?rs?|followee|"
    r"followed|follows|alter|end|head|receiver|recipient|friends?"
)
# Headers that tell the ends apart only by their order: node1,node2 or u,v.
_EITHER_END = re.compile(
    r"(?:node|vertex|agent|person|user|member|voter|name|actor|id|v|n)(?:id)?[12ab]?(?:id)?|[uij]"
)


class _Header(NamedTuple):
    position: int
    source: int
    target: int


def read_list(lines: Sequence[Line], nodes: Nodes, notices: list[str]) -> list[Link]:
    """The links of the lines under any title and header."""
    if header := _find_header(lines, nodes):
        top, rows = lines[header.position], lines[header.position + 1 :]
        _skip(lines[: header.position], "a title", notices)
        open_ended = header[1:] == (0, 1) and len(top.cells) == 2
        if not open_ended or all(len(row.cells) <= 2 for row in rows):
            return list(_by_header(top, header, rows, nodes, notices))
        lists_neighbors = key(top.cells[1]).endswith("s")
    else:
        start = _count_strangers(lines, nodes)
        _skip(lines[:start], "a title or a header, with edges from left to right", notices)
        rows, lists_neighbors = lines[start:], False
    if lists_neighbors or _is_adjacency(rows, nodes, notices):
        return [(row.place, row.filled) for row in rows]
    return [(row.place, ends) for row in rows if (ends := list(filter(None, row.cells[:2])))]


def _skip(lines: Sequence[Line], what: str, notices: list[str]) -> None:
    if lines:
        texts = [line.delimiter.join(line.cells) for line in lines]
        notices.append(f"Not read as agents, but as {what}: {listed(texts)}.")


def _find_header(lines: Sequence[Line], nodes: Nodes) -> _Header | None:
    for position, line in enumerate(lines[:_HEADER_DEPTH]):
        if ends := _ends(line.cells[:100]):
            cells = [line.cells[column] for column in ends]
            if nodes.agents is not None and not all(map(nodes.is_agent, cells)):
                return _Header(position, *ends)
            if nodes.agents is None and not _recurs(cells, lines[position + 1 :]):
                above = lines[:position]
                # Under what looks like edges, `u,v` is one more.
                if all(len(each.filled) < 2 or each.delimiter != line.delimiter for each in above):
                    return _Header(position, *ends)
        if any(map(nodes.is_agent, line.cells[:1])) and all(map(nodes.is_agent, line.cells[:2])):
            break
    return None


def _recurs(cells: Sequence[str], lines: Sequence[Line]) -> bool:
    return any(cell in line.cells for line in lines for cell in cells)


def _ends(cells: Sequence[str]) -> tuple[int, int] | None:
    """The columns of an edge's two ends, if these cells are their headers."""

    def headed(pattern: re.Pattern[str]) -> list[int]:
        whole = [k for k, cell in enumerate(cells) if pattern.fullmatch(key(cell))]
        parts = ((k, words(cell)) for k, cell in enumerate(cells))
        return whole or [k for k, own in parts if len(own) < 4 and any(map(pattern.fullmatch, own))]

    targets = headed(_TARGET) or [k for k, c in enumerate(cells) if fit(c, "delegate") is not None]
    either = [k for k, cell in enumerate(cells) if _EITHER_END.fullmatch(key(cell))]
    names = [k for k, cell in enumerate(cells) if fit(cell, "name") is not None]
    sources = [k for k in (*headed(_SOURCE), *names, *either) if k not in targets[:1]]
    if sources and targets:
        return sources[0], targets[0]
    if len(either) > 2:  # an `id` of the edge itself
        either = [column for column in either if key(cells[column]) != "id"]
    return (either[0], either[1]) if len(either) >= 2 else None


def _by_header(
    top: Line, header: _Header, rows: Sequence[Line], nodes: Nodes, notices: list[str]
) -> Iterator[Link]:
    keys = list(map(key, top.cells))
    kind = keys.index("type") if "type" in keys else None
    used = (header.source, header.target, kind)
    if unused := [cell for k, cell in enumerate(top.cells) if cell and k not in used]:
        notices.append(f"Every line is an edge, whatever it has under {listed(unused)}.")
    for row in rows:
        cells = dict(enumerate(row.cells))
        source, target = cells.get(header.source, ""), cells.get(header.target, "")
        if row.cells == top.cells:
            continue
        if len(row.cells) > len(top.cells) and row.delimiter == " ":
            raise InputError(f"{row.place} is no edge; put a comma between names with spaces.")
        if not source:
            raise InputError(f"{row.place} has no {quoted(top.cells[header.source])}; fill it in.")
        several = [target] if nodes.is_agent(target) else re.split("[;|]", target)
        targets = list(filter(None, map(str.strip, several)))
        yield row.place, [source, *targets]
        if kind is not None and cells.get(kind, "").casefold() in ("undirected", "mutual"):
            yield from ((row.place, [each, source]) for each in targets)


def _count_strangers(lines: Sequence[Line], nodes: Nodes) -> int:
    """How many lines at the top are unlike the rest, and so a title or an unknown header."""
    for count, line in enumerate(lines[: min(_HEADER_DEPTH, len(lines) - 1)]):
        below = lines[count + 1 :]
        if nodes.agents is not None:
            is_prose = len(line.filled) > 2 and not any(map(nodes.is_agent, line.cells[:2]))
            stranger = is_prose or not any(map(nodes.is_agent, line.cells))
        else:
            stranger = not _recurs(line.filled[:2], below) and _is_unlike(line, below)
        if not stranger:
            return count
    return min(_HEADER_DEPTH, max(len(lines) - 1, 0))


def _is_unlike(line: Line, below: Sequence[Line]) -> bool:
    """Words over a column of numbers, or a phrase over single words."""
    for column, cell in enumerate(line.cells):
        under = [other.cells[column] for other in below if column < len(other.cells)]
        if under and not is_number(cell) and all(map(is_number, under)):
            return True
    if line.delimiter == " ":
        return len(line.cells) > 2 and all(len(other.cells) <= 2 for other in below[1:])
    is_phrase = len(line.cells) == 1 and " " in line.cells[0]
    return is_phrase and not any(" " in cell for other in below[1:] for cell in other.cells)


def _is_adjacency(rows: Sequence[Line], nodes: Nodes, notices: list[str]) -> bool:
    """Whether the cells after the second are more neighbors, and not an edge's weight or label."""
    long = [row for row in rows if any(row.cells[2:])]
    if not long or any(row.delimiter == ":" for row in rows):
        return True
    extras = {cell for row in long for cell in row.cells[2:] if cell}
    ends = {cell for row in rows for cell in row.cells[:2]}
    known = {c for c in extras if (c in ends if nodes.agents is None else nodes.is_agent(c))}
    one_line_each = len({row.cells[0] for row in rows}) == len(rows)
    ragged = len({len(row.filled) for row in rows} - {1}) > 1
    if all(map(is_number, extras)):
        are_counts = all(map(str.isdecimal, extras | ends))
        may_be_nodes = known == extras or (nodes.agents is None and ragged and are_counts)
        distinct = all(len(set(row.filled)) == len(row.filled) for row in long)
        adjacency = may_be_nodes and one_line_each and distinct and (ragged or extras != {"1"})
        if adjacency and not ragged:
            raise InputError(
                f"{long[0].place} may be an edge with a weight, or a node with its neighbors. Put "
                "the header `source target weight` on top, or write each line as `2: 0 1`."
            )
    else:
        adjacency = not all(map(is_number, known)) or (one_line_each and ragged)
        spaced = next((row for row in long if row.delimiter == " "), None)
        if spaced and not (adjacency and (nodes.agents is None or known)):
            raise InputError(f"{spaced.place} is no edge; put a comma between names with spaces.")
    notices.append(
        f"Read as an adjacency list: {long[0].place} is an agent and all its neighbors."
        if adjacency
        else f"Read as an edge list: what follows the two names, as in {long[0].place}, is ignored."
    )
    return adjacency
