"""The table of engines. What an engine does not list here, it is never given.

An engine is a module with a `forecast` of its cost, and a run. The run of an exact engine is
`count`, and that of the others is `enclose`. Either may give up, and return None.
"""

from collections.abc import Set
from dataclasses import dataclass
from importlib import import_module
from typing import TYPE_CHECKING, Generic, Protocol, TypeVar, cast

from gmpy2 import mpz

from exactld.indices.cost import Cost
from exactld.indices.index import COINS, ORDERINGS
from exactld.indices.problem import (
    CYCLES,
    DELEGATION,
    QUORUM,
    SEVERAL_HEADS,
    SEVERAL_QUOTAS,
    SURE_SUPPORT,
    UNEQUAL_SUPPORT,
    Problem,
)
from exactld.model.rules import BALLOTS, MIN_MEMBERS, SUPPORT

if TYPE_CHECKING:
    from exactld.indices.answers import Request
    from exactld.indices.ballots.poll import Found, Poll
    from exactld.indices.bounds.goal import Goal
    from exactld.indices.bounds.intervals import Enclosure


class Counts(Protocol):
    def forecast(self, problem: Problem, limit: Cost) -> Cost:
        """Any cost past `limit` will do, once that is known to be passed."""

    def count(self, problem: Problem) -> list[list[mpz]] | None:
        """For each quota, each member's index times the tally's denominator."""


class Encloses(Protocol):
    def forecast(self, problem: Problem, goal: "Goal") -> Cost:
        """What it would take to meet the goal."""

    def enclose(self, problem: Problem, goal: "Goal") -> "Enclosure | None":
        """Bounds on each member's index."""


class SolvesBallots(Protocol):
    def forecast(self, poll: "Poll", request: "Request") -> Cost: ...

    def solve(self, poll: "Poll", request: "Request") -> "Found | None":
        """Every agent's index in a vote with turnout, and the chance of passing."""


_Code = TypeVar("_Code")


@dataclass(frozen=True, eq=False)
class Engine(Generic[_Code]):
    name: str  # as the JSON key `algorithm` has it
    module: str
    supports: Set[str]
    least: float = 0  # seconds. If another engine is quicker still, this one is not even loaded.
    pace: float = 1  # the part of its forecast that it usually takes. Limits go by the whole.
    plain_pace: float | None = None  # the same for the Banzhaf index of a plain weighted vote
    is_unsure: bool = False  # it may take far longer than forecast
    needs: Set[str] = frozenset()

    def applies_to(self, problem: Problem) -> bool:
        return self.needs <= problem.features <= self.supports

    def likely_seconds(self, problem: Problem, forecast: Cost) -> float:
        return self.least + self._pace_on(problem) * (forecast.seconds - self.least)

    def forecast_to_beat(self, problem: Problem, seconds: float) -> float:
        return self.least + (seconds - self.least) / self._pace_on(problem)

    def _pace_on(self, problem: Problem) -> float:
        is_plain = problem.features <= {COINS, SEVERAL_QUOTAS}
        return self.plain_pace if is_plain and self.plain_pace else self.pace

    @property
    def code(self) -> _Code:
        return cast(_Code, import_module(f"exactld.indices.{self.module}"))


_ANY_SUPPORT = {SUPPORT, UNEQUAL_SUPPORT, SURE_SUPPORT}
_DOUBLE_MAJORITY = {MIN_MEMBERS, SEVERAL_HEADS}

EXACT: tuple[Engine[Counts], ...] = (
    Engine("shift-add", "exact.shift_add", {COINS, DELEGATION, SEVERAL_QUOTAS}, pace=0.7),
    Engine("recurrence", "exact.recurrence", {COINS, SEVERAL_QUOTAS}, least=0.001, pace=0.6),
    Engine("shift-add", "exact.shift_add_on_words", {COINS, SEVERAL_QUOTAS}, least=0.06, pace=0.6),
    Engine(
        "meet in the middle",
        "exact.meet_in_the_middle",
        {COINS, ORDERINGS, DELEGATION, SEVERAL_QUOTAS, *_ANY_SUPPORT, *_DOUBLE_MAJORITY},
        least=0.06,
        pace=0.5,
    ),
    Engine(
        "product tree",
        "exact.tree",
        {COINS, ORDERINGS, DELEGATION, SEVERAL_QUOTAS, *_ANY_SUPPORT},
        least=0.05,
        pace=0.25,
        plain_pace=0.7,
    ),
    Engine(
        "undecided sums",
        "exact.undecided_sums",
        {COINS, ORDERINGS, DELEGATION, *_ANY_SUPPORT},
        least=0.06,
    ),
    Engine(
        "size table",
        "exact.size_table",
        {COINS, ORDERINGS, SUPPORT, SURE_SUPPORT, MIN_MEMBERS},
        least=0.1,
        pace=0.35,
    ),
    Engine(
        "forward-backward",
        "exact.residues",
        {COINS, ORDERINGS, DELEGATION, *_ANY_SUPPORT, *_DOUBLE_MAJORITY},
        least=0.1,
        pace=0.35,
    ),
)

BOUNDS: tuple[Engine[Encloses], ...] = (
    Engine(
        "Fourier inversion",
        "bounds.inversion.narrowing",
        {COINS, DELEGATION, *_ANY_SUPPORT},
        is_unsure=True,
    ),
    Engine(
        "head and tail",
        "bounds.head_and_tail.refining",
        {COINS, DELEGATION, SUPPORT, UNEQUAL_SUPPORT},
    ),
    Engine("product tree on floats", "bounds.float_tree", {COINS, DELEGATION}),
    Engine("quadrature", "bounds.shapley", {ORDERINGS, DELEGATION}),
    Engine(
        "one condition alone",
        "bounds.one_condition",
        {COINS, DELEGATION, *_ANY_SUPPORT, *_DOUBLE_MAJORITY},
        needs={MIN_MEMBERS},
    ),
    Engine(
        "forward-backward on a grid",
        "bounds.double_majority",
        {COINS, DELEGATION, *_ANY_SUPPORT, *_DOUBLE_MAJORITY},
        needs={MIN_MEMBERS},
    ),
)

# A vote with turnout lists BALLOTS, which no engine above does.
OF_BALLOTS: tuple[Engine[SolvesBallots], ...] = (
    Engine("tables of tallies", "ballots.counting", {BALLOTS, QUORUM, DELEGATION, CYCLES}),
    Engine("ballots as coalitions", "ballots.as_coalitions", {BALLOTS, QUORUM}),
)
SAMPLERS_OF_BALLOTS: tuple[Engine[SolvesBallots], ...] = (
    Engine("sampled ballots", "ballots.sampling", {BALLOTS, QUORUM, DELEGATION, CYCLES}),
)
