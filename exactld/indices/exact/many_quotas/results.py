"""Exact results at many quotas, where sharing the work is affordable and pays."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from heapq import nlargest

from gmpy2 import mpq, mpz

from exactld.indices import concentration, methods
from exactld.indices.cost import Cost, announce_if_long
from exactld.indices.exact.counts import shares_of
from exactld.indices.exact.many_quotas import methods as shared_methods
from exactld.indices.exact.tally import Tally
from exactld.indices.reduced import Reduced
from exactld.indices.result import Index, Power
from exactld.indices.values import ExactValues, Figures
from exactld.model.election import Election
from exactld.model.notices import election_notices

_SETUP = 0.001  # seconds that a single run takes besides its counting


def counted_together(
    elections: Sequence[Election], index: Index, each: Cost, seconds: float, most_members: float
) -> dict[mpq, Power]:
    """Results by quota, for elections that differ in nothing else. Some or all may be missing.

    A single run may cost up to `each`, and all together may take so many `seconds`.
    """
    first, by_size = elections[0], index == "shapley-shubik"
    reach = sum(first.weights[agent] for agent in first.forest.order)
    elections = [election for election in elections if election.quota <= reach]
    if len(elections) < 2 or (by_size and first.support):
        return {}
    members, in_units = shared_methods.members_at(
        first, [election.quota for election in elections], gurus_only=index == "guru-banzhaf"
    )
    if len(members) > most_members:
        return {}
    distinct = sorted(set(in_units))
    middle = replace(members, quota=distinct[len(distinct) // 2])
    if (single := methods.cheapest(middle, each, by_size=by_size)) is None:
        return {}
    one_by_one = Cost((single.cost.seconds + _SETUP) * len(elections), each.memory)
    shared = shared_methods.cheapest(
        members, distinct, one_by_one.at_most(seconds), by_size=by_size
    )
    if shared is None:
        return {}
    announce_if_long("Counting exactly", shared.cost)
    values = {
        quota: CountedValues(members, counts, shared.tally, len(first.names))
        for quota, counts in zip(distinct, shared.run(), strict=True)
    }
    return {
        vote.quota: Power(vote, index, "exact", shared.name, election_notices(vote), values[quota])
        for vote, quota in zip(elections, in_units, strict=True)
    }


@dataclass(frozen=True)
class CountedValues:
    """Counts of swings that become fractions only when asked: reducing them outlasts counting."""

    members: Reduced
    counts: list[mpz]
    tally: Tally
    agents: int

    def figures(self) -> Iterator[Figures]:
        both = self.tally.indices(self.counts), shares_of(self.counts)
        powers, shares = (self.members.spread(each, self.agents, mpq(0)) for each in both)
        return ExactValues(powers, shares).figures()

    def figures_of(self, agent: int) -> Figures:
        count = self._by_agent[agent]
        power = mpq(count, self.tally.denominator(len(self.counts)))
        return ExactValues([power], [mpq(count, self._total or 1)]).figures_of(0)

    def gini(self) -> tuple[mpq, mpq]:
        value = concentration.gini(self._by_agent)
        return value, value

    def strongest(self, count: int, held: Sequence[mpq]) -> list[int]:
        return nlargest(count, range(self.agents), key=self._by_agent.__getitem__)

    @cached_property
    def _by_agent(self) -> list[mpz]:
        return self.members.spread(self.counts, self.agents, mpz(0))

    @cached_property
    def _total(self) -> mpz:
        return sum(self.counts, mpz(0))
