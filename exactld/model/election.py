"""A liquid democracy election: agents, weights, delegations and a quota."""

from collections.abc import Collection, Iterable, Mapping, Set
from copy import copy
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Self, TypeAlias, Unpack, overload

from gmpy2 import mpq

from exactld.model.amounts import ON_THE_QUOTA, read_quota, read_weight, taken_as_weight
from exactld.model.ballots import (
    BallotOptions,
    Ballots,
    QuorumCounts,
    SystemName,
    Turnout,
    read_chance,
)
from exactld.model.errors import InputError, LimitError, located, quoted
from exactld.model.forest import Forest
from exactld.model.holdings import Holdings
from exactld.model.names import Name, by_name, find, name_text
from exactld.model.notice import Notice, warn
from exactld.model.numbers import Number, common_denominator, short_text
from exactld.model.reading import Reading
from exactld.model.rules import FAIR, SETTINGS, Rule, read_min_members, read_support
from exactld.model.stated import Stated

# One chance for everybody, or a chance for each agent named, and 1/2 for the rest.
Support: TypeAlias = Number | Mapping[Name, Number]

MAX_AGENTS = 2_000_000
ONE = mpq(1)
NO_QUOTA = "a vote with turnout has no quota; leave it out, and use --approval or --quorum."


@dataclass(frozen=True, repr=False)
class Election:
    """An immutable election. Build one with `from_delegations` or `from_weights`, or `load` it.

    `choices[i]` is the position of agent i's delegate, i itself if it votes, None if it abstains.
    `support[i]` is its chance of joining a coalition; None stands for fair coins. With
    `min_members`, a coalition must also accrue that many agents to win. `ballots` makes it a vote
    with turnout, in which the quota plays no part. `rule` holds those three and the quota.
    `notices` holds what a reader assumed about the file that the election came from, and
    `read` accounts for its rows and columns. `stated` keeps values as they were written.

    >>> Election.from_delegations({"ann": "bo", "cy": None})
    <Election: 3 agents, 1 delegating, quota 2 of 3>
    """

    names: tuple[str, ...]
    weights: tuple[mpq, ...]
    choices: tuple[int | None, ...]
    quota: mpq
    support: tuple[mpq, ...] | None = field(default=None, kw_only=True)
    min_members: int | None = field(default=None, kw_only=True)
    ballots: Ballots | None = field(default=None, kw_only=True)
    notices: tuple[Notice, ...] = field(default=(), compare=False, kw_only=True)
    read: Reading | None = field(default=None, compare=False, kw_only=True)
    stated: Stated = field(default=Stated(), compare=False, kw_only=True)
    rule: Rule = field(init=False, compare=False)

    def __post_init__(self) -> None:
        count = len(self.names)
        if not len(set(self.names)) == count == len(self.weights) == len(self.choices):
            raise InputError("give each agent one name of its own, one weight and one choice.")
        rule = Rule.checked(count, **{name: getattr(self, name) for name in SETTINGS})
        notices = tuple(n if isinstance(n, Notice) else Notice("note", n) for n in self.notices)
        vars(self).update(rule.settings(), rule=rule, notices=notices)
        if not 0 < self.quota <= self.total_weight:
            raise InputError(
                f"the quota is {short_text(self.quota)}; it must be above 0 and at most the "
                f"total weight, {short_text(self.total_weight)}. For a share, write it as 60%."
            )

    @staticmethod
    def from_delegations(
        delegations: Mapping[Name, Name | None],
        *,
        weights: Mapping[Name, Number] | None = None,
        abstainers: Collection[Name] = (),
        quota: Number | None = None,
        support: Support | None = None,
        min_members: Number | None = None,
    ) -> "Election":
        """Build an election from who delegates to whom. None, or one's own name, means voting.

        Everyone named anywhere is an agent.

        Args:
            delegations: Each agent's delegate.
            weights: By name. The default is 1.
            abstainers: Those who neither vote nor delegate.
            quota: A weight, or a share such as "60%". The default is more than half.
            support: As for `with_rules`.
            min_members: As for `with_rules`.

        Raises:
            InputError: A name or a number is not valid.
        """
        delegates = by_name(delegations)
        for name, delegate in delegates.items():
            delegates[name] = name if delegate is None or delegate == "" else name_text(delegate)
        given = by_name({} if weights is None else weights)
        absent = dict.fromkeys(map(name_text, abstainers))
        names = tuple(dict.fromkeys([*delegates, *given, *delegates.values(), *absent]))
        require_agents(len(names))
        positions = {name: position for position, name in enumerate(names)}
        choices: list[int | None] = [positions[delegates.get(name, name)] for name in names]
        for name in absent:
            if delegates.get(name, name) != name:
                raise InputError(f"{quoted(name)} both abstains and delegates; keep only one.")
            choices[positions[name]] = None
        amounts = [ONE] * len(names)
        for name, weight in given.items():
            try:
                amounts[positions[name]] = read_weight(weight)
            except InputError as error:
                raise type(error)(f"agent {quoted(name)}: {error}") from None
        election = Election(
            names,
            tuple(amounts),
            tuple(choices),
            read_quota(quota, amounts),
            notices=taken_as_weight("quota", quota, amounts),
            stated=Stated(quota),
        )
        warn(election.notices)
        return election.with_rules(support=support, min_members=min_members)

    @staticmethod
    def from_weights(
        weights: Mapping[Name, Number] | Iterable[Number],
        *,
        quota: Number | None = None,
        support: Support | None = None,
        min_members: Number | None = None,
    ) -> "Election":
        """Build a plain weighted vote, in which nobody delegates.

        Args:
            weights: By name, or a list, whose agents are named 1, 2, 3 and so on.
            quota: A weight, or a share such as "60%". The default is more than half.
            support: As for `with_rules`.
            min_members: As for `with_rules`.

        Raises:
            InputError: A name or a number is not valid.
        """
        named: Any = weights
        if isinstance(weights, Iterable) and not isinstance(weights, str | bytes | Set):
            named = weights if hasattr(weights, "items") else dict(enumerate(weights, 1))
        return Election.from_delegations(
            {}, weights=named, quota=quota, support=support, min_members=min_members
        )

    @overload
    def with_rules(self, *, quota: Number | None = None) -> Self: ...
    @overload
    def with_rules(
        self,
        *,
        quota: Number | None = None,
        support: Support | None = None,
        min_members: Number | None = None,
        **ballots: Unpack[BallotOptions],
    ) -> "Election": ...
    def with_rules(
        self,
        *,
        quota: Number | None = None,
        support: Support | None = None,
        min_members: Number | None = None,
        turnout: Turnout | None = None,
        approval: Number | None = None,
        quorum: Number | None = None,
        quorum_counts: QuorumCounts | None = None,
        override: bool | None = None,
        system: SystemName | None = None,
    ) -> "Election":
        """This election under another rule. An argument that is None changes nothing.

        Any argument from `turnout` on makes it a vote with turnout, which has no quota.

        Args:
            quota: A weight, or a share such as "60%".
            support: The chance of joining a coalition: one for all, or by name with 1/2 as the
                default.
            min_members: How many agents a coalition must also accrue: a count, or a share such as
                "55%".
            turnout: The chance of casting a ballot: one for all; a pair, for those who name no
                delegate and those who do; or by name. `support` is then the chance of a yes.
            approval: The share of yes and no that yes must exceed. The default is "50%".
            quorum: A weight, or a share of all weight such as "4%".
            quorum_counts: Which ballots count towards it: "yes", "yes+abstain" or "all".
            override: Whether an agent's own ballot beats its delegate's.
            system: "governor", "bravo" or "cosmos". It sets `override` and `quorum_counts`.

        Raises:
            InputError: A value is out of range.

        >>> Election.from_weights({"a": 5, "b": 1, "c": 1}).with_rules(min_members="55%")
        <Election: 3 agents, 0 delegating, quota 4 of 7, at least 2 members>
        """
        counting = BallotOptions(
            turnout=turnout,
            approval=approval,
            quorum=quorum,
            quorum_counts=quorum_counts,
            override=override,
            system=system,
        )
        has_ballots = any(value is not None for value in counting.values())
        if quota is not None and (has_ballots or self.ballots):
            raise InputError(NO_QUOTA)
        if quota is not None:
            return self._with_quota(quota).with_rules(support=support, min_members=min_members)
        if support is None and min_members is None and not has_ballots:
            return self
        rule, stated, notices = self.rule, self.stated, self.notices
        if has_ballots:
            majority = read_quota(None, self.weights) if stated.quota is not None else self.quota
            rule = replace(rule, quota=majority, ballots=self._ballots(counting))
            stated = replace(stated, quota=None)
            notices += taken_as_weight("quorum", quorum, [self.total_weight])
        if support is not None:
            rule = replace(rule, support=self._chances(support))
        if min_members is not None:
            rule = replace(rule, min_members=read_min_members(min_members, len(self.names)))
            stated = replace(stated, min_members=min_members)
        return Election(
            self.names,
            self.weights,
            self.choices,
            **rule.settings(),
            notices=notices,
            read=self.read,
            stated=stated,
        )

    def _ballots(self, options: BallotOptions) -> Ballots:
        ballots, turnout = self.ballots or Ballots(), options["turnout"]
        if not hasattr(turnout, "items"):
            return ballots.changed(**options)
        own: list[mpq | None] = [None] * len(self.names)
        for name, chance in by_name(dict(turnout.items())).items():  # type: ignore[union-attr]
            with located(f"agent {quoted(name)}"):
                own[self.position(name)] = read_chance(chance, "the turnout")
        return replace(ballots, own_turnouts=tuple(own)).changed(**options | {"turnout": None})

    def _with_quota(self, quota: Number) -> Self:
        cautions = taken_as_weight("quota", quota, self.weights)
        changed = replace(
            self,
            quota=read_quota(quota, self.weights),
            notices=(*(n for n in self.notices if n.code not in ON_THE_QUOTA), *cautions),
            stated=replace(self.stated, quota=quota),
        )
        warn(cautions)
        return changed

    def _chances(self, support: Support) -> tuple[mpq, ...]:
        if not hasattr(support, "items"):
            return (read_support(support),) * len(self.names)
        chances = [FAIR] * len(self.names)
        for name, chance in by_name(dict(support.items())).items():
            position = self.position(name)
            with located(f"agent {quoted(name)}"):
                chances[position] = read_support(chance)
        return tuple(chances)

    @cached_property
    def positions(self) -> Mapping[str, int]:
        """Each name's position in `names`."""
        return dict(zip(self.names, range(len(self.names)), strict=True))

    @cached_property
    def total_weight(self) -> mpq:
        """The weight of all agents, whether or not they reach a guru."""
        return sum(self.weights, mpq(0))

    @property
    def threshold(self) -> mpq:
        """The quota or, in a vote with turnout, the quorum as a weight."""
        return self.ballots.needed(self.total_weight) if self.ballots else self.quota

    @property
    def supply(self) -> mpq:
        """What a share of all weight refers to. In a vote with turnout, idle tokens count too."""
        return self.total_weight + (self.ballots.idle if self.ballots else 0)

    @cached_property
    def forest(self) -> Forest:
        """The chains and cycles of the delegations."""
        return Forest(self.choices)

    @cached_property
    def holdings(self) -> Holdings:
        """The weight that each agent holds for itself and others."""
        return Holdings(self.forest, self.weights)

    @cached_property
    def integer_form(self) -> tuple[tuple[int, ...], int]:
        """Whole weights and a whole quota with the same winning coalitions."""
        scale = common_denominator(self.weights)
        scaled = self.weights if scale == 1 else [weight * scale for weight in self.weights]
        return tuple(map(int, scaled)), int(-(-self.quota * scale // 1))

    def position(self, name: Name) -> int:
        """The position of the agent with this name."""
        return find(name_text(name), self.positions)

    def __repr__(self) -> str:
        delegating = sum(c is not None and c != agent for agent, c in enumerate(self.choices))
        rule = f"quota {short_text(self.quota)} of {short_text(self.total_weight)}"
        rule = (
            self.rule.text(self.total_weight) if self.ballots else rule + self.rule.features_text()
        )
        agents = f"{len(self.names):,} agents, {delegating:,} delegating"
        return f"<{type(self).__name__}: {agents}, {rule}>"


def at_quota(election: Election, quota: mpq) -> Election:
    """The election at another quota. The two share all that does not depend on it."""
    if not 0 < quota <= election.total_weight:
        return replace(election, quota=quota)  # refuses it
    return _under(election, quota=quota)


def at_quorum(election: Election, quorum: Number) -> Election:
    """The same for a vote with turnout."""
    assert election.ballots is not None
    return _under(election, ballots=election.ballots.changed(quorum=quorum))


def _under(election: Election, **settings: Any) -> Election:
    other = copy(election)
    vars(other).pop("integer_form", None)
    shared = {name: getattr(election, name) for name in ("positions", "forest", "holdings")}
    vars(other).update(shared, **settings, rule=replace(election.rule, **settings))
    return other


def with_profile(election: Election, profile: Mapping[Name, Name | None]) -> Election:
    """The election with these delegations in place of its own. Agents not listed vote."""
    choices = list(range(len(election.names)))
    with located("the profile"):
        for name, to in by_name(profile).items():
            choices[election.position(name)] = election.position(name if to is None else to)
    return replace(election, choices=tuple(choices))


def require_election(election: object) -> None:
    """Refuse anything but an election or a game."""
    if not isinstance(election, Election):
        raise InputError(
            f"this job needs an Election, not {type(election).__name__}. Get one from load, "
            "from_networkx or Election.from_delegations."
        )


def require_agents(count: int) -> None:
    """Refuse an empty election, and one past the limit."""
    if not count:
        raise InputError("there are no agents; list at least one.")
    if count > MAX_AGENTS:
        raise LimitError(f"there are over {MAX_AGENTS:,} agents; split or filter the election.")
