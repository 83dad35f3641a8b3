"""The rule of an election: which coalitions win, and how likely each agent is to join one."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, fields, replace
from typing import Any

from gmpy2 import mpq

from exactld.model.ballots import Ballots, read_chance
from exactld.model.errors import InputError, counted, quoted
from exactld.model.numbers import exact, part_text, percentage, short_text

FAIR = mpq(1, 2)

# A rule's features are named as its fields are.
SUPPORT, MIN_MEMBERS, BALLOTS = "support", "min_members", "ballots"


@dataclass(frozen=True)
class Rule:
    """The paper's rule is a quota alone. Every other field that is set is a *feature*.

    Code that counts coalitions lists the features that it knows, and is given no others.

    >>> rule = Rule(mpq(4), min_members=2)
    >>> sorted(rule.features), rule.wins(mpq(5), members=1), rule.text(total_weight=mpq(7))
    (['min_members'], False, 'quota 4 of 7, at least 2 members')
    """

    quota: mpq
    support: tuple[mpq, ...] | None = None  # each agent's chance of joining; None for fair coins
    min_members: int | None = None
    ballots: Ballots | None = None  # a vote with turnout, in which the quota plays no part

    @staticmethod
    def checked(
        agents: int,
        quota: mpq,
        support: Any = None,
        min_members: Any = None,
        ballots: Ballots | None = None,
    ) -> "Rule":
        """The rule for so many agents, with every setting in its one normal form."""
        if support is not None:
            if len(support) != agents or not all(0 <= chance <= 1 for chance in support):
                raise InputError("give each agent one support, from 0 to 1.")
            if all(chance == FAIR for chance in support):
                support = None
        if ballots and min_members:
            raise InputError("a vote with turnout has no --min-members; leave one of them out.")
        return Rule(quota, support, read_min_members(min_members, agents), ballots)

    def settings(self) -> dict[str, Any]:
        """The fields by name. An election has a field of the same name for each."""
        return {name: getattr(self, name) for name in SETTINGS}

    @property
    def features(self) -> frozenset[str]:
        return frozenset(name for name in SETTINGS[1:] if getattr(self, name) is not None)

    def require_only(self, known: Collection[str], job: str) -> None:
        """Refuse this rule for a job that has not heard of one of its features."""
        for feature in sorted(self.features.difference(known)):
            if feature == BALLOTS:
                raise InputError(
                    f"{job} needs the paper's fixed quota, and cannot take a vote with turnout, "
                    "approval, quorum or override. Leave those out, or use `power` or `whatif`."
                )
            raise InputError(f"{job} cannot take {feature}; leave it out, or use `power`.")

    def wins(self, weight: mpq, members: int) -> bool:
        """Does a coalition win if it accrues this weight from so many agents?"""
        self.require_only([SUPPORT, MIN_MEMBERS], "a coalition")
        return bool(weight >= self.quota) and members >= (self.min_members or 0)

    def chance(self, agent: int) -> mpq:
        """How likely the agent at this position is to join a coalition."""
        return self.support[agent] if self.support else FAIR

    def among(self, agents: Sequence[int]) -> "Rule":
        """The same rule for an election of only the agents at these positions."""
        support = self.support and tuple(self.support[v] for v in agents)
        return replace(self, support=support, ballots=self.ballots and self.ballots.among(agents))

    def text(self, total_weight: mpq) -> str:
        """The rule as a part of a sentence."""
        if self.ballots:
            return self.ballots.text(total_weight) + self._chances_text()
        return f"quota {part_text(self.quota, total_weight)}{self.features_text()}"

    def features_text(self) -> str:
        """The features, to follow the quota in a sentence. Empty in the paper's model."""
        if self.ballots:
            return f", {self.ballots.text()}{self._chances_text()}"
        members = f", at least {counted(self.min_members, 'member')}" if self.min_members else ""
        return members + self._chances_text()

    def _chances_text(self) -> str:
        text = f", {self.ballots.turnout_text()}" if self.ballots else ""
        if self.support:
            least, most = min(self.support), max(self.support)
            text += f", support {short_text(least)}"
            if least < most:
                text += f" to {short_text(most)}"
        return text

    @property
    def version(self) -> int:
        """The oldest version of the JSON format that would not ignore a feature."""
        return 3 if self.ballots else 2 if self.features else 1

    def document(self) -> dict[str, Any]:
        """The features that JSON has beside the quota."""
        if self.ballots:
            return self.ballots.document()
        return {MIN_MEMBERS: self.min_members} if self.min_members else {}

    def agent_document(self, agent: int) -> dict[str, mpq]:
        """The features that JSON has with the agent at this position."""
        document = {} if self.chance(agent) == FAIR else {SUPPORT: self.chance(agent)}
        own = self.ballots and self.ballots.own_turnouts
        return document | ({"turnout": own[agent]} if own and own[agent] is not None else {})


SETTINGS = tuple(field.name for field in fields(Rule))


def read_support(value: object) -> mpq:
    """An agent's chance of joining a coalition, or of voting yes."""
    return read_chance(value, "the support")


def read_min_members(value: object, count: int) -> int | None:
    """How many of `count` agents a coalition must accrue. A percentage is rounded up.

    >>> read_min_members("55%", 28), read_min_members(3, 28), read_min_members(0, 28)
    (16, 3, None)
    """
    if value is None:
        return None
    percent = percentage(value, "min_members")
    wanted = exact(value, "min_members") if percent is None else percent * count
    if not 0 <= wanted <= count or (percent is None and wanted.denominator != 1):
        raise InputError(
            f"min_members is {quoted(value)}; give a whole number of agents up to {count:,}, "
            "or a share of them such as 55%."
        )
    return int(-(-wanted // 1)) or None
