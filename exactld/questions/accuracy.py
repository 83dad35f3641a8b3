"""The chance that the vote comes out right, with the delegations and without."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, ClassVar, Literal, NamedTuple

from gmpy2 import mpq

from exactld.indices.answers import METHODS, Method
from exactld.indices.cost import LIMIT, Cost, announce_if_long
from exactld.model import progress
from exactld.model.deadline import Deadline
from exactld.model.election import Election, require_election, with_profile
from exactld.model.errors import InputError, LimitError, quoted, require_choice
from exactld.model.forest import Forest
from exactld.model.game import Game
from exactld.model.names import Name, by_name
from exactld.model.notice import Notice
from exactld.model.notices import bounds_instead, election_notices
from exactld.model.numbers import Number, exact, part_text, short_text
from exactld.model.result import Result
from exactld.model.rules import SUPPORT

if TYPE_CHECKING:
    from exactld.questions.tally import Tally

Effect = Literal["helps", "harms", "none", "unproved"]
OUTCOMES = ("right", "wrong", "neither")

_QUICK = Cost(4.5, LIMIT.memory)  # bounds mostly take under a second, so "auto" waits no longer
_INSTANT = Cost(0.5, LIMIT.memory)
_EFFECTS = {
    "helps": "Delegation makes a right outcome more likely.",
    "harms": "Delegation makes a right outcome less likely.",
    "none": "Delegation leaves the chance of a right outcome as it is.",
    "unproved": "The bounds do not show whether delegation helps.",
}


class Chances(NamedTuple):
    """How one vote ends. In a bounded result the first three are the middles of their bounds.

    `right`: the right side reaches the quota. `wrong`: only the wrong side does.
    """

    right: mpq
    wrong: mpq
    neither: mpq
    right_lower: mpq
    wrong_lower: mpq
    neither_lower: mpq
    right_upper: mpq
    wrong_upper: mpq
    neither_upper: mpq


@dataclass(frozen=True, repr=False)
class Accuracy(Result):
    """The vote of the gurus, `delegated`, and the vote in which nobody delegates, `direct`."""

    election: Election
    method: Literal["exact", "bounds"]
    delegated: Chances
    direct: Chances
    notices: tuple[Notice, ...]
    _same_vote: bool
    _MIDDLES: ClassVar = {outcome: f"{outcome}_" for outcome in OUTCOMES}

    @property
    def effect(self) -> Effect:
        """What delegation is proved to do to the chance of a right outcome."""
        if self.delegated.right_lower > self.direct.right_upper:
            return "helps"
        if self.delegated.right_upper < self.direct.right_lower:
            return "harms"
        ends = {self.delegated.right_lower, self.delegated.right_upper}
        ends |= {self.direct.right_lower, self.direct.right_upper}
        return "none" if len(ends) == 1 or self._same_vote else "unproved"

    def summary(self) -> str:
        election = self.election
        return (
            f"The group's accuracy, {'exact' if self.method == 'exact' else 'proven bounds'}: "
            f"{len(election.names):,} agents, "
            f"quota {part_text(election.quota, election.total_weight)}. {_EFFECTS[self.effect]}"
        )

    def rows(self) -> list[dict[str, Any]]:
        fields = OUTCOMES if self.method == "exact" else Chances._fields[len(OUTCOMES) :]
        return [
            {"vote": vote} | {field: getattr(chances, field) for field in fields}
            for vote, chances in (("delegated", self.delegated), ("direct", self.direct))
        ]


def accuracy(
    election: Election,
    profile: Mapping[Name, Name | None] | None = None,
    *,
    accuracies: Mapping[Name, Number] | None = None,
    method: Method = "auto",
    timeout: float | None = None,
) -> Accuracy:
    """Each guru is right with its accuracy, independently, and casts the weight that it holds.

    Args:
        election: An Election or a Game.
        profile: Each agent's delegate, in place of the election's own. Agents not listed vote.
        accuracies: By name. They are needed only if the election is no game and its file gave none.
        method: As for `power`.
        timeout: Seconds allowed.

    Raises:
        InputError: An argument is not valid, or an accuracy is missing.
        LimitError: Exact chances were asked for, and would take too long.
        TimeoutError: Time ran out.

    >>> game = Game.from_accuracies({0: "4/5"} | dict.fromkeys(range(1, 9), "2/3"))
    >>> result = accuracy(game, dict.fromkeys(range(1, 9), 0))
    >>> print(result.delegated.right, result.direct.right, result.effect)
    4/5 640/729 harms
    """
    require_election(election)
    require_choice("the method", method, METHODS)
    election.rule.require_only([SUPPORT], "accuracy")
    deadline = Deadline(timeout)
    if profile is not None:
        election = with_profile(election, profile)
    chances = _accuracies(election, accuracies)
    weights, quota = election.integer_form
    alone = Forest([None if to is None else agent for agent, to in enumerate(election.choices)])
    delegated, direct = (_Vote.of(f, weights, chances, quota) for f in (election.forest, alone))
    votes = [direct] if delegated.voters == direct.voters else [delegated, direct]

    notices = list(election_notices(election))
    if election.support:
        notices.append(
            Notice("unused-support", "Support plays no part in accuracy: every guru votes.")
        )
    costs = [vote.tally.cost() for vote in votes]
    cost = Cost(sum(cost.seconds for cost in costs), max(cost.memory for cost in costs))
    if method == "exact" and not cost.within(LIMIT):
        raise LimitError(
            f"exact chances would pass the limit of {LIMIT.seconds:.0f} s or 2 GB. --method bounds "
            "will work; so may weights or accuracies rounded to fewer digits."
        )
    quick = _QUICK.at_most(deadline.remaining() / 2)
    is_exact = method == "exact" or (method == "auto" and cost.within(quick))
    if is_exact:
        announce_if_long("Counting exactly", cost)
    elif method == "auto":
        notices.append(bounds_instead())
    with progress.until(deadline):
        found = [vote.exact() if is_exact else vote.bounded() for vote in votes]
    used: Literal["exact", "bounds"] = "exact" if is_exact else "bounds"
    return Accuracy(election, used, found[0], found[-1], tuple(notices), len(votes) == 1)


def _accuracies(election: Election, given: Mapping[Name, Number] | None) -> Sequence[mpq]:
    """Unlike a game, this takes an accuracy of 0, and needs none of an abstainer."""
    if given is None and isinstance(election, Game):
        return election.accuracies
    stated = election.stated.accuracies if given is None else by_name(given)
    if not stated:
        raise InputError(
            "there are no accuracies; give each agent the field accuracy, from 0 to 1, or name "
            "their column with --column accuracy=HEADER."
        )
    chances = [mpq(0)] * len(election.names)
    for name in stated if given else ():
        election.position(name)
    for agent, name in enumerate(election.names):
        if election.choices[agent] is not None:
            try:
                chances[agent] = _read_chance(stated.get(name))
            except InputError as error:
                raise type(error)(f"agent {quoted(name)}: {error}") from None
    return chances


def _read_chance(value: object) -> mpq:
    if isinstance(value, InputError):  # a reader met it, and left it for whoever needs the value
        raise value
    if value is None:
        raise InputError("the accuracy is missing; give one from 0 to 1.")
    if not 0 <= (chance := exact(value, "the accuracy")) <= 1:
        raise InputError(f"the accuracy is {short_text(chance)}; it must be from 0 to 1.")
    return chance


class _Vote(NamedTuple):
    """Weight below the first cut voting right is a wrong outcome; from the second, a right one."""

    voters: list[tuple[int, mpq]]
    tally: "Tally"
    cuts: tuple[int, int]

    @staticmethod
    def of(forest: Forest, weights: Sequence[int], chances: Sequence[mpq], quota: int) -> "_Vote":
        from exactld.questions.tally import Tally

        held = forest.held(weights)
        voters = [(held[v], chances[v]) for v, guru in enumerate(forest.gurus) if guru == v]
        cast = sum(weight for weight, _ in voters)
        return _Vote(voters, Tally(voters), (min(cast - quota + 1, quota), quota))

    def exact(self) -> Chances:
        wrong, neither, right = self.tally.chances(self.cuts)
        return Chances(*[right, wrong, neither] * 3)

    def bounded(self) -> Chances:
        if self.tally.cost().within(_INSTANT):
            return self.exact()
        first, second = self.cuts
        right = self._reaching(second)
        if self.tally.in_units(first) == self.tally.in_units(second):
            not_wrong, neither = right, (mpq(0), mpq(0))
        else:
            not_wrong = self._reaching(first)
            neither = max(not_wrong[0] - right[1], mpq(0)), not_wrong[1] - right[0]
        bounds = right, (1 - not_wrong[1], 1 - not_wrong[0]), neither
        lowers, uppers = zip(*bounds, strict=True)
        return Chances._make([*(sum(ends) / 2 for ends in bounds), *lowers, *uppers])

    def _reaching(self, cut: int) -> tuple[mpq, mpq]:
        """Bounds on the chance that so much weight votes right."""
        from exactld.indices.bounds.winning import winning_chance

        weights, chances = [weight for weight, _ in self.voters], [p for _, p in self.voters]
        return winning_chance(weights, chances, cut)
