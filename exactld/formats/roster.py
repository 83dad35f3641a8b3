"""What a file says about its agents, gathered before it becomes an election or a game."""

from dataclasses import dataclass, field
from typing import Any, Literal

from gmpy2 import mpq

from exactld.model.election import (
    ONE,
    Election,
    find,
    read_quota,
    read_weight,
    require_agents,
    taken_as_weight,
)
from exactld.model.errors import InputError, located, quoted
from exactld.model.game import Game, game_on, read_accuracy
from exactld.model.network import Network
from exactld.model.notice import Notice
from exactld.model.reading import Reading
from exactld.model.stated import Stated

Repeats = Literal["error", "last", "sum", "split"]

_TRUE = {"true", "t", "yes", "y", "1", "1.0", "x", "wahr", "ja", "vrai", "oui"}
_FALSE = {"false", "f", "no", "n", "0", "0.0", "", "falsch", "nein", "faux", "non"}


@dataclass(slots=True)
class Entry:
    """One agent as a file gives it. The fields of a game stay raw until a game is asked for."""

    number: int  # of its row, or its place in a list
    name: str
    weight: mpq = ONE
    delegate: str | None = None
    abstains: bool = False
    accuracy: Any = None
    neighbors: Any = None
    support: mpq | None = None


@dataclass
class Roster:
    """The entries of one file, by name. `unit` is what messages call an entry's number."""

    unit: str
    repeats: Repeats
    entries: dict[str, Entry] = field(default_factory=dict)
    quota: Any = None
    alpha: Any = None
    support: Any = None  # for everybody, in place of the entries' own
    min_members: Any = None
    notices: list[Notice] = field(default_factory=list)
    read: Reading | None = None

    def add(self, entry: Entry, advice: str = "") -> None:
        if earlier := self.entries.get(entry.name):
            if self.repeats == "error":
                mend = "Choose --repeats last, sum or split; or, if the file holds several "
                mend += "elections, pick one with --where."
                if advice:
                    mend = f"{advice} If it is one vote, choose --repeats last, sum or split."
                raise InputError(
                    f"{quoted(entry.name)} is in {self.unit} {earlier.number} and {self.unit} "
                    f"{entry.number}. {mend}"
                )
            if self.repeats == "sum":
                entry.weight = read_weight(entry.weight + earlier.weight)
        self.entries[entry.name] = entry

    def delegates(self) -> set[str | None]:
        """Everybody's delegate, and None if somebody names none."""
        return {entry.delegate for entry in self.entries.values()}

    def election(self) -> Election:
        require_agents(len(self.entries))
        delegates = self.delegates()
        positions = {name: k for k, name in enumerate(self.entries) if name in delegates}
        choices: list[int | None] = []
        for position, entry in enumerate(self.entries.values()):
            choice = positions.get(entry.delegate) if entry.delegate else position
            if choice is None or (entry.abstains and choice != position):
                with located(self._place(entry)):
                    find(entry.delegate or "", dict.fromkeys(self.entries, 0))
                    raise InputError("it both abstains and delegates; keep only one.")
            choices.append(None if entry.abstains else choice)
        weights = tuple(entry.weight for entry in self.entries.values())
        quota = read_quota(self.quota, weights)
        entries = self.entries.values()
        stated = Stated(
            self.quota,
            accuracies={e.name: e.accuracy for e in entries if e.accuracy is not None},
            neighbors={e.name: e.neighbors for e in entries if e.neighbors is not None},
        )
        election = Election(
            tuple(self.entries),
            weights,
            tuple(choices),
            quota,
            notices=(*self.notices, *taken_as_weight("quota", self.quota, weights)),
            read=self.read,
            stated=stated,
        )
        support = self.support
        if support is None:
            support = {e.name: e.support for e in self.entries.values() if e.support is not None}
        return election.with_rules(
            support=None if support == {} else support, min_members=self.min_members
        )

    def game(self, network: "Network | None") -> Game:
        election = self.election()
        election.rule.require_only((), "a game")
        accuracies = {}
        for entry in self.entries.values():
            with located(self._place(entry)):
                if isinstance(entry.accuracy, InputError):
                    raise entry.accuracy
                accuracies[entry.name] = read_accuracy(entry.accuracy)
        if network is None:
            network = election.stated.neighbors
        return game_on(election, accuracies, network, 1 if self.alpha is None else self.alpha)

    def _place(self, entry: Entry) -> str:
        return f"{self.unit} {entry.number} ({quoted(entry.name)})"


def read_flag(value: object) -> bool:
    """Whether an agent abstains, as people and spreadsheets write it."""
    text = "" if value is None else str(value).strip().casefold()
    if text not in _TRUE and text not in _FALSE:
        raise InputError(f"abstains is {quoted(value)}; write true or false.")
    return text in _TRUE
