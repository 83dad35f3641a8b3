"""What a file says about its agents, gathered before it becomes an election or a game."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field, fields
from functools import cached_property
from itertools import compress, count, repeat
from operator import attrgetter
from typing import Any, Literal

from gmpy2 import mpq

from exactld.model.amounts import read_quota, read_weight, taken_as_weight
from exactld.model.ballots import BallotOptions, Ballots
from exactld.model.election import ONE, Election, require_agents
from exactld.model.errors import InputError, located, quoted
from exactld.model.game import Game, game_on, read_accuracy
from exactld.model.names import find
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
    abstains: bool | None = None
    accuracy: Any = None
    neighbors: Any = None
    support: mpq | None = None
    turnout: mpq | None = None
    ballot: Any = None


_TRAITS = tuple(field.name for field in fields(Entry))[4:]  # the fields that most files lack


@dataclass
class Entries:
    """Entries as columns, since a million objects would cost more than the rest of reading."""

    numbers: list[int]
    names: list[str]
    weights: list[mpq]
    delegates: list[str | None]
    traits: dict[str, list[Any]] = field(default_factory=dict)
    are_distinct: bool = False  # known to be

    @staticmethod
    def of(entries: Collection[Entry]) -> "Entries":
        def column(name: str) -> list[Any]:
            return list(map(attrgetter(name), entries))

        traits = {name: column(name) for name in _TRAITS}
        given = {name: cells for name, cells in traits.items() if cells.count(None) < len(cells)}
        return Entries(
            column("number"), column("name"), column("weight"), column("delegate"), given
        )

    def __len__(self) -> int:
        return len(self.names)

    def __iter__(self) -> Iterator[Entry]:
        traits = (self.traits.get(name, repeat(None)) for name in _TRAITS)
        return map(Entry, self.numbers, self.names, self.weights, self.delegates, *traits)

    @cached_property
    def named_delegates(self) -> set[str]:
        return set(filter(None, self.delegates))

    def by_name(self) -> dict[str, Entry]:
        return dict(zip(self.names, self, strict=True))

    def given(self, trait: str) -> dict[str, Any]:
        """The trait of each agent that has it."""
        pairs = zip(self.names, self.traits.get(trait, ()), strict=False)
        return {name: value for name, value in pairs if value is not None}

    def add_voters(self, numbers: Mapping[str, int], weight: mpq) -> None:
        """Add agents that have no row, with the numbers of the rows that name them."""
        count = len(numbers)
        self.numbers = [*self.numbers, *numbers.values()]
        self.names = [*self.names, *numbers]
        self.weights = self.weights + [weight] * count
        self.delegates = self.delegates + [None] * count
        self.traits = {name: cells + [None] * count for name, cells in self.traits.items()}


def add_entry(
    entries: dict[str, Entry], entry: Entry, repeats: Repeats, unit: str, advice: str = ""
) -> None:
    """`advice` comes first in the error about a repeated agent."""
    if earlier := entries.get(entry.name):
        if repeats == "error":
            mend = "Choose --repeats last, sum or split; or, if the file holds several elections, "
            mend += "pick one with --where."
            if advice:
                mend = f"{advice} If it is one vote, choose --repeats last, sum or split."
            raise InputError(
                f"{quoted(entry.name)} is in {unit} {earlier.number} and {unit} {entry.number}. "
                f"{mend}"
            )
        if repeats == "sum":
            entry.weight = read_weight(entry.weight + earlier.weight)
    entries[entry.name] = entry


@dataclass
class Roster:
    """One entry for each agent of a file. `unit` is what messages call an entry's number."""

    unit: str
    entries: Entries
    quota: Any = None
    alpha: Any = None
    support: Any = None  # for everybody, in place of the entries' own
    min_members: Any = None
    ballots: BallotOptions = field(default_factory=BallotOptions)  # if any, a vote with turnout
    idle: mpq = mpq(0)  # weight that token rules left out
    notices: list[Notice] = field(default_factory=list)
    read: Reading | None = None

    def election(self) -> Election:
        entries = self.entries
        require_agents(len(entries))
        choices, weights = self._choices(), tuple(entries.weights)
        election = Election(
            tuple(entries.names),
            weights,
            choices,
            read_quota(self.quota, weights),
            ballots=self._ballots(),
            notices=(*self.notices, *taken_as_weight("quota", self.quota, weights)),
            read=self.read,
            stated=Stated(
                self.quota,
                accuracies=entries.given("accuracy"),
                neighbors=entries.given("neighbors"),
                cast=self._cast(),
            ),
        )
        support = entries.given("support") or None if self.support is None else self.support
        return election.with_rules(support=support, min_members=self.min_members, **self.ballots)

    def _ballots(self) -> Ballots | None:
        """What the entries say about a vote with turnout."""
        own = self.entries.traits.get("turnout")
        if not own and not self.ballots:
            return None
        return Ballots(own_turnouts=tuple(own) if own else None, idle=self.idle)

    def _cast(self) -> dict[str, Any] | None:
        """The recorded ballots. One that cannot be read is an error that names its place."""
        if "ballot" not in self.entries.traits and not (
            self.read and "ballot" in self.read.columns
        ):
            return None
        cast = self.entries.given("ballot")
        for agent, ballot in enumerate(self.entries.traits.get("ballot", ())):
            if isinstance(ballot, InputError):
                return {self.entries.names[agent]: InputError(f"{self._place(agent)}: {ballot}")}
        return cast

    def _choices(self) -> tuple[int | None, ...]:
        names, delegates = self.entries.names, self.entries.delegates
        named = self.entries.named_delegates
        receiving = compress(count(), map(named.__contains__, names))
        positions: dict[str | None, int] = {names[agent]: agent for agent in receiving}
        for agent, delegate in enumerate(delegates) if len(positions) < len(named) else ():
            if delegate is not None and delegate not in positions:
                with located(self._place(agent)):
                    find(delegate, dict.fromkeys(names, 0))
        choices: list[int | None] = list(map(positions.get, delegates, count()))
        for agent in compress(count(), self.entries.traits.get("abstains", ())):
            if choices[agent] != agent:
                raise InputError(
                    f"{self._place(agent)}: it both abstains and delegates; keep only one."
                )
            choices[agent] = None
        return tuple(choices)

    def game(self, network: "Network | None") -> Game:
        election = self.election()
        election.rule.require_only((), "a game")
        accuracies = {}
        for agent, entry in enumerate(self.entries):
            with located(self._place(agent)):
                if isinstance(entry.accuracy, InputError):
                    raise entry.accuracy
                accuracies[entry.name] = read_accuracy(entry.accuracy)
        if network is None:
            network = election.stated.neighbors
        return game_on(election, accuracies, network, 1 if self.alpha is None else self.alpha)

    def _place(self, agent: int) -> str:
        return f"{self.unit} {self.entries.numbers[agent]} ({quoted(self.entries.names[agent])})"


def read_flag(value: object) -> bool:
    """Whether an agent abstains, as people and spreadsheets write it."""
    text = "" if value is None else str(value).strip().casefold()
    if text not in _TRUE and text not in _FALSE:
        raise InputError(f"abstains is {quoted(value)}; write true or false.")
    return text in _TRUE
