"""Power at each of many quotas."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from exactld.indices.power import Method, power
from exactld.indices.result import TITLES, Index, Power
from exactld.model.election import Election, read_quota, require_election
from exactld.model.errors import located
from exactld.model.numbers import Number, short_text
from exactld.model.progress import advance
from exactld.model.result import Result
from exactld.questions.quotas import expand


@dataclass(frozen=True, repr=False)
class Sweep(Result):
    """`quotas` has the result of `power` at each quota, in the order given."""

    quotas: tuple[Power, ...]
    notices: tuple[str, ...]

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
    with located("the quotas"):
        wanted = [read_quota(quota, election.weights) for quota in expand(quotas)]
        elections = {quota: replace(election, quota=quota) for quota in wanted}
    found = {}
    for done, (quota, changed) in enumerate(elections.items()):
        advance("Sweeping quotas", done, len(elections))
        with located(f"at quota {short_text(quota)}"):
            found[quota] = power(
                changed, index=index, method=method, tolerance=tolerance, digits=digits
            )
    return Sweep(tuple(found[quota] for quota in wanted), _notices(list(found.values())))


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
