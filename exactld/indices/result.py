"""The indices of one election, exact or between bounds."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from math import fsum
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from gmpy2 import mpfr, mpq

from exactld.indices import concentration
from exactld.model.election import Election, Name
from exactld.model.numbers import short_text
from exactld.model.result import Result

if TYPE_CHECKING:
    from exactld.page.picture import Picture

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
        rows = zip(names, gurus, weights, self._held, self._powers, self._shares, strict=True)
        if self.method == "exact":
            return tuple(AgentPower(n, g, w, h, p, s, p, p, s, s) for n, g, w, h, p, s in rows)
        return tuple(AgentPower(n, g, w, h, None, None, *p, *s) for n, g, w, h, p, s in rows)

    @property
    def gini_lower(self) -> mpq | mpfr:
        """At most the Gini coefficient of power, and equal to it in an exact result."""
        return self._gini[0]

    @property
    def gini_upper(self) -> mpq | mpfr:
        """At least the Gini coefficient of power, and equal to it in an exact result."""
        return self._gini[1]

    @cached_property
    def nakamoto(self) -> int | None:
        """The fewest gurus whose held weight reaches the quota; None if all of them fall short."""
        gurus = self.election.forest.gurus
        holdings = (held for v, held in enumerate(self._held) if gurus[v] == v)
        return concentration.nakamoto(holdings, self.election.quota)

    @cached_property
    def _held(self) -> Sequence[mpq]:
        return self.election.forest.held(self.election.weights)

    @cached_property
    def _gini(self) -> tuple[mpq | mpfr, mpq | mpfr]:
        if self.method == "exact":
            value = concentration.gini(self._powers)
            return value, value
        lowers = sorted(float(share.lower) for share in self._shares)
        uppers = sorted(float(share.upper) for share in self._shares)
        count, half = len(lowers), len(lowers) // 2

        def spread(shares: list[float]) -> float:
            return fsum((2 * rank + 1 - count) * share for rank, share in enumerate(shares)) / count

        slack = 1e-14 * (1 + fsum(uppers))
        least, most = spread(uppers[:half] + lowers[half:]), spread(lowers[:half] + uppers[half:])
        return mpfr(max(least - slack, 0)), mpfr(min(most + slack, 1))

    def __getitem__(self, name: Name) -> AgentPower:
        return self.agents[self.election.position(name)]

    __iter__ = None  # integers are names here, so counting from 0 would mislead

    def plot(self) -> "Picture":
        """The picture. A notebook shows it, and `.save("power.html")` writes it."""
        from exactld.page.picture import Picture

        return Picture(self)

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
