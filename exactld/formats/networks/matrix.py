"""An adjacency matrix: a number other than 0 lets its row's agent delegate to its column's."""

import re
from collections.abc import Sequence
from typing import TypeAlias

from exactld.formats.networks.header import end_columns
from exactld.formats.networks.lines import Line, Link, Nodes
from exactld.formats.tables.numerals import is_number
from exactld.model.errors import InputError
from exactld.model.notice import Caution, Notice

# The columns' labels, and the rows, each starting with its own.
_Matrix: TypeAlias = tuple[list[str], Sequence[Line]]

_NO = re.compile(r"(?:[+-]?0*[.,]?0*(?:[eE][+-]?\d+)?|false|no|nan?)", re.IGNORECASE)
_YES = re.compile(r"1(?:[.,]0*)?(?:[eE]\+?0+)?|true|yes|x", re.IGNORECASE)
_TITLES = 3  # lines that may stand above a matrix


def read_matrix(lines: Sequence[Line], nodes: Nodes, notices: list[Notice]) -> list[Link] | None:
    """The links, if the lines are a matrix, with labels above, beside, both or neither."""
    for start, line in enumerate(lines[: _TITLES + 1]):
        found = _labelled_twice(lines[start:], nodes)
        if not found and _heads_edges(line, nodes):
            return None
        found = found or _labelled_once(lines[start:], nodes)
        if found := found or _bare(lines[start:], nodes, notices):
            labels, rows = found
            notices.append(
                Caution(
                    "matrix",
                    f"Read as a matrix from {line.place} on: each row's agent may delegate to the "
                    "columns that are not 0.",
                )
            )
            alone = [(line.place, [label]) for label in labels]
            return alone + [_link(row, labels) for row in rows]
        if not _may_be_title(line, nodes):
            break
    return None


def _heads_edges(line: Line, nodes: Nodes) -> bool:
    """Over as many rows of numbers, `source,target,weight` would look like a matrix's labels."""
    are_labels = all(map(nodes.is_agent, line.filled)) or _is_series(line)
    return len(line.cells) < 8 and not are_labels and end_columns(line.cells) is not None


def _may_be_title(line: Line, nodes: Nodes) -> bool:
    if any(map(nodes.is_agent, line.cells)) or all(map(is_number, line.filled)):
        return False
    is_row = len(line.filled) > 1 and line.delimiter != " "
    return nodes.agents is not None or not is_row or _is_series(line)


def _is_series(line: Line) -> bool:
    """Three or more labels that differ only by a number, as R's V1, V2, V3."""
    return len(line.filled) > 2 and len({cell.rstrip("0123456789") for cell in line.filled}) == 1


def _link(row: Line, labels: Sequence[str]) -> Link:
    owner, *entries = row.cells
    pairs = zip(labels, entries, strict=False)
    return row.place, [owner, *(label for label, entry in pairs if not _NO.fullmatch(entry))]


def _labelled_twice(lines: Sequence[Line], nodes: Nodes) -> _Matrix | None:
    """The same labels above and beside."""
    top, *rows = lines
    size, labels = len(rows), top.cells[-len(rows) :]
    if size < 2 or len(top.cells) not in (size, size + 1) or len(set(labels)) != size:
        return None
    corner = top.cells[0] if len(top.cells) > size else ""
    is_corner = not is_number(corner) and not nodes.is_agent(corner)
    widths = {len(row.cells) for row in rows}
    # Only a corner tells rows with empty cells from the lines of an adjacency list.
    fits = widths == {size + 1} or (len(top.cells) > size and 1 < max(widths) <= size + 1)
    same = set(labels) == {row.cells[0] for row in rows}
    return (labels, rows) if same and is_corner and fits and _are_entries(rows, 1) else None


def _labelled_once(lines: Sequence[Line], nodes: Nodes) -> _Matrix | None:
    """Labels above, or beside."""
    top, *rows = lines
    size, above = len(rows), top.cells
    if size >= 2 and len(set(top.filled)) == len(above) == size:
        named = all(map(nodes.is_agent, above))
        # Three columns of other numbers are more likely edges with weights.
        binary = _numbers(above) or (not named and size == 3)
        if (named or (nodes.agents is None and size > 2)) and _is_square(rows, 0, binary=binary):
            return above, _with_owners(rows, above)
    beside = [line.cells[0] for line in lines]
    if len(set(beside)) == len(lines) > 2 and _is_square(lines, 1, binary=_numbers(beside)):
        return beside, lines
    return None


def _bare(lines: Sequence[Line], nodes: Nodes, notices: list[Notice]) -> _Matrix | None:
    size = len(lines)
    if not _is_square(lines, 0, binary=False) or size < 2:
        return None
    # A short edge list of numbers is square too, but has no loops and no edge twice.
    edges = {tuple(line.cells[:2]) for line in lines if line.cells[0] != line.cells[1]}
    named = nodes.agents is None or all(nodes.is_agent(end) for edge in edges for end in edge)
    if len(edges) == size and named:
        return None
    hollow = all(_NO.fullmatch(line.cells[k]) for k, line in enumerate(lines))
    if not hollow and not _is_square(lines, 0, binary=True):
        return None
    labels = [str(k + 1) for k in range(size)] if nodes.agents is None else list(nodes.agents)
    if len(labels) != size:
        if size == 2:
            return None
        raise InputError(
            f"this is a matrix of {size:,} rows with no labels, and the game has {len(labels):,} "
            "agents; put their names in a first row and column."
        )
    if nodes.agents is not None:
        notices.append(
            Caution(
                "unlabelled-matrix",
                "With no labels, its rows and columns are the game's agents, in order.",
            )
        )
    return labels, _with_owners(lines, labels)


def _with_owners(rows: Sequence[Line], labels: Sequence[str]) -> list[Line]:
    return [r._replace(cells=[label, *r.cells]) for label, r in zip(labels, rows, strict=True)]


def _numbers(labels: Sequence[str]) -> bool:
    return any(map(is_number, labels))


def _is_square(rows: Sequence[Line], labels: int, *, binary: bool) -> bool:
    full = all(len(row.cells) == len(rows) + labels for row in rows)
    return full and _are_entries(rows, labels, binary=binary)


def _are_entries(rows: Sequence[Line], labels: int, *, binary: bool = False) -> bool:
    return all(
        _NO.fullmatch(cell) or _YES.fullmatch(cell) or (not binary and is_number(cell))
        for row in rows
        for cell in row.cells[labels:]
    )
