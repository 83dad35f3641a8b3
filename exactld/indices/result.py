"""The indices of one election, exact or between bounds."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import accumulate, starmap
from operator import itemgetter
from typing import Any, ClassVar, Literal, NamedTuple

from gmpy2 import mpfr, mpq

from exactld.indices.concentration import Concentration, of_weights
from exactld.indices.index import INDICES, IndexName
from exactld.indices.values import Figures, Values
from exactld.model.election import Election
from exactld.model.errors import counted
from exactld.model.names import Name
from exactld.model.notice import Notice
from exactld.model.numbers import plain_text
from exactld.model.result import Drawable

UNDECIDED = "none"  # the algorithm of a result for which there was no time


class AgentPower(NamedTuple):
    """One agent's result. `held` is its own weight plus all that is delegated through it.

    `power` and `share` are None unless the result is exact, and then the bounds are those values.
    Bounds are proved, except in a sampled result, where they hold with its confidence.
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


class Guarantee(NamedTuple):
    """With this confidence, all intervals of a sampled result hold at once."""

    confidence: mpq
    samples: int
    seed: int


class Ranking(NamedTuple):
    """What is proved of a list of agents."""

    are_strongest: bool  # nobody outside it is stronger than any of them
    in_order: int  # so many of the first are no weaker than anyone after them


@dataclass(frozen=True, repr=False)
class Power(Drawable):
    """The indices of one election. `result["ann"]` is one agent, `result.agents` all of them."""

    election: Election
    index: IndexName
    method: Literal["exact", "bounds", "estimate"]
    algorithm: str
    notices: tuple[Notice, ...]
    values: Values = field(repr=False)
    _digits: int = 4  # that were asked for
    _passes: tuple[mpq | mpfr, mpq | mpfr] | None = None
    guarantee: Guarantee | None = None
    _MIDDLES: ClassVar = {"power": "", "share": "share_"}

    @property
    def digits_shown(self) -> int:
        return 2 if self.guarantee else max(self._digits, 4)

    @property
    def title(self) -> str:
        """The index's name in words."""
        return INDICES[self.index].title

    @cached_property
    def agents(self) -> tuple[AgentPower, ...]:
        """Every agent's result, in the election's order."""
        return tuple(self.each_agent())

    def each_agent(self) -> Iterator[AgentPower]:
        """The same one at a time, which takes no memory."""
        return starmap(self._agent, enumerate(self.values.figures()))

    def strongest(self, count: int) -> list[AgentPower]:
        """The agents with the highest indices first. With bounds: the highest upper bounds."""
        positions = self.values.strongest(count, self.election.holdings.held)
        return [self._agent_at(position) for position in positions]

    def ranking(self, leaders: Sequence[AgentPower]) -> Ranking:
        """How much of this order the intervals prove."""
        rest = self.values.highest_besides([self.election.positions[a.name] for a in leaders])
        later = [*accumulate([rest, *(agent.upper for agent in reversed(leaders))], max)][-2::-1]
        is_ahead = [agent.lower >= upper for agent, upper in zip(leaders, later, strict=True)]
        are_strongest = all(agent.lower >= rest for agent in leaders)
        return Ranking(are_strongest, [*is_ahead, False].index(False))

    @property
    def gini_lower(self) -> mpq | mpfr:
        """At most the Gini coefficient of power, and equal to it in an exact result."""
        return self._gini[0]

    @property
    def gini_upper(self) -> mpq | mpfr:
        """At least the Gini coefficient of power, and equal to it in an exact result."""
        return self._gini[1]

    @property
    def nakamoto(self) -> int | None:
        """The fewest gurus who win against all others; None if all of them fall short."""
        election, holdings = self.election, self.election.holdings
        if not (rule := election.ballots):
            return holdings.nakamoto(election.quota)
        total = holdings.of_gurus
        if election.threshold > total:
            return None
        for_approval = holdings.nakamoto(rule.approval * total, strictly=True)
        for_quorum = 0 if rule.quorum_counts == "all" else holdings.nakamoto(election.threshold)
        return for_approval and max(for_approval, for_quorum or 0)

    @property
    def passes(self) -> mpq | None:
        """In a vote with turnout, the chance that a proposal passes, if it is known exactly."""
        lower, upper = self._passes or (0, 1)
        return mpq(lower) if lower == upper and self.method == "exact" else None

    @property
    def passes_lower(self) -> mpq | mpfr | None:
        return self._passes and self._passes[0]

    @property
    def passes_upper(self) -> mpq | mpfr | None:
        return self._passes and self._passes[1]

    @property
    def confidence(self) -> mpq | None:
        """In a sampled result, the chance that all intervals hold at once."""
        return self.guarantee and self.guarantee.confidence

    @property
    def samples(self) -> int | None:
        return self.guarantee and self.guarantee.samples

    @property
    def seed(self) -> int | None:
        return self.guarantee and self.guarantee.seed

    @property
    def weight_gini(self) -> mpq:
        """The Gini coefficient of the agents' own weights."""
        return self._of_weights.gini

    @property
    def weight_hhi(self) -> mpq:
        """The Herfindahl index of the agents' own weights: the sum of their squared shares."""
        return self._of_weights.hhi

    @property
    def top_ten_weight(self) -> mpq:
        """The share of all weight that the ten heaviest agents own."""
        return self._of_weights.top_ten

    def concentration(self) -> dict[str, tuple[mpq | mpfr, mpq | mpfr]]:
        """Bounds on the same three measures of power."""
        return {"gini": self._gini, "hhi": self.values.hhi(), "top_ten": self.values.top_ten()}

    @cached_property
    def _of_weights(self) -> Concentration:
        return of_weights(self.election.integer_form[0])

    @cached_property
    def _gini(self) -> tuple[mpq | mpfr, mpq | mpfr]:
        return self.values.gini()

    def _agent_at(self, position: int) -> AgentPower:
        return self._agent(position, self.values.figures_of(position))

    def _agent(self, position: int, figures: Figures) -> AgentPower:
        election = self.election
        names, guru = election.names, election.forest.gurus[position]
        holdings = election.weights[position], election.holdings.held[position]
        return AgentPower(
            names[position], None if guru is None else names[guru], *holdings, *figures
        )

    def __getitem__(self, name: Name) -> AgentPower:
        return self._agent_at(self.election.position(name))

    __iter__ = None  # integers are names here, so counting from 0 would mislead

    def summary(self) -> str:
        election, count = self.election, len(self.election.names)
        return (
            f"{self.title}, {exactness([self])}: "
            f"{counted(count, 'agent')}, "
            f"{election.rule.text(election.total_weight)}."
        )

    def overview(self) -> dict[str, Any]:
        """The result as one row among those of other groups."""
        (leader,) = self.strongest(1)
        return {
            "agents": len(self.election.names),
            "method": self.method,
            "leader": leader.name,
            "held": leader.held / self.election.total_weight,
            **{end: getattr(leader, end) for end in AgentPower._fields[-4:]},
            "gini_lower": self.gini_lower,
            "gini_upper": self.gini_upper,
            "weight_gini": self.weight_gini,
            "weight_hhi": self.weight_hhi,
            "top_ten_weight": self.top_ten_weight,
            "nakamoto": self.nakamoto,
        }

    @staticmethod
    def heading(results: Sequence["Power"]) -> str:
        """What a summary of several results starts with."""
        return f"{results[0].title}, {exactness(results)}"

    def rows(self) -> list[dict[str, Any]]:
        return list(self.each_row())

    def each_row(self) -> Iterator[dict[str, Any]]:
        kept = itemgetter(*(range(6) if self.method == "exact" else (0, 1, 2, 3, 6, 7, 8, 9)))
        fields = kept(AgentPower._fields)
        return (dict(zip(fields, kept(agent), strict=True)) for agent in self.each_agent())


def exactness(results: Iterable[Power]) -> str:
    """What a summary calls several results."""
    results = list(results)
    if guarantees := [result.guarantee for result in results if result.guarantee]:
        together = 1 - sum(1 - each.confidence for each in guarantees)
        confidence = plain_text(mpq(int(max(together, 0) * 10**12), 10**10))  # rounded down
        if len(results) == 1:
            return f"estimated from {guarantees[0].samples:,} samples with {confidence}% confidence"
        partly = "partly " * (len(guarantees) < len(results))
        return f"{partly}estimated from samples with {confidence}% confidence"
    methods = {result.method for result in results}
    if len(methods) > 1:
        return "exact or proven bounds"
    return "exact" if methods == {"exact"} else "proven bounds"


def as_certain_as(text: str, *results: Power) -> str:
    """A sentence about what is proved, reworded if one of the results was sampled."""
    if not any(result.guarantee for result in results):
        return text
    return text.replace("bounds prove", "intervals show").replace("proved", "established")
