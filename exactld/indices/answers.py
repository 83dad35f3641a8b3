"""From an election to its result: cut it down, then count it if that is affordable, or bound it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from math import inf
from typing import Literal, get_args

from gmpy2 import mpq, mpz

from exactld.indices import planner
from exactld.indices.coarse_unit import coarsened
from exactld.indices.cost import LIMIT, Cost
from exactld.indices.dust import without_dust
from exactld.indices.index import COINS, INDICES, ORDERINGS, Index, IndexName
from exactld.indices.problem import Problem
from exactld.indices.reduced import Reduced, members_of
from exactld.indices.result import UNDECIDED, Power
from exactld.indices.values import ExactValues
from exactld.model import numbers, progress
from exactld.model.ballots import read_chance
from exactld.model.deadline import Deadline
from exactld.model.election import Election, require_election
from exactld.model.errors import InputError, LimitError, require_choice, require_count, require_seed
from exactld.model.notices import (
    bounds_instead,
    deciding_alone,
    election_notices,
    sampled_instead,
    time_ran_out,
)
from exactld.model.numbers import Number, short_text

Method = Literal["auto", "exact", "bounds"]
METHODS: tuple[str, ...] = get_args(Method)

_USUAL_TOLERANCE, _USUAL_SAMPLED_WIDTH = 0.001, 0.01
_SAMPLING = 3e-8  # seconds for one member of one coalition
_SETUP = 0.001  # seconds that a single run takes besides its counting


@dataclass(frozen=True)
class Request:
    """The options of `power`."""

    index: Index
    method: Method
    tolerance: float
    digits: int
    seconds: float = inf  # past this forecast, bounds are left as they are
    watched: Mapping[str, float] = field(default_factory=dict)  # agents, with widths of shares
    confidence: mpq = mpq(99, 100)
    seed: int = 0
    may_sample: bool = True
    deadline: Deadline = field(default_factory=Deadline)

    @staticmethod
    def checked(
        election: Election,
        index: IndexName | None,
        method: Method,
        tolerance: Number,
        digits: int,
        confidence: Number = "99%",
        seed: int = 0,
    ) -> "Request":
        require_election(election)
        if index is None:
            index = "ballot-banzhaf" if election.ballots else "delegative-banzhaf"
        require_choice("the index", index, INDICES)
        require_choice("the method", method, METHODS)
        width = numbers.exact(tolerance, "the tolerance")
        if width <= 0:
            raise InputError("the tolerance must be above 0; use --method exact for exact values.")
        require_count("the number of digits", digits, 1, 12)
        require_seed(seed)
        if not 0 < (sure := read_chance(confidence, "the confidence")) <= 1 - mpq(1, 10**100):
            raise InputError("the confidence must be above 0 and below 100%; try 99%.")
        INDICES[index].require_meaning(election.rule)
        width = float(max(min(width, 1), 1e-300))
        return Request(INDICES[index], method, width, digits, confidence=sure, seed=int(seed))

    @property
    def wants_narrow_samples(self) -> bool:
        return self.tolerance != _USUAL_TOLERANCE

    @property
    def sampled_width(self) -> float:
        """The usual tolerance would take a hundred times as many samples."""
        return self.tolerance if self.wants_narrow_samples else _USUAL_SAMPLED_WIDTH

    def one_of(self, count: int) -> "Request":
        """For each of so many results whose intervals are all to hold with the confidence."""
        return replace(self, confidence=1 - (1 - self.confidence) / count)

    def counting_limit(self, members: Reduced, deadline: Deadline) -> Cost | None:
        """What an exact answer may cost, or None if none is wanted."""
        if self.method == "exact":
            return LIMIT
        if self.method == "bounds" or len(members) > planner.READABLE:
            return None
        # Counting has nothing to show until it ends, so it must fit well within a time-out.
        return self.index.worth_counting.at_most(min(deadline.remaining() / 2, self.seconds))


def answer(election: Election, request: Request, deadline: Deadline) -> Power:
    """The result at the election's own quota."""
    request = replace(request, deadline=deadline)
    with progress.until(deadline):
        if election.ballots:
            from exactld.indices.ballots.answers import answer_ballots

            return answer_ballots(election, request)
        members = members_of(election, gurus_only=request.index.gurus_only)
        members = coarsened(without_dust(members))
        problem, limit = Problem(members, request.index), request.counting_limit(members, deadline)
        if limit and (counted := planner.count(problem, limit)):
            return _exact(election, problem, request, counted.algorithm, counted.numerators[0])
        if request.method == "exact":
            raise LimitError(
                f"exact counting for {len(members):,} agents whose weights add up to "
                f"{short_text(mpq(sum(members.weights)))} units would pass the limit of "
                f"{LIMIT.seconds:.0f} s or 2 GB. Try --method bounds, or weights rounded to fewer "
                "digits."
            )
        return _bounded(election, problem, request, deadline)


def unknown(election: Election, request: Request) -> Power:
    """The result that stands for one which time did not allow: every interval is from 0 to 1."""
    from exactld.indices.bounds.intervals import Intervals
    from exactld.indices.bounds.values import BoundedValues

    anything = Intervals.unknown(len(election.names))
    notices = (time_ran_out("this quota is undecided"),)
    values = BoundedValues(anything, anything)
    return Power(election, request.index.name, "bounds", UNDECIDED, notices, values)


def counted_together(
    elections: Sequence[Election], request: Request, deadline: Deadline
) -> dict[mpq, Power]:
    """Exact results by quota, for elections that differ in nothing else, if sharing work pays."""
    first = elections[0]
    reach = sum(first.weights[agent] for agent in first.forest.order)
    elections = sorted((each for each in elections if each.quota <= reach), key=lambda e: e.quota)
    if len(elections) < 2 or request.method == "bounds" or first.ballots:
        return {}
    with progress.until(deadline):
        quotas = [election.quota for election in elections]
        members = members_of(first, gurus_only=request.index.gurus_only, quotas=quotas)
        in_units, distinct = members.quotas, sorted(set(members.quotas))
        if sum(members.weights) < members.quota:
            return {}
        limit = request.counting_limit(members, deadline)
        middle = Problem(replace(members, quotas=[distinct[len(distinct) // 2]]), request.index)
        if not limit or not (single := planner.counting_cost(middle, limit)):
            return {}
        one_by_one = Cost((single.seconds + _SETUP) * len(elections), limit.memory)
        problem = Problem(replace(members, quotas=distinct), request.index)
        if not (counted := planner.count(problem, one_by_one.at_most(deadline.remaining() / 2))):
            return {}
    numerators = dict(zip(distinct, counted.numerators, strict=True))
    return {
        election.quota: _exact(election, problem, request, counted.algorithm, numerators[quota])
        for election, quota in zip(elections, in_units, strict=True)
    }


def _exact(
    election: Election, problem: Problem, request: Request, algorithm: str, numerators: list[mpz]
) -> Power:
    members = problem.members
    values = ExactValues(
        members.spread(numerators, len(election.names), mpz(0)),
        problem.tally.denominator(len(members)),
    )
    powerful = [agent for agent, swings in zip(members.agents, numerators, strict=True) if swings]
    notices = (*election_notices(election), *deciding_alone(election, powerful))
    return Power(election, problem.index.name, "exact", algorithm, notices, values, request.digits)


def _bounded(election: Election, problem: Problem, request: Request, deadline: Deadline) -> Power:
    from threadpoolctl import threadpool_limits

    from exactld.indices.bounds.goal import Goal
    from exactld.indices.bounds.intervals import Intervals
    from exactld.indices.bounds.values import BoundedValues

    members, index, agents = problem.members, problem.index, len(election.names)
    notices, algorithm = election_notices(election), "inspection"
    powers = shares = Intervals.zeros(agents)
    if request.method == "auto":
        notices += (bounds_instead(),)
    if members:
        seconds = min(request.seconds, deadline.remaining())
        goal = Goal.of(problem, request.tolerance, request.digits, agents, seconds)
        if wanted := {election.positions[name]: w for name, w in request.watched.items()}:
            watched = {
                v: wanted[agent] for v, agent in enumerate(members.agents) if agent in wanted
            }
            goal = replace(goal, watched=watched)
        may_sample = request.may_sample and request.method == "auto" and index.weighing == COINS
        if may_sample := may_sample and bool(members.min_members):
            goal = replace(goal, useless=request.sampled_width / 2)
        # The products here are small, and on a busy machine threads spend their time waiting.
        with threadpool_limits(1, "blas"):
            bounded = planner.enclose(problem, goal, may_count=request.method == "bounds")
        is_useless = bounded is None or bounded.found.powers.widest() > goal.useless
        if may_sample and is_useless and not (bounded and deadline.has_passed):
            return _sampled(election, members, request)
        if bounded is None:
            raise LimitError(_why_refused(problem))
        algorithm, found = bounded
        powers, shares = (
            powers.replaced(members.agents, x) for x in (found.powers, goal.shares(found))
        )
        shortfalls = goal.shortfalls(goal.reached(found))
        notices += (*deciding_alone(election, members.agents), *shortfalls)
        if shortfalls and deadline.has_passed:
            notices += (time_ran_out("these are the best bounds so far"),)
    values = BoundedValues(powers, shares)
    return Power(election, index.name, "bounds", algorithm, notices, values, request.digits)


def _sampled(election: Election, members: Reduced, request: Request) -> Power:
    """For a double majority that can be neither counted nor bounded."""
    import numpy as np

    from exactld.indices.bounds.values import BoundedValues
    from exactld.indices.sampling.chernoff import Counts, sampled
    from exactld.indices.sampling.coalitions import sampled_swings

    def count(samples: int, seed: int) -> Counts:
        swings = np.array(sampled_swings(members, samples, seed), float)
        return Counts(swings, swings)

    heaviest = sorted(range(len(members)), key=members.held().__getitem__, reverse=True)
    found = sampled(count, heaviest, _SAMPLING * len(members), request)
    values = BoundedValues.spread(found.chances, members.agents, len(election.names))
    notices = (*election_notices(election), sampled_instead(), *found.notices)
    return Power(
        election,
        request.index.name,
        "estimate",
        "sampled coalitions",
        notices,
        values,
        guarantee=found.guarantee,
    )


def _why_refused(problem: Problem) -> str:
    members = problem.members
    too_many = f"{len(members):,} agents with these weights are too many to count or bound"
    if problem.index.weighing == ORDERINGS:
        rule = " under --min-members" if members.min_members else ""
        return f"for {problem.index.name}{rule}, {too_many}. The Banzhaf indices reach further."
    accrued = {-1: 1.0}
    for v, chance in enumerate(members.chances or [0.5] * len(members)):
        accrued[v] = accrued[members.parents[v]] * float(chance)
    usual = sum(accrued[v] * heads for v, heads in enumerate(members.heads))
    return (
        f"under --min-members, {too_many}. What would work: --method auto, which samples; "
        f"or a --min-members well below the {usual:,.0f} that a coalition accrues on "
        "average."
    )
