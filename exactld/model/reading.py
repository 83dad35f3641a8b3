"""The account that a reader gives of a table: what became of every row and every column."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from exactld.model.errors import counted, listed, quoted


@dataclass(frozen=True)
class Reading:
    """What was read. Always `rows - skipped + sum(added.values()) == agents`.

    `reasons` counts the rows that became no agent, by why. `added` counts the agents that have no
    row of their own, by why. Every column is in `columns`, which maps fields to headers, or in
    `unused`. `titles` counts the rows above the header, which are not among `rows`. A second
    table of `delegations` has an account of its own.
    """

    rows: int
    agents: int
    reasons: Mapping[str, int]
    added: Mapping[str, int]
    columns: Mapping[str, str]
    unused: tuple[str, ...]
    titles: int = 0
    delegations: "Reading | None" = None

    @property
    def skipped(self) -> int:
        """How many rows became no agent."""
        return sum(self.reasons.values())

    @property
    def plain(self) -> bool:
        """Whether each row is an agent, and each column was used under its own name."""
        renamed = any(field != header.casefold() for field, header in self.columns.items())
        return not (renamed or self.unused or self.reasons or self.titles or self.delegations)

    def summary(self) -> str:
        """The account in one line.

        >>> Reading(3, 2, {"total": 1}, {}, {"name": "Party"}, ("colour",)).summary()
        "Read 3 rows as 2 agents (skipped: 1 total). Columns: name='Party'; unused: 'colour'."
        """
        text = f"Read {self._rows()} as {counted(self.agents, 'agent')}{self._details()}"
        if second := self.delegations:
            text += f" Delegations: {second._rows()}{second._details()}"
        return text

    def summary_of_groups(self, count: int) -> str:
        """The part of the account that all groups of a table share."""
        return f"Read {self._rows()} as {counted(count, 'group')}. {self._columns()}"

    def _rows(self) -> str:
        above = f" under {counted(self.titles, 'title row')}" if self.titles else ""
        return counted(self.rows, "row") + above

    def _details(self) -> str:
        changes = "; ".join(
            f"{change}: " + ", ".join(f"{count:,} {why}" for why, count in counts.items())
            for change, counts in (("skipped", self.reasons), ("added", self.added))
            if counts
        )
        return f"{f' ({changes})' if changes else ''}. {self._columns()}"

    def _columns(self) -> str:
        used = ", ".join(f"{field}={quoted(header)}" for field, header in self.columns.items())
        unused = f"; unused: {listed(self.unused, 12)}" if self.unused else ""
        return f"Columns: {used}{unused}."

    def document(self) -> dict[str, Any]:
        """The account as the JSON key `read` holds it."""
        document = {
            "rows": self.rows,
            "agents": self.agents,
            "skipped": self.skipped,
            "columns": dict(self.columns),
            "unused": list(self.unused),
        }
        if second := self.delegations:
            document["columns"] = {**self.columns, "delegate": second.columns["delegate"]}
            document["unused"] = list(dict.fromkeys([*self.unused, *second.unused]))
        return document
