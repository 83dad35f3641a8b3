"""A vote with turnout, cut down to what an engine needs, and what an engine gives back."""

from dataclasses import dataclass
from functools import cached_property
from math import gcd
from typing import NamedTuple

from gmpy2 import mpq

from exactld.indices.problem import CYCLES, DELEGATION, QUORUM
from exactld.indices.result import Guarantee
from exactld.indices.values import Bound, Values
from exactld.model.election import Election
from exactld.model.forest import Forest
from exactld.model.notice import Notice
from exactld.model.numbers import common_denominator
from exactld.model.rules import BALLOTS

# The state of a member: where its weight goes.
SILENT, YES, NO = STATES = 0, 1, 2


@dataclass(frozen=True)
class Poll:
    """The members are the agents who may cast a ballot that moves some weight.

    A member's weight goes with its own ballot or, if it casts none, where its parent's goes.
    A parent of -1 is nobody. Parents may form cycles. A proposal passes if the *margin*,
    `margins[YES]` times the yes weight plus `margins[NO]` times the no weight, is above 0, and the
    same sum under `counted` reaches the quorum.
    """

    size: int  # of the election
    agents: list[int]  # positions in it
    parents: list[int]
    weights: list[int]
    turnouts: list[mpq]
    supports: list[mpq]
    margins: tuple[int, int, int]  # by state
    counted: tuple[int, int, int]
    quorum: int

    def __len__(self) -> int:
        return len(self.agents)

    @cached_property
    def forest(self) -> Forest:
        return Forest([v if parent < 0 else parent for v, parent in enumerate(self.parents)])

    @cached_property
    def cycles(self) -> list[list[int]]:
        """Each from a member to its parent, and so on round."""
        return self.forest.cycles()

    @cached_property
    def opened(self) -> Forest:
        """The forest in which the first member of each cycle has no parent."""
        return self.forest.opened() if self.cycles else self.forest

    @cached_property
    def features(self) -> frozenset[str]:
        has = {
            BALLOTS: True,
            DELEGATION: max(self.parents, default=-1) >= 0,
            CYCLES: self.cycles,
            QUORUM: self.quorum,
        }
        return frozenset(feature for feature, present in has.items() if present)


class Found(NamedTuple):
    """An engine's answer, for all agents of the election."""

    values: Values
    passes: tuple[Bound, Bound]
    notices: tuple[Notice, ...] = ()
    guarantee: Guarantee | None = None


def poll_of(election: Election) -> Poll:
    """Without override, the gurus stand alone with all that they hold."""
    rule, choices = election.ballots, election.choices
    assert rule is not None
    weights = election.weights if rule.override else election.holdings.held
    voters = [v for v, to in enumerate(choices) if to == v or (rule.override and to is not None)]
    turnouts = {v: rule.turnout_of(v, choices[v]) for v in voters}
    # Whoever is sure to cast a ballot never follows its delegate.
    parents = {v: choices[v] for v in voters if choices[v] != v and turnouts[v] < 1}
    followed = set(parents.values())
    agents = [v for v in voters if weights[v] or v in followed]
    member: dict[int | None, int] = {agent: v for v, agent in enumerate(agents)}
    scale = common_denominator(weights[v] for v in agents)
    whole = [int(weights[v] * scale) for v in agents]
    unit = gcd(*whole) or 1
    whole = [weight // unit for weight in whole]
    quorum = int(-(-rule.needed(election.total_weight) * scale // unit))
    # Passing takes some yes, which meets so small a quorum anyway.
    is_met = quorum <= min(filter(None, whole), default=0)
    above, below = int(rule.approval.numerator), int(rule.approval.denominator)
    return Poll(
        len(choices),
        agents,
        [member.get(parents.get(v), -1) for v in agents],
        whole,
        [turnouts[v] for v in agents],
        list(map(election.rule.chance, agents)),
        (0, below - above, -above),
        (0, 1, int(rule.quorum_counts == "all")),
        0 if is_met else quorum,
    )
