"""Every agent's power: exact where that is affordable, else between proven bounds."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal, NamedTuple, get_args

from gmpy2 import mpfr, mpq, mpz

from exactld.indices import exact
from exactld.indices.cost import AFFORDABLE, LIMIT
from exactld.indices.enclosure import NOTHING, Enclosures
from exactld.indices.reduced import Reduced, reduce
from exactld.model import numbers
from exactld.model.election import Election, Name, require_election
from exactld.model.errors import InputError, LimitError, require_choice
from exactld.model.forest import Forest
from exactld.model.notices import election_notices
from exactld.model.numbers import Number, decimal_text, short_text
from exactld.model.result import Result

Index = Literal["delegative-banzhaf", "guru-banzhaf", "shapley-shubik"]
Method = Literal["auto", "exact", "bounds"]
INDICES: tuple[str, ...] = get_args(Index)
METHODS: tuple[str, ...] = get_args(Method)
TITLES = {
    "delegative-banzhaf": "Delegative Banzhaf index",
    "guru-banzhaf": "Guru Banzhaf index",
    "shapley-shubik": "Delegative Shapley-Shubik index",
}

# Past this many agents an exact index has over 7,000 digits, so "auto" gives bounds.
_READABLE = 25_000
_ZERO = mpq(0)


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


def power(
    election: Election,
    *,
    index: Index = "delegative-banzhaf",
    method: Method = "auto",
    tolerance: Number = "0.001",
) -> Power:
    """Compute every agent's index and share of power.

    `method="exact"` never approximates, and raises InputError where counting would take too
    long. With bounds, `tolerance` is the width wanted of each interval; a notice says so
    if it could not be met.

    >>> star = Election.from_delegations({"a": "d", "b": "d", "c": "d"}, quota=3)
    >>> [str(agent.power) for agent in power(star).agents]
    ['1/4', '1/4', '1/4', '1/2']
    """
    require_election(election)
    require_choice("the index", index, INDICES)
    require_choice("the method", method, METHODS)
    width = numbers.exact(tolerance, "the tolerance")
    if width <= 0:
        raise InputError("the tolerance must be above 0; use --method exact for exact values.")
    members = members_of(election, gurus_only=index == "guru-banzhaf")
    notices = election_notices(election)
    slot = len(members) + 1 if index == "shapley-shubik" else 0
    if slot and method == "bounds":
        raise InputError("shapley-shubik is computed exactly only; leave out --method bounds.")

    if method == "exact" or slot:
        counting = exact.cheapest(members, LIMIT, slot)
        if counting is None:
            raise _refusal(members, by_size=bool(slot))
    elif method == "auto" and len(members) <= _READABLE:
        counting = exact.cheapest(members, AFFORDABLE)
    else:
        counting = None
    if counting is None:
        if method == "auto":
            notices += ("Exact values would take too long, so these are proven bounds.",)
        return _bounded(election, index, members, width, notices)

    counts = counting.run()
    if slot:
        powers = shares = exact.shapley_values(counts, slot)
    else:
        total = sum(counts, mpz(0))
        powers = exact.banzhaf_values(counts)
        shares = exact.each_distinct(counts, lambda count: mpq(count, total))
    spread = [members.spread(values, len(election.names), _ZERO) for values in (powers, shares)]
    return Power(election, index, "exact", counting.name, notices, *spread)


def members_of(election: Election, *, gurus_only: bool = False) -> Reduced:
    """Reduce the delegative simple game, or the game in which gurus hold all they received."""
    weights, quota = election.integer_form
    forest = election.forest
    if not gurus_only:
        return reduce(forest, weights, quota)
    gurus = Forest([v if guru == v else None for v, guru in enumerate(forest.gurus)])
    return reduce(gurus, forest.held(weights), quota)


def _bounded(
    election: Election, index: Index, members: Reduced, tolerance: mpq, notices: tuple[str, ...]
) -> Power:
    from exactld.indices import float_algebra, grid

    count = len(election.names)
    if not members:
        return Power(election, index, "bounds", "inspection", notices, *[[NOTHING] * count] * 2)
    if float_algebra.cost(members).within(LIMIT._replace(seconds=60)):
        algorithm, found = "product tree on floats", float_algebra.enclose(members)
    elif counting := exact.cheapest(members, LIMIT._replace(seconds=1)):
        # No grid separates weights that tie with the quota, and a few agents are quickly counted.
        algorithm, found = counting.name, Enclosures.around(exact.banzhaf_values(counting.run()))
    else:
        algorithm, found = "weights on a grid", grid.enclose(members, tolerance)
    if max(widths := found.widths()) > tolerance:
        of_index, of_share = (decimal_text(width, 3, "up") for width in widths)
        notices += (
            f"The tolerance {decimal_text(tolerance, 3)} could not be met: the widest interval is "
            f"{of_index} for an index and {of_share} for a share. All bounds hold.",
        )
    spread = [members.spread(values, count, NOTHING) for values in (found.powers, found.shares)]
    return Power(election, index, "bounds", algorithm, notices, *spread)


def _refusal(members: Reduced, *, by_size: bool) -> LimitError:
    instead = "The Banzhaf indices reach much further" if by_size else "--method bounds will work"
    return LimitError(
        f"exact counting for {len(members):,} agents whose weights add up to "
        f"{short_text(mpq(sum(members.weights)))} units would pass the limit of "
        f"{LIMIT.seconds:.0f} s or 2 GB. {instead}; so may weights rounded to fewer digits."
    )
