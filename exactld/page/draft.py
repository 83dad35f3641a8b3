"""An election as the page holds it: a source, and the edits made to it since."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeVar

from gmpy2 import mpq

import exactld
from exactld.formats.quotas import typed_quota
from exactld.indices.result import Power
from exactld.model.election import ON_THE_QUOTA, Election, read_quota, read_weight, taken_as_weight
from exactld.model.errors import InputError, located, quoted, require_count
from exactld.model.game import Game, read_accuracy, read_alpha
from exactld.model.notice import Notice
from exactld.model.numbers import plain_text
from exactld.model.rules import FAIR, read_support
from exactld.page.sources import Source

_Value = TypeVar("_Value")

_latest: dict[str, tuple[object, Any]] = {}


def _remembered(kind: str, key: object, make: Callable[[], _Value]) -> _Value:
    """Most requests are about the same file, and the same edits, as the one before."""
    if kind not in _latest or _latest[kind][0] != key:
        _latest[kind] = key, make()
    value: _Value = _latest[kind][1]
    return value


@dataclass(frozen=True)
class Draft:
    """`edits` may hold `index`, `quota`, `members`, `support` and `alpha`, and by position
    `choices`, `weights`, `supports` and `accuracies`. Numbers are text, as they were typed.
    """

    source: Source
    edits: Mapping[str, Any]

    def original(self) -> Election:
        path, options = self.source.path, self.source.options
        loaded: Election = _remembered("file", self.source, lambda: exactld.load(path, **options))
        return loaded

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
        return self.edits.get("index", "delegative-banzhaf")

    def rule(self) -> dict[str, str]:
        """The quota, the count of members and the common support, as one would type them."""
        election, original = self.election(), self.original()
        members = self.edits.get("members", original.stated.min_members or original.min_members)
        chances = set(election.support or ())
        return {
            "quota": self._stated_quota() or "",
            "members": str(members) if election.min_members else "",
            "support": plain_text(*chances) if len(chances) == 1 else "",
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
        election = self.original()
        last = len(election.names) - 1

        def read_choice(choice: Any) -> int | None:
            if choice is not None:
                require_count("the delegate", choice, 0, last)
            return None if choice is None else int(choice)

        weights = self._changed("weights", election.weights, read_weight)
        quota, notices = self._stated_quota(), list[Notice]()
        told = [
            type(n)(n.code, self.source.reworded(n.marked), **n.facts) for n in election.notices
        ]
        if quota and "quota" in self.edits:
            quota, notices = typed_quota(quota, weights)
            notices += taken_as_weight("quota", quota, weights)
            told = [notice for notice in told if notice.code not in ON_THE_QUOTA]
        changes: dict[str, Any] = {
            "weights": weights,
            "choices": self._changed("choices", election.choices, read_choice),
            "quota": read_quota(quota, weights),
            "support": self._support(),
            "min_members": self.edits.get("members", election.min_members) or None,
            "notices": (*told, *notices),
        }
        if isinstance(election, Game):
            changes["accuracies"] = self._changed("accuracies", election.accuracies, read_accuracy)
            changes["alpha"] = read_alpha(self.edits.get("alpha", election.alpha))
        return replace(election, **changes)

    def _support(self) -> tuple[mpq, ...] | None:
        original = self.original()
        chances = original.support or (FAIR,) * len(original.names)
        if "support" in self.edits:
            chances = (read_support(self.edits["support"] or FAIR),) * len(chances)
        elif not self.edits.get("supports"):
            return original.support
        return self._changed("supports", chances, read_support)

    def _changed(
        self, field: str, values: Sequence[_Value], read: Callable[[Any], _Value]
    ) -> tuple[_Value, ...]:
        changed, names = list(values), self.original().names
        for key, value in self.edits.get(field, {}).items():
            require_count("the agent", int(key) if key.isdecimal() else key, 0, len(names) - 1)
            with located(f"agent {quoted(names[int(key)])}"):
                changed[int(key)] = read(value)
        return tuple(changed)
