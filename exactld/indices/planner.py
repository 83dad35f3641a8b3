"""Choosing among the engines by their forecasts. A forecast never touches an answer."""

from collections.abc import Callable, Collection
from dataclasses import replace
from functools import partial
from math import inf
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
    from exactld.indices.bounds.intervals import Enclosure

# Past this many agents an exact index has over 7,000 digits.
READABLE = 25_000
_TURN, _TURN_PER_AGENT = 1.0, 5e-5  # seconds
_AT_ONCE = 0.1  # seconds of counting that approximating could not improve on


class Counted(NamedTuple):
    algorithm: str
    numerators: list[list[mpz]]  # for each quota


class Bounded(NamedTuple):
    algorithm: str
    found: "Enclosure"


class _Option(NamedTuple):
    cost: Cost
    name: str
    enclose: Callable[["Goal"], "Enclosure | None"]
    is_unsure: bool = False
    seconds: float = inf  # that it is given


def quickest_exact(
    problem: Problem, limit: Cost, besides: Collection[Engine[Counts]] = ()
) -> tuple[Cost, Engine[Counts]] | None:
    """The exact engine that is likely to be done first, with its forecast."""
    best, to_beat = None, inf
    for engine in engines.EXACT if problem.can_be_counted else ():
        own_limit = limit.at_most(engine.forecast_to_beat(problem, to_beat))
        if (
            engine.least < own_limit.seconds
            and engine.applies_to(problem)
            and engine not in besides
        ):
            cost = engine.code.forecast(problem, own_limit)
            if cost.within(own_limit):
                best, to_beat = (cost, engine), engine.likely_seconds(problem, cost)
    return best


def counting_cost(problem: Problem, limit: Cost) -> Cost | None:
    """What `count` would take, or None if that passes the limit."""
    if not problem.members:
        return Cost(0, 0)
    chosen = quickest_exact(problem, limit)
    return chosen[0] if chosen else None


def count(problem: Problem, limit: Cost) -> Counted | None:
    """Run the quickest exact engine within the limit and, if that gives up, the next."""
    if not problem.members:
        return Counted("inspection", [[] for _ in problem.members.quotas])
    gave_up: list[Engine[Counts]] = []
    while chosen := quickest_exact(problem, limit, gave_up):
        cost, engine = chosen
        announce_if_long("Counting exactly", cost)
        if (numerators := engine.code.count(problem)) is not None:
            return Counted(engine.name, numerators)
        gave_up.append(engine)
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
    best = None
    for option in _in_turns(_options(problem, goal, may_count), len(problem.members)):
        seconds = min(goal.seconds, option.seconds)
        if best and not goal.is_worth(option.cost.seconds, reached := goal.reached(best.found)):
            continue
        try:
            found = option.enclose(replace(goal, seconds=seconds, known=best and best.found))
        except OutOfTimeError:
            if best:
                break
            raise
        if found is not None:
            both = best.found & found if best else found
            if not best or goal.reached(both) != reached:
                best = Bounded(option.name, both)
    return best


def _in_turns(options: list[_Option], agents: int) -> list[_Option]:
    """An engine with an unsure forecast gets a short turn, and a long one only after the next."""
    turn = _TURN + _TURN_PER_AGENT * agents
    if len(options) > 1 and options[0].is_unsure and options[1].cost.seconds <= 5 * turn:
        unsure, following, *others = options
        again = unsure._replace(cost=Cost(max(unsure.cost.seconds, 5 * _TURN), 0))
        return [unsure._replace(seconds=turn), following._replace(seconds=2 * turn), again, *others]
    return options


def _options(problem: Problem, goal: "Goal", may_count: bool) -> list[_Option]:
    """The cheapest first. An exact count gives bounds too."""
    options = []
    for engine in engines.BOUNDS:
        if engine.applies_to(problem):
            cost = engine.code.forecast(problem, goal)
            if cost.memory <= LIMIT.memory:
                run = partial(engine.code.enclose, problem)
                options.append(_Option(cost, engine.name, run, engine.is_unsure))
    if may_count and len(problem.members) <= READABLE:
        quickest = min((option.cost.seconds for option in options), default=LIMIT.seconds)
        if chosen := quickest_exact(problem, LIMIT.at_most(max(quickest, 3 * _AT_ONCE))):
            cost, counter = chosen
            ranked = cost.at_most(0) if cost.seconds <= _AT_ONCE else cost
            options.append(_Option(ranked, counter.name, partial(_around_count, problem, counter)))
    return sorted(options, key=lambda option: option.cost)


def _around_count(problem: Problem, engine: Engine[Counts], goal: "Goal") -> "Enclosure | None":
    from exactld.indices.bounds.intervals import Enclosure, Intervals

    if (numerators := engine.code.count(problem)) is None:
        return None
    return Enclosure(Intervals.around(exact_indices(problem, numerators[0])))
