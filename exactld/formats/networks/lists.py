"""A list of edges, or of each node's neighbors, with or without a title and a header.

Without a header, `2 1 0` may be an edge of weight 0 or a node with two neighbors. The other lines
usually tell: an adjacency list has each node first only once, and only nodes after it.
"""

from collections.abc import Iterator, Sequence

from exactld.formats.networks.header import DEPTH, Header, end_columns, find_header, recurs
from exactld.formats.networks.lines import Line, Link, Nodes
from exactld.formats.tables.headers import key
from exactld.formats.tables.names import NOBODY, split_names
from exactld.formats.tables.numerals import is_number
from exactld.model.errors import InputError, listed, quoted
from exactld.model.notice import Caution, Notice


def read_list(lines: Sequence[Line], nodes: Nodes, notices: list[Notice]) -> list[Link]:
    """The links of the lines under any title and header."""
    if header := find_header(lines, nodes):
        top, rows = lines[header.position], lines[header.position + 1 :]
        _skip(lines[: header.position], "a title", notices)
        open_ended = (header.source, header.targets) == (0, [1]) and len(top.cells) == 2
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


def _skip(lines: Sequence[Line], what: str, notices: list[Notice]) -> None:
    if lines:
        texts = [line.delimiter.join(line.cells) for line in lines]
        notices.append(
            Caution("skipped-lines", f"Not read as agents, but as {what}: {listed(texts)}.")
        )


def _by_header(
    top: Line, header: Header, rows: Sequence[Line], nodes: Nodes, notices: list[Notice]
) -> Iterator[Link]:
    keys = list(map(key, top.cells))
    kind = keys.index("type") if "type" in keys else None
    used = (header.source, *header.targets, kind)
    if not end_columns(top.cells[:100]):
        notices.append(
            Caution(
                "numbered-rows",
                "The first column numbers the rows; edges go from the second to the third.",
            )
        )
    if unused := [cell for k, cell in enumerate(top.cells) if cell and k not in used]:
        notices.append(
            Caution(
                "unused-edge-columns",
                f"Every line is an edge, whatever it has under {listed(unused)}.",
            )
        )
    lists_sources = keys[header.source].endswith("rs")  # followers, delegators
    owners = {row.cells[header.source] for row in rows if header.source < len(row.cells)}

    def names_in(cell: str) -> list[str]:
        names = split_names(cell, is_name) if cell else []
        return [name for name in names if is_name(name) or not NOBODY.fullmatch(name)]

    def is_name(cell: str) -> bool:
        return cell in owners if nodes.agents is None else nodes.is_spelled(cell)

    for row in rows:
        cells = dict(enumerate(row.cells))
        if row.cells == top.cells:
            continue
        if len(row.cells) > len(top.cells) and row.delimiter == " ":
            raise InputError(f"{row.place} is no edge; put a comma between names with spaces.")
        if not (source := cells.get(header.source)):
            raise InputError(f"{row.place} has no {quoted(top.cells[header.source])}; fill it in.")
        targets = [name for column in header.targets for name in names_in(cells.get(column, ""))]
        if lists_sources:
            yield from (
                (row.place, [each, *targets]) for each in split_names(source, nodes.is_spelled)
            )
        else:
            yield row.place, [source, *targets]
        if kind is not None and cells.get(kind, "").casefold() in ("undirected", "mutual"):
            yield from ((row.place, [each, source]) for each in targets)


def _count_strangers(lines: Sequence[Line], nodes: Nodes) -> int:
    """How many lines at the top are unlike the rest, and so a title or an unknown header."""
    folded = {agent.casefold() for agent in nodes.agents or ()}
    for count, line in enumerate(lines[: min(DEPTH, len(lines) - 1)]):
        below = lines[count + 1 :]
        if nodes.agents is not None:
            # An edge in the wrong case is a mistake to report, and no header.
            named = [nodes.is_agent(cell) or cell.casefold() in folded for cell in line.cells]
            stranger = not any(named[:2] if len(line.filled) > 2 else named)
        else:
            stranger = not recurs(line.filled[:2], below) and _is_unlike(line, below)
        if not stranger:
            return count
    return min(DEPTH, max(len(lines) - 1, 0))


def _is_unlike(line: Line, below: Sequence[Line]) -> bool:
    """Words over a column of numbers, pandas' `0,1` over words, or a phrase over single words."""
    if line.cells[:2] == ["0", "1"] and not any(is_number(c) for o in below for c in o.cells[:2]):
        return True
    for column, cell in enumerate(line.cells):
        under = [other.cells[column] for other in below if column < len(other.cells)]
        if under and not is_number(cell) and all(map(is_number, under)):
            return True
    if line.delimiter == " ":
        return len(line.cells) > 2 and all(len(other.cells) <= 2 for other in below[1:] or below)
    is_phrase = len(line.cells) == 1 and " " in line.cells[0]
    return is_phrase and not any(" " in cell for other in below[1:] for cell in other.cells)


def _is_adjacency(rows: Sequence[Line], nodes: Nodes, notices: list[Notice]) -> bool:
    """Whether the cells after the second are more neighbors, and not an edge's weight or label."""
    long = [row for row in rows if any(row.cells[2:])]
    if not long or any(row.delimiter == ":" for row in rows):
        return True
    extras = {cell for row in long for cell in row.cells[2:] if cell}
    ends = {cell for row in rows for cell in row.cells[:2]}
    known = {c for c in extras if (c in ends if nodes.agents is None else nodes.is_agent(c))}
    if all(map(is_number, extras)):
        # A weight of 1.0 is no node, though a data frame may write node 1 so.
        spelled = all(cell in ends or nodes.is_spelled(cell) for cell in extras)
        are_counts = nodes.agents is None and all(map(str.isdecimal, extras | ends))
        possible = _has_one_line_each(rows) and all(map(_is_distinct, long))
        adjacency = possible and _is_ragged(rows) and (known == extras or are_counts)
        if possible and spelled and not adjacency and extras != {"1"}:
            raise InputError(
                f"{long[0].place} may be an edge with a weight, or a node with its neighbors. Put "
                "the header `source target weight` on top, or write each line as `2: 0 1`."
            )
    else:
        names_nodes = not all(map(is_number, known))
        adjacency = names_nodes or (_has_one_line_each(rows) and _is_ragged(rows))
        spaced = next((row for row in long if row.delimiter == " "), None)
        if spaced and not (adjacency and (nodes.agents is None or known)):
            raise InputError(f"{spaced.place} is no edge; put a comma between names with spaces.")
    notices.append(
        Caution(
            "edge-list-form",
            f"Read as an adjacency list: {long[0].place} is an agent and all its neighbors."
            if adjacency
            else f"Read as an edge list: what follows the two names, as in {long[0].place}, is "
            "ignored.",
        )
    )
    return adjacency


def _has_one_line_each(rows: Sequence[Line]) -> bool:
    return len({row.cells[0] for row in rows}) == len(rows)


def _is_distinct(row: Line) -> bool:
    return len(set(row.filled)) == len(row.filled)


def _is_ragged(rows: Sequence[Line]) -> bool:
    """Unlike edges, the lines differ in length, or every node has one even with no way out."""
    if len({len(row.filled) for row in rows} - {1}) > 1:
        return True
    alone = {row.cells[0] for row in rows if len(row.filled) == 1}
    reached = {cell for row in rows for cell in row.filled[1:]}
    leads_to_sink = any(not alone.isdisjoint(row.filled[1:2]) for row in rows)
    return leads_to_sink and reached <= {row.cells[0] for row in rows}
