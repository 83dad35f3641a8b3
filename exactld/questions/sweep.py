"""Power at each of many quotas."""

import re
from collections.abc import Iterable, Iterator, Sequence
from copy import copy
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

from gmpy2 import mpq, mpz

from exactld.indices import methods
from exactld.indices.cost import AFFORDABLE, LIMIT, Cost
from exactld.indices.exact.counts import shares_of
from exactld.indices.exact.many_quotas import methods as many_quotas
from exactld.indices.power import METHODS, Method, power
from exactld.indices.result import TITLES, Index, Power
from exactld.indices.values import ExactValues
from exactld.model.election import Election, read_quota, require_election
from exactld.model.errors import located, require_choice
from exactld.model.notices import election_notices
from exactld.model.numbers import Number, short_text
from exactld.model.progress import advance
from exactld.model.result import Result
from exactld.questions.quotas import expand

_ONE_VOTER = Election.from_weights({0: 1})
_READABLE = 25_000

if TYPE_CHECKING:
    from exactld.page.picture import Picture


@dataclass(frozen=True, repr=False)
class Sweep(Result):
    """`quotas` has the result of `power` at each quota, in the order given."""

    quotas: tuple[Power, ...]
    notices: tuple[str, ...]

    def plot(self) -> "Picture":
        """The picture. A notebook shows it, and `.save("sweep.png")` writes it."""
        from exactld.page.picture import Picture

        return Picture(self)

    def summary(self) -> str:
        election, count = self.quotas[0].election, len(self.quotas)
        return (
            f"{TITLES[self.quotas[0].index]} at {count:,} quota{'s' * (count > 1)}, "
            f"{exactness(self.quotas)}: {len(election.names):,} agents of total weight "
            f"{short_text(election.total_weight)}."
        )

    def rows(self) -> list[dict[str, Any]]:
        exact = all(result.method == "exact" for result in self.quotas)
        fields = ("power", "share") if exact else ("lower", "upper", "share_lower", "share_upper")
        return [
            {"quota": result.election.quota, "name": agent.name}
            | {field: getattr(agent, field) for field in fields}
            | {
                "gini_lower": result.gini_lower,
                "gini_upper": result.gini_upper,
                "nakamoto": result.nakamoto,
            }
            for result in self.quotas
            for agent in result.agents
        ]


def sweep(
    election: Election,
    quotas: Number | Iterable[Number],
    *,
    index: Index = "delegative-banzhaf",
    method: Method = "auto",
    tolerance: Number = "0.001",
    digits: int = 4,
) -> Sweep:
    """Compute every agent's power at each quota. The other options are those of `power`.

    `quotas` holds weights and shares, or is text such as "50%:80%:5%" or "50%,60%".

    >>> vote = Election.from_weights({"a": 2, "b": 1, "c": 1})
    >>> [str(result["a"].power) for result in sweep(vote, [2, 3, "100%"]).quotas]
    ['3/4', '3/4', '1/4']
    """
    require_election(election)
    # On a vote of one this costs nothing, and refuses the options that `power` would refuse.
    power(_ONE_VOTER, index=index, method="auto", tolerance=tolerance, digits=digits)
    require_choice("the method", method, METHODS)
    with located("the quotas"):
        wanted = [_read_quota(quota, election) for quota in expand(quotas)]
        elections = {quota: _at(election, quota) for quota in wanted}

    def alone(quota: mpq) -> Power:
        with located(f"at quota {short_text(quota)}"):
            vote = elections[quota]
            return power(vote, index=index, method=method, tolerance=tolerance, digits=digits)

    found = {} if method == "bounds" else _together(elections, index, method)
    for done, quota in enumerate(elections):
        advance("Sweeping quotas", done, len(elections))
        if quota not in found:
            found[quota] = alone(quota)
    results = tuple(found[quota] for quota in wanted)
    return Sweep(results, _notices([found[quota] for quota in elections]))


def _read_quota(quota: Number, election: Election) -> mpq:
    """The total stands in for the weights, which need not be added up anew for each quota."""
    return read_quota(quota, election.weights if quota is None else [election.total_weight])


def _at(election: Election, quota: mpq) -> Election:
    """The election at another quota, with what it has already worked out about itself."""
    if not 0 < quota <= election.total_weight:
        return replace(election, quota=quota)  # refuses it
    election.forest, election.positions  # noqa: B018
    changed = copy(election)
    vars(changed).pop("integer_form", None)
    vars(changed)["quota"] = quota
    return changed


def _together(elections: dict[mpq, Election], index: Index, method: Method) -> dict[mpq, Power]:
    """Exact results at the quotas within reach, if sharing the work is affordable and pays."""
    election = next(iter(elections.values()))
    reach = sum(election.weights[agent] for agent in election.forest.order)
    quotas = [quota for quota in elections if quota <= reach]
    by_size = index == "shapley-shubik"
    if len(quotas) < 2 or (by_size and election.support):
        return {}
    members, whole = many_quotas.members_at(election, quotas, gurus_only=index == "guru-banzhaf")
    if method == "auto" and not by_size and len(members) > _READABLE:
        return {}
    limit = LIMIT if method == "exact" or by_size else AFFORDABLE
    middle = replace(members, quota=sorted(whole)[len(whole) // 2])
    single = methods.cheapest(middle, limit, by_size=by_size)
    if single is None:
        return {}
    distinct = sorted(set(whole))
    one_by_one = Cost((single.cost.seconds + 0.001) * len(quotas), limit.memory)
    shared = many_quotas.cheapest(members, distinct, one_by_one, by_size=by_size)
    if shared is None:
        return {}
    counts, count = dict(zip(distinct, shared.run(), strict=True)), len(election.names)
    found = {}
    for quota, in_units in zip(quotas, whole, strict=True):
        powers = members.spread(shared.tally.indices(counts[in_units]), count, mpq(0))
        shares = _Shares(members.spread(counts[in_units], count, mpz(0)))
        notices = election_notices(elections[quota])
        found[quota] = Power(
            elections[quota], index, "exact", shared.name, notices, ExactValues(powers, shares)
        )
    return found


class _Shares(Sequence[mpq]):
    """Each share in lowest terms, when it is asked for. That can take longer than the counting."""

    def __init__(self, counts: list[mpz]) -> None:
        self.counts = counts

    def __len__(self) -> int:
        return len(self.counts)

    def __getitem__(self, agent: Any) -> Any:
        return mpq(self.counts[agent], self.total)

    def __iter__(self) -> Iterator[mpq]:
        return iter(shares_of(self.counts))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Sequence) and list(self) == list(other)

    @cached_property
    def total(self) -> mpz:
        return sum(self.counts, mpz(0)) or 1


def exactness(results: Iterable[Power]) -> str:
    """What a summary calls several results."""
    methods = {result.method for result in results}
    if len(methods) > 1:
        return "exact or proven bounds"
    return "exact" if methods == {"exact"} else "proven bounds"


def _notices(results: Sequence[Power]) -> tuple[str, ...]:
    """What holds at every quota, and then each other kind of notice once."""
    common = [text for text in results[0].notices if all(text in r.notices for r in results)]
    kinds: dict[str, list[str]] = {}
    for result in results:
        for text in result.notices:
            if text not in common:
                kind = re.sub(r"[^A-Za-z ]|e[+-]", "", text)
                kinds.setdefault(kind, []).append(
                    f"At quota {short_text(result.election.quota)}: {text}"
                )
    return (
        *common,
        *(
            f"{first} Likewise at {len(more):,} more of the quotas." if more else first
            for first, *more in kinds.values()
        ),
    )
