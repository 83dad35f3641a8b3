"""The indices of one election, exact or between bounds."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal, NamedTuple

from gmpy2 import mpfr, mpq

from exactld.model.election import Election, Name
from exactld.model.numbers import short_text
from exactld.model.result import Result

Index = Literal["delegative-banzhaf", "guru-banzhaf", "shapley-shubik"]
TITLES = {
    "delegative-banzhaf": "Delegative Banzhaf index",
    "guru-banzhaf": "Guru Banzhaf index",
    "shapley-shubik": "Delegative Shapley-Shubik index",
}


class AgentPower(NamedTuple):
    """One agent's result. `held` is its own weight plus all that is delegated through it.

    `power` and `share` are None in a bounded result. The bounds always hold, and in an exact
    result they are the values themselves.
    """

    name: str
    guru: str | None
    weight: mpq
    held: mpq
    power: mpq | None
    share: mpq | None
    lower: mpq | mpfr
    upper: mpq | mpfr
    share_lower: mpq | mpfr
    share_upper: mpq | mpfr


@dataclass(frozen=True, repr=False)
class Power(Result):
    """The indices of one election. `result["ann"]` is one agent, `result.agents` all of them."""

    election: Election
    index: Index
    method: Literal["exact", "bounds"]
    algorithm: str
    notices: tuple[str, ...]
    _powers: Sequence[Any] = field(repr=False)  # exact values, or intervals
    _shares: Sequence[Any] = field(repr=False)

    @cached_property
    def agents(self) -> tuple[AgentPower, ...]:
        """Every agent's result, in the election's order."""
        names, weights, forest = self.election.names, self.election.weights, self.election.forest
        gurus = [None if guru is None else names[guru] for guru in forest.gurus]
        rows = zip(
            names, gurus, weights, forest.held(weights), self._powers, self._shares, strict=True
        )
        if self.method == "exact":
            return tuple(AgentPower(n, g, w, h, p, s, p, p, s, s) for n, g, w, h, p, s in rows)
        return tuple(AgentPower(n, g, w, h, None, None, *p, *s) for n, g, w, h, p, s in rows)

    def __getitem__(self, name: Name) -> AgentPower:
        return self.agents[self.election.position(name)]

    __iter__ = None  # integers are names here, so counting from 0 would mislead

    def summary(self) -> str:
        election = self.election
        return (
            f"{TITLES[self.index]}, {'exact' if self.method == 'exact' else 'proven bounds'}: "
            f"{len(election.names):,} agents, "
            f"quota {short_text(election.quota)} of {short_text(election.total_weight)}."
        )

    def rows(self) -> list[dict[str, Any]]:
        kept = range(6) if self.method == "exact" else (0, 1, 2, 3, 6, 7, 8, 9)
        return [{AgentPower._fields[k]: agent[k] for k in kept} for agent in self.agents]
