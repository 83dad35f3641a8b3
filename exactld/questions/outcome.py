"""Recorded ballots: what they add up to, and who decided."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import accumulate
from typing import Any, NamedTuple, overload

from gmpy2 import mpq

from exactld.model.ballots import Ballots
from exactld.model.by_group import ByGroup, for_each
from exactld.model.election import Election, require_election
from exactld.model.errors import InputError, listed
from exactld.model.forest import Forest
from exactld.model.groups import Groups
from exactld.model.notice import Caution, Notice, option
from exactld.model.numbers import decimal_text, readable_text
from exactld.model.result import Drawable


class Voter(NamedTuple):
    """`weight` is all that went with the ballot."""

    name: str
    ballot: str
    weight: mpq
    decisive: bool


@dataclass(frozen=True, repr=False)
class Outcome(Drawable):
    """`decisive` are the agents whose switch between yes and no would alone change the result.

    `fewest` is how few such switches together would, or None if no number of them would.
    """

    election: Election
    yes: mpq
    no: mpq
    abstain: mpq
    passed: bool
    fewest: int | None
    voters: tuple[Voter, ...]
    notices: tuple[Notice, ...]

    @property
    def decisive(self) -> tuple[str, ...]:
        return tuple(voter.name for voter in self.voters if voter.decisive)

    @property
    def rule(self) -> Ballots:
        assert self.election.ballots is not None
        return self.election.ballots

    @property
    def verdict(self) -> str:
        if self.passed:
            return "passed"
        return "no quorum" if self.yes > self.rule.approval * (self.yes + self.no) else "failed"

    def summary(self) -> str:
        verdict = self.verdict.replace("no quorum", "failed for want of a quorum")
        yes, no, abstain = map(readable_text, (self.yes, self.no, self.abstain))
        return (
            f"The proposal {verdict}: yes {yes}, no {no}, abstain {abstain}. "
            f"Rule: {self.rule.text(self.election.total_weight)}."
        )

    def rows(self) -> list[dict[str, Any]]:
        return [voter._asdict() for voter in self.voters]

    def overview(self) -> dict[str, Any]:
        """The result as one row among those of other groups."""
        figures = {key: getattr(self, key) for key in ("yes", "no", "abstain", "passed", "fewest")}
        return {"voters": len(self.voters), **figures, "decisive": len(self.decisive)}

    @staticmethod
    def heading(results: Sequence["Outcome"]) -> str:
        """What a summary of several results starts with."""
        return f"{sum(result.passed for result in results):,} passed"


@overload
def outcome(election: Election) -> Outcome: ...
@overload
def outcome(election: Groups[Election]) -> ByGroup[Outcome]: ...
def outcome(election: Election | Groups[Election]) -> Outcome | ByGroup[Outcome]:
    """Count recorded ballots, and say who decided.

    Args:
        election: From `load`, with the field `ballot`. Without rules of a vote with turnout, a
            simple majority decides. What `load(by=)` gives is answered group by group.

    Raises:
        InputError: There are no ballots, or one cannot be read.

    >>> from exactld import load
    >>> outcome(load(b"name,weight,ballot\\na,5,yes\\nb,1,yes\\nc,2,no")).decisive
    ('a',)
    """
    return for_each(election, count) if isinstance(election, Groups) else count(election)


def count(election: Election, _timeout: float | None = None) -> Outcome:
    require_election(election)
    if not election.ballots:
        election = election.with_rules(override=False)
    rule, total = election.ballots, election.total_weight
    assert rule is not None
    cast, notices = _valid_ballots(election, rule)
    carried = _carried(election, cast)
    sums = dict.fromkeys(("yes", "no", "abstain", "veto"), mpq(0))
    for agent, ballot in cast.items():
        sums[ballot] += carried[agent]
    yes, no, abstain = sums["yes"], sums["no"] + sums["veto"], sums["abstain"]
    passed = rule.passes(yes, no, abstain, total)

    def overturns(switched: mpq) -> bool:
        gain = -switched if passed else switched
        return rule.passes(yes + gain, no - gain, abstain, total) != passed

    prevailing = ("yes",) if passed else ("no", "veto")
    largest = sorted((carried[v] for v in cast if cast[v] in prevailing), reverse=True)
    fewest = next((k for k, weight in enumerate(accumulate(largest), 1) if overturns(weight)), None)
    voters = tuple(
        Voter(election.names[v], ballot, carried[v], ballot in prevailing and overturns(carried[v]))
        for v, ballot in cast.items()
    )
    notices += _vetoes(sums["veto"], yes + no + abstain)
    return Outcome(
        election, yes, no, abstain, passed, fewest, voters, (*election.notices, *notices)
    )


def _valid_ballots(election: Election, rule: Ballots) -> tuple[dict[int, str], list[Notice]]:
    """The ballots that count, by position, and a notice about the others."""
    if (recorded := election.stated.cast) is None:
        raise InputError("no column holds ballots; choose one with --column ballot=HEADER.")
    for ballot in recorded.values():
        if isinstance(ballot, InputError):
            raise ballot
    cast, ignored = {}, []
    for agent, (name, choice) in enumerate(zip(election.names, election.choices, strict=True)):
        if name in recorded and (choice == agent or (rule.override and choice is not None)):
            cast[agent] = recorded[name]
        elif name in recorded:
            ignored.append(name)
    if not ignored:
        return cast, []
    text = f"The ballots of {listed(ignored)} are ignored, as they are marked as abstaining"
    if not rule.override:
        text = (
            f"The ballots of {listed(ignored)} are ignored, as only gurus vote. With "
            f"{option('override', True)}, an agent's own ballot beats its delegate's"
        )
    return cast, [Caution("ignored-ballots", f"{text}.", agents=ignored)]


def _carried(election: Election, cast: Mapping[int, str]) -> list[mpq]:
    """The weight that goes with each ballot: its chain ends there."""
    choices = (v if v in cast else None if to == v else to for v, to in enumerate(election.choices))
    return Forest(list(choices)).held(election.weights)


def _vetoes(vetoing: mpq, all_cast: mpq) -> Iterator[Notice]:
    if 3 * vetoing > all_cast:
        yield Caution(
            "vetoes",
            f"Vetoes are {decimal_text(100 * vetoing / all_cast, 3)}% of the weight cast, and "
            "count here as no. On Cosmos chains, over a third of vetoes usually sinks a proposal.",
        )
