"""Votes with turnout: agents cast ballots or do not, and a proposal needs approval and a quorum."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal, NamedTuple, TypeAlias, TypedDict, get_args

from gmpy2 import mpq

from exactld.model.errors import InputError, quoted, require_choice
from exactld.model.numbers import Number, exact, percentage, plain_text, readable_text, short_text

Ballot = Literal["yes", "no", "abstain", "veto"]
QuorumCounts = Literal["yes", "yes+abstain", "all"]
SystemName = Literal["governor", "bravo", "cosmos"]
# One chance; two, for those who name no delegate and those who do; or a chance by name.
Turnout: TypeAlias = Number | Sequence[Number] | Mapping[Any, Number]

_WORDS: dict[Ballot, str] = {
    "yes": "yes y for aye ayes yea yae yay approve approved true infavor infavour ja oui",
    "no": "no n against nay nays reject rejected false nein non",
    "abstain": "abstain abstains abstained abstention enthaltung",
    "veto": "veto nowithveto",
}
_MEANINGS = {word: ballot for ballot, words in _WORDS.items() for word in words.split()}


class System(NamedTuple):
    is_token: bool  # only delegated tokens vote, and delegation goes one hop
    override: bool
    quorum_counts: QuorumCounts


SYSTEMS: Mapping[str, System] = {
    "governor": System(is_token=True, override=False, quorum_counts="yes+abstain"),
    "bravo": System(is_token=True, override=False, quorum_counts="yes"),
    "cosmos": System(is_token=False, override=True, quorum_counts="all"),
}


class BallotOptions(TypedDict, total=False):
    """The arguments that select this model. None changes nothing."""

    turnout: Turnout | None
    approval: Number | None
    quorum: Number | None
    quorum_counts: QuorumCounts | None
    override: bool | None
    system: SystemName | None


@dataclass(frozen=True)
class Ballots:
    """How ballots are cast and counted.

    >>> rule = Ballots().changed(quorum="40%")
    >>> [rule.passes(mpq(yes), mpq(1), mpq(0), total_weight=mpq(10)) for yes in (3, 4)]
    [False, True]
    """

    approval: mpq = mpq(1, 2)
    quorum: mpq = mpq(0)
    quorum_is_share: bool = False
    quorum_counts: QuorumCounts = "yes"
    override: bool = False
    turnout: tuple[mpq, mpq] | None = None  # of those who name no delegate, and those who do
    own_turnouts: tuple[mpq | None, ...] | None = None  # by position; these come first
    idle: mpq = mpq(0)  # tokens of no agent, which a share of all weight includes

    def changed(
        self,
        *,
        turnout: Turnout | None = None,
        approval: Number | None = None,
        quorum: Number | None = None,
        quorum_counts: QuorumCounts | None = None,
        override: bool | None = None,
        system: SystemName | None = None,
    ) -> "Ballots":
        """With these settings in place of its own. A turnout by name is the election's to set."""
        changes: dict[str, Any] = {}
        if system is not None:
            require_choice("the system", system, SYSTEMS)
            if quorum is None and not self.quorum:
                raise InputError(
                    f"{system} has a quorum; give it as in --quorum 4% or --quorum 40000000, or "
                    "--quorum 0 for none."
                )
            _, changes["override"], changes["quorum_counts"] = SYSTEMS[system]
        if turnout is not None:
            changes["turnout"] = _read_turnouts(turnout)
        if approval is not None:
            changes["approval"] = read_chance(approval, "the approval")
            if changes["approval"] == 1:
                raise InputError("yes cannot exceed an approval of 100%; give a lower one.")
        if quorum is not None:
            changes["quorum"], changes["quorum_is_share"] = _read_quorum(quorum)
        if quorum_counts is not None:
            require_choice("quorum_counts", quorum_counts, get_args(QuorumCounts))
            changes["quorum_counts"] = quorum_counts
        if override is not None:
            if not isinstance(override, bool):
                raise InputError(f"override is {quoted(override)}; write true or false.")
            changes["override"] = override
        return replace(self, **changes)

    def needed(self, total_weight: mpq) -> mpq:
        """The quorum as a weight."""
        return self.quorum * (total_weight + self.idle) if self.quorum_is_share else self.quorum

    def towards_quorum(self, yes: mpq, no: mpq, abstain: mpq) -> mpq:
        return {"yes": yes, "yes+abstain": yes + abstain, "all": yes + no + abstain}[
            self.quorum_counts
        ]

    def passes(self, yes: mpq, no: mpq, abstain: mpq, total_weight: mpq) -> bool:
        has_quorum = self.towards_quorum(yes, no, abstain) >= self.needed(total_weight)
        return bool(yes > self.approval * (yes + no) and has_quorum)

    def turnout_of(self, agent: int, choice: int | None) -> mpq:
        """The chance that the agent at this position casts a ballot that counts."""
        if choice is None or (choice != agent and not self.override):
            return mpq(0)
        if self.own_turnouts and (own := self.own_turnouts[agent]) is not None:
            return own
        if self.turnout is not None:
            return self.turnout[choice != agent]
        if self.override:
            raise InputError(
                "with override, power depends on how often delegators vote; give --turnout "
                "70%,2% for those who name no delegate and those who do, or use --history."
            )
        return mpq(1)

    def among(self, agents: Sequence[int]) -> "Ballots":
        own = self.own_turnouts
        return replace(self, own_turnouts=own and tuple(own[agent] for agent in agents))

    def text(self, total_weight: mpq | None = None) -> str:
        """The rule as a part of a sentence. The quorum is left out without a total."""
        parts = [f"over {_percent(self.approval)} yes"]
        if total_weight is not None:
            needed = readable_text(self.needed(total_weight))
            counting = self.quorum_counts.replace("+", " and ").replace("all", "all ballots")
            parts.append(f"quorum {needed} counting {counting}" if self.quorum else "no quorum")
        return ", ".join(parts + ["override"] * self.override)

    def turnout_text(self) -> str:
        if self.own_turnouts:
            return "each agent's own turnout"
        direct, delegating = self.turnout or (mpq(1), mpq(1))
        if self.override and direct != delegating:
            return f"turnout {_percent(direct)}, and {_percent(delegating)} for delegators"
        return f"turnout {_percent(direct)}"

    def document(self) -> dict[str, Any]:
        """The settings as JSON has them, under the names of the options."""
        quorum = (
            plain_text(100 * self.quorum) + "%" if self.quorum_is_share else plain_text(self.quorum)
        )
        document = {
            "approval": plain_text(self.approval),
            "quorum": quorum,
            "quorum_counts": self.quorum_counts,
            "override": self.override,
        }
        if self.turnout:
            document["turnout"] = list(map(plain_text, self.turnout))
        return document | ({"idle": plain_text(self.idle)} if self.idle else {})


def meaning(cell: str) -> Ballot | None:
    """The ballot that a word stands for.

    >>> meaning("For"), meaning("VOTE_OPTION_NO_WITH_VETO"), meaning("1")
    ('yes', 'veto', None)
    """
    return _MEANINGS.get(re.sub(r"[\W_]", "", cell[:50].casefold()).removeprefix("voteoption"))


def read_chance(value: object, what: str) -> mpq:
    """A number from 0 to 1, or a percentage.

    >>> str(read_chance("60%", "it")), str(read_chance(0.25, "it"))
    ('3/5', '1/4')
    """
    percent = percentage(value, what)
    chance = exact(value, what) if percent is None else percent
    if not 0 <= chance <= 1:
        raise InputError(
            f"{what} is {short_text(chance)}; give a chance from 0 to 1, such as 0.6 or 60%."
        )
    return chance


def _read_turnouts(value: object) -> tuple[mpq, mpq]:
    parts = value.split(",") if isinstance(value, str) else value
    if not isinstance(parts, list | tuple):
        parts = [parts]
    if len(parts) not in (1, 2):
        raise InputError(f"the turnout is {quoted(value)}; give one chance, or two as in 70%,2%.")
    return read_chance(parts[0], "the turnout"), read_chance(parts[-1], "the turnout")


def _read_quorum(value: object) -> tuple[mpq, bool]:
    share = percentage(value, "the quorum")
    quorum = exact(value, "the quorum") if share is None else share
    if quorum < 0 or (share or 0) > 1:
        raise InputError(f"the quorum is {quoted(value)}; give a weight, or a share such as 4%.")
    return quorum, bool(share)


def _percent(share: mpq) -> str:
    return f"{short_text(100 * share)}%"
