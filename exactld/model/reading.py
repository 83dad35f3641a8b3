"""The account that a reader gives of a table: what became of every row and every column."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from exactld.model.errors import listed, quoted


@dataclass(frozen=True)
class Reading:
    """What was read. Always `rows - skipped + sum(added.values()) == agents`.

    `reasons` counts the rows that became no agent, by why. `added` counts the agents that have no
    row of their own, by why. Every column is in `columns`, which maps fields to headers, or in
    `unused`.
    """

    rows: int
    agents: int
    reasons: Mapping[str, int]
    added: Mapping[str, int]
    columns: Mapping[str, str]
    unused: tuple[str, ...]

    @property
    def skipped(self) -> int:
        """How many rows became no agent."""
        return sum(self.reasons.values())

    @property
    def plain(self) -> bool:
        """Whether each row is an agent, and each column was used under its own name."""
        renamed = any(field != header.casefold() for field, header in self.columns.items())
        return not (renamed or self.unused or self.reasons)

    def summary(self) -> str:
        """The account in one line.

        >>> Reading(3, 2, {"total": 1}, {}, {"name": "Party"}, ("colour",)).summary()
        "Read 3 rows as 2 agents (skipped: 1 total). Columns: name='Party'; unused: 'colour'."
        """
        changes = [
            f"{change}: " + ", ".join(f"{count:,} {why}" for why, count in counts.items())
            for change, counts in (("skipped", self.reasons), ("added", self.added))
            if counts
        ]
        text = f"Read {_counted(self.rows, 'row')} as {_counted(self.agents, 'agent')}"
        if changes:
            text += f" ({'; '.join(changes)})"
        used = ", ".join(f"{field}={quoted(header)}" for field, header in self.columns.items())
        unused = f"; unused: {listed(self.unused, 12)}" if self.unused else ""
        return f"{text}. Columns: {used}{unused}."

    def document(self) -> dict[str, Any]:
        """The account as the JSON key `read` holds it."""
        return {
            "rows": self.rows,
            "agents": self.agents,
            "skipped": self.skipped,
            "columns": dict(self.columns),
            "unused": list(self.unused),
        }


def _counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}" if count == 1 else f"{count:,} {noun}s"
