"""Choosing among the engines by their forecasts. A forecast never touches an answer."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from gmpy2 import mpq, mpz

from exactld.indices import engines
from exactld.indices.cost import LIMIT, Cost, announce_if_long
from exactld.indices.engines import Counts, Engine
from exactld.indices.exact.counts import each_distinct
from exactld.indices.problem import Problem
from exactld.indices.reduced import Reduced
from exactld.model.deadline import OutOfTimeError
from exactld.model.errors import LimitError

if TYPE_CHECKING:
    from exactld.indices.bounds.goal import Goal
    from exactld.indices.bounds.intervals import Intervals

# Past this many agents an exact index has over 7,000 digits.
READABLE = 25_000
_AT_ONCE = 0.1  # seconds of counting that approximating could not improve on


class Counted(NamedTuple):
    algorithm: str
    numerators: list[list[mpz]]  # for each quota


class Bounded(NamedTuple):
    algorithm: str
    powers: "Intervals"


class _Option(NamedTuple):
    cost: Cost
    name: str
    enclose: Callable[[], "Intervals | None"]


def exact_engines(problem: Problem, limit: Cost) -> list[tuple[Cost, Engine[Counts]]]:
    """Exact engines within the limit, the cheapest first. Some that cannot win are left out."""
    found = []
    for engine in engines.EXACT if problem.can_be_counted else ():
        if engine.least < limit.seconds and engine.applies_to(problem):
            cost = engine.code.forecast(problem, limit)
            if cost.within(limit):
                found.append((cost, engine))
                limit = limit.at_most(cost.seconds)
    return sorted(found, key=lambda each: each[0])


def counting_cost(problem: Problem, limit: Cost) -> Cost | None:
    """What `count` would take, or None if that passes the limit."""
    if not problem.members:
        return Cost(0, 0)
    return next((cost for cost, _ in exact_engines(problem, limit)), None)


def count(problem: Problem, limit: Cost) -> Counted | None:
    """Run the cheapest exact engine, if one is within the limit."""
    if not problem.members:
        return Counted("inspection", [[] for _ in problem.members.quotas])
    for cost, engine in exact_engines(problem, limit):
        announce_if_long("Counting exactly", cost)
        if (numerators := engine.code.count(problem)) is not None:
            return Counted(engine.name, numerators)
    return None


def exact_indices(problem: Problem, numerators: list[mpz]) -> list[mpq]:
    denominator = problem.tally.denominator(len(numerators))
    return each_distinct(numerators, lambda numerator: mpq(numerator, denominator))


def exact_banzhaf(members: Reduced) -> list[mpq]:
    """The members' exact DB, for callers that have no use for bounds."""
    problem = Problem(members)
    if (counted := count(problem, LIMIT)) is None:
        raise LimitError(
            f"exact indices for {len(members):,} agents with these weights would take over "
            f"{LIMIT.seconds:.0f} s or 2 GB. Use fewer agents, or round the weights."
        )
    return exact_indices(problem, counted.numerators[0])


def enclose(problem: Problem, goal: "Goal", *, may_count: bool = True) -> Bounded | None:
    """Run the cheapest engine, and then others while the goal is missed and worth their time.

    All that they prove is kept. None if no engine can take the problem.
    """
    found = None
    for cost, name, run in _options(problem, goal, may_count):
        if found and goal.is_met(reached := goal.reached(found.powers)):
            break
        if found and cost.seconds > goal.patience(reached):
            break
        try:
            powers = run()
        except OutOfTimeError:
            if found:
                break
            raise
        if powers is not None:
            found = Bounded(name, found.powers & powers if found else powers)
    return found


def _options(problem: Problem, goal: "Goal", may_count: bool) -> list[_Option]:
    """The cheapest first. An exact count gives bounds too."""
    options = []
    for engine in engines.BOUNDS:
        if engine.applies_to(problem):
            cost = engine.code.forecast(problem, goal)
            if cost.memory <= LIMIT.memory:
                options.append(
                    _Option(cost, engine.name, partial(engine.code.enclose, problem, goal))
                )
    if may_count and len(problem.members) <= READABLE:
        quickest = min((option.cost.seconds for option in options), default=LIMIT.seconds)
        for cost, counter in exact_engines(problem, LIMIT.at_most(max(quickest, 3 * _AT_ONCE)))[:1]:
            ranked = cost.at_most(0) if cost.seconds <= _AT_ONCE else cost
            options.append(_Option(ranked, counter.name, partial(_around_count, problem, counter)))
    return sorted(options, key=lambda option: option.cost)


def _around_count(problem: Problem, engine: Engine[Counts]) -> "Intervals | None":
    from exactld.indices.bounds.intervals import Intervals

    numerators = engine.code.count(problem)
    return None if numerators is None else Intervals.around(exact_indices(problem, numerators[0]))
