"""The lines of a network file as cells, before it is known what they mean."""

import csv
import re
from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple, TypeAlias

from exactld.formats.tables.faults import is_error
from exactld.formats.tables.names import Names
from exactld.formats.tables.sheet import BLANKS, MAX_ROWS, too_many_rows
from exactld.model.errors import InputError

# Where in the file; and a node followed by its neighbors, if it has any.
Link: TypeAlias = tuple[str, list[str]]

_OWNER = re.compile(r"([^:,;\t]++):(?:\s|$)")
_ARROW = re.compile(r"-?->|\u2192")


class Nodes:
    """The names that a network may use: the game's, or any if there is no game."""

    def __init__(self, agents: Collection[str] | None) -> None:
        self.agents = agents
        self._spelled = Names()
        for agent in agents or ():
            self._spelled(agent)

    def name(self, cell: str) -> str:
        return cell if self.agents and cell in self.agents else self._spelled(cell)

    def is_agent(self, cell: str) -> bool:
        return self.agents is not None and self.name(cell) in self.agents

    def is_spelled(self, text: str) -> bool:
        """Whether this is an agent's name to the letter. As a cell, `2,0` would be agent 2."""
        return self.agents is not None and text in self.agents


class Line(NamedTuple):
    """`delimiter` is ":" where the line says outright that it lists a node's neighbors."""

    number: int
    cells: list[str]
    delimiter: str

    @property
    def place(self) -> str:
        return f"line {self.number}"

    @property
    def filled(self) -> list[str]:
        return list(filter(None, self.cells))


def split_lines(text: str, nodes: Nodes) -> list[Line]:
    """The lines that are neither blank nor comments."""
    if text.count("\n") > MAX_ROWS:
        raise too_many_rows()
    texts = {number: _bare(line) for number, line in enumerate(text.splitlines(), 1)}
    texts = {k: t for k, t in texts.items() if t and not _is_comment(t.lstrip(), nodes)}
    owned = 2 * sum(1 for line in texts.values() if _OWNER.match(line)) > len(texts)
    usual = max(",\t;|", key=lambda mark: sum(mark in line.strip() for line in texts.values()))
    if 2 * sum(usual in line.strip() for line in texts.values()) < len(texts):
        usual = " "
    lines = []
    for number, line in texts.items():
        if owned and (owner := _OWNER.match(line)):
            cells, _ = _cells(number, line[owner.end() :], " ", nodes)
            lines.append(Line(number, [owner[1].strip(), *cells], ":"))
        else:
            lines.append(Line(number, *_cells(number, line, usual, nodes)))
    lines = [line for line in lines if any(line.cells)]
    if _has_row_names(lines, texts):
        lines[0].cells.insert(0, "")
    return lines


def _bare(line: str) -> str:
    """A line without a comment, a tuple's brackets, or the attributes that networkx adds."""
    line = line.partition(" {")[0].partition(" # ")[0].rstrip()
    return line[1:-1] if line.startswith("(") and line.find(")") == len(line) - 1 else line


def _is_comment(line: str, nodes: Nodes) -> bool:
    """`#` may also head the row numbers, or start an agent's name or a spreadsheet's error."""
    if not line.startswith(("#", "%")):
        return line.startswith("sep=")
    first = re.split(r"[\s,;]", line, maxsplit=1)[0]
    return not (line.startswith(("#,", "#;")) or is_error(first) or nodes.is_agent(first))


def _has_row_names(lines: Sequence[Line], texts: Mapping[int, str]) -> bool:
    """R numbers the rows, in quotes, and gives that column no header at all."""
    return len(lines) > 1 and all(
        len(line.cells) == len(lines[0].cells) + 1 and texts[line.number].startswith(f'"{row}"')
        for row, line in enumerate(lines[1:], 1)
    )


def _cells(number: int, line: str, usual: str, nodes: Nodes) -> tuple[list[str], str]:
    if nodes.is_spelled(line.strip()):
        return [line.strip()], usual
    marks = (mark for mark in (usual.strip(), "\t", ";", ",") if mark and mark in line)
    delimiter = next(marks, " " if all(map(nodes.is_agent, line.split())) else usual)
    if delimiter == " " and len(ends := _ARROW.split(line)) == 2 and "<-" not in line:
        return [end.strip() for end in ends], ","
    try:
        row = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
    except csv.Error as error:
        raise InputError(f"line {number}: {error}; write one edge a line.") from None
    cells = [cell.strip(BLANKS) for cell in row]
    while cells and not cells[-1]:
        cells.pop()
    return cells, delimiter
