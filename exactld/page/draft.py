"""An election as the page holds it: a source, and the edits made to it since."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeVar

import exactld
from exactld.equilibria.verify import Verification
from exactld.formats.quotas import slash_as_share, typed_quota
from exactld.indices.result import Power
from exactld.model.amounts import ON_THE_QUOTA, read_quota, read_weight, taken_as_weight
from exactld.model.ballots import Ballots
from exactld.model.election import Election
from exactld.model.errors import InputError, located, quoted, require_count
from exactld.model.game import Game, read_accuracy, read_alpha
from exactld.model.notice import Notice
from exactld.model.numbers import plain_text
from exactld.model.rules import FAIR, read_support
from exactld.page.building import OF_THE_NETWORK, rebuilt
from exactld.page.sources import NEW, Source

_Value = TypeVar("_Value")

_OF_BALLOTS = ("turnout", "approval", "quorum", "quorum_counts", "override")
_latest: dict[str, tuple[object, Any]] = {}


def _remembered(kind: str, key: object, make: Callable[[], _Value]) -> _Value:
    """Most requests are about the same file, and the same edits, as the one before."""
    if kind not in _latest or _latest[kind][0] != key:
        _latest[kind] = key, make()
    value: _Value = _latest[kind][1]
    return value


@dataclass(frozen=True)
class Draft:
    """`edits` may hold `index`, `quota`, `members`, `ballots`, `support` and `alpha`, and by
    position `choices`, `weights`, `supports` and `accuracies`. Numbers are text, as typed.

    Adding or removing an agent would shift those positions. So `stages` lists each such `change`,
    with the `edits` by position that came before it.
    """

    source: Source
    edits: Mapping[str, Any]

    def original(self) -> Election:
        path, options = self.source.path, self.source.options
        loaded: Election = _remembered("file", self.source, lambda: exactld.load(path, **options))
        return loaded

    def _built(self) -> Election:
        """The original after all stages."""
        stages = self.edits.get("stages") or []
        if not stages:
            return self.original()
        # Usually they are those of the last request, or one more.
        key, latest = _latest.get("stages", (None, None))
        done = next(
            (k for k in (len(stages), len(stages) - 1) if key == (self.source, stages[:k])), 0
        )
        election: Election = latest if done else self.original()
        for stage in stages[done:]:
            election = rebuilt(_by_position(election, stage["edits"]), stage["change"])
        _latest["stages"] = (self.source, stages), election
        return election

    @property
    def has_network(self) -> bool:
        """Whether it is played as a game, be it without edges so far."""
        if not isinstance(game := self.election(), Game):
            return False
        kinds = (stage["change"]["kind"] for stage in self.edits.get("stages") or ())
        is_built = self.source.name == NEW or any(kind in OF_THE_NETWORK for kind in kinds)
        return is_built or any(game.neighbors)

    def verdict(self, timeout: float | None = None) -> Verification:
        return _remembered("verdict", self, lambda: exactld.verify(self.game(), timeout=timeout))

    def election(self) -> Election:
        return _remembered("election", self, self._edited)

    def game(self) -> Game:
        if not isinstance(game := self.election(), Game):
            raise InputError("this is no game: every agent needs an accuracy.")
        return game

    def power(self) -> Power:
        return _remembered("power", self, lambda: exactld.power(self.election(), index=self.index))

    @property
    def index(self) -> Any:
        return None if self.election().ballots else self.edits.get("index")

    def rule(self) -> dict[str, Any]:
        """The quota, the count of members and the common support, as one would type them."""
        election, original = self.election(), self.original()
        members = self.edits.get("members", original.stated.min_members or original.min_members)
        chances = set(election.support or ())
        return {
            "quota": self._stated_quota() or "",
            "members": str(members) if election.min_members else "",
            "support": plain_text(*chances) if len(chances) == 1 else "",
            "ballots": election.ballots and _typed(election.ballots),
        }

    def _stated_quota(self) -> str | None:
        """A weight, a share, or None for a majority. The last two follow the total weight."""
        if "quota" in self.edits:
            return str(self.edits["quota"]).strip() or None
        original = self.original()
        stated = original.stated.quota
        if read_quota(stated, original.weights) != original.quota:
            return plain_text(original.quota)
        return None if stated is None else str(stated)

    def _edited(self) -> Election:
        election = _by_position(self._built(), self.edits)
        told = [
            type(n)(n.code, self.source.reworded(n.marked), **n.facts) for n in election.notices
        ]
        if "ballots" in self.edits and self.edits["ballots"] is None:
            election = replace(election, ballots=None)
        elif typed := self.edits.get("ballots"):
            election = _with_ballots(election, typed)
        if election.ballots:
            return replace(election, notices=tuple(told))
        quota, weights, notices = self._stated_quota(), election.weights, list[Notice]()
        if quota and "quota" in self.edits:
            quota, notices = typed_quota(quota, weights)
            notices += taken_as_weight("quota", quota, weights)
            told = [notice for notice in told if notice.code not in ON_THE_QUOTA]
        changes: dict[str, Any] = {
            "quota": read_quota(quota, weights),
            "min_members": self.edits.get("members", self.original().min_members) or None,
            "notices": (*told, *notices),
        }
        if isinstance(election, Game):
            changes["alpha"] = read_alpha(self.edits.get("alpha", election.alpha))
        return replace(election, **changes)


def _with_ballots(election: Election, typed: Mapping[str, Any]) -> Election:
    given = {name: value for name, value in typed.items() if value != "" and name in _OF_BALLOTS}
    given["quorum"] = slash_as_share(str(given.get("quorum", 0)))
    return replace(election, min_members=None).with_rules(**given)


def _typed(ballots: Ballots) -> dict[str, Any]:
    """The settings of a vote with turnout, as one would type them."""
    turnouts = (f"{plain_text(100 * chance)}%" for chance in dict.fromkeys(ballots.turnout or ()))
    return {
        **{name: value for name, value in ballots.document().items() if name in _OF_BALLOTS},
        "turnout": ",".join(turnouts),
        "approval": f"{plain_text(100 * ballots.approval)}%",
    }


def _by_position(election: Election, edits: Mapping[str, Any]) -> Election:
    """With the edits of single agents. The quota becomes a majority, which suits any weights."""
    names = election.names

    def changed(
        field: str, values: Sequence[_Value], read: Callable[[Any], _Value]
    ) -> tuple[_Value, ...]:
        new = list(values)
        for key, value in edits.get(field, {}).items():
            require_count("the agent", int(key) if key.isdecimal() else key, 0, len(names) - 1)
            with located(f"agent {quoted(names[int(key)])}"):
                new[int(key)] = read(value)
        return tuple(new)

    def read_choice(choice: Any) -> int | None:
        if choice is not None:
            require_count("the delegate", choice, 0, len(names) - 1)
        return None if choice is None else int(choice)

    weights = changed("weights", election.weights, read_weight)
    changes: dict[str, Any] = {
        "weights": weights,
        "choices": changed("choices", election.choices, read_choice),
        "quota": read_quota(None, weights),
    }
    if "support" in edits or edits.get("supports"):
        chances = election.support or (FAIR,) * len(names)
        if "support" in edits:
            chances = (read_support(edits["support"] or FAIR),) * len(names)
        changes["support"] = changed("supports", chances, read_support)
    if isinstance(election, Game):
        changes["accuracies"] = changed("accuracies", election.accuracies, read_accuracy)
    return replace(election, **changes)
