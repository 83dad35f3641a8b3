"""A poll in which nobody follows another, as an election of the paper's kind.

At an approval a, a member of weight w becomes a guru of weight a*w, who joins unless the member
votes no, and its delegator of weight (1 - a)*w, who then joins if it votes yes. The two accrue 0,
a*w or w, which is the member's margin plus a*w. So a proposal passes exactly if over a times all
weight is accrued, and the paper's engines count or bound that. If the two join with the chances
p and q, the member's index is the guru's DB plus (1 - q)/p times the delegator's.

With full turnout a quorum only moves the quota. Otherwise it must be all but sure to be met, and
the chance that it is not widens every interval.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

from gmpy2 import lcm, mpfr, mpq, mpz

from exactld.indices.answers import Method, Request, answer
from exactld.indices.ballots.poll import NO, YES, Found, Poll
from exactld.indices.cost import UNAFFORDABLE, Cost
from exactld.indices.index import DELEGATIVE_BANZHAF
from exactld.indices.result import Power
from exactld.indices.values import ExactValues
from exactld.model.election import MAX_AGENTS, Election
from exactld.model.errors import LimitError
from exactld.model.numbers import rounded

if TYPE_CHECKING:
    from exactld.indices.bounds.values import BoundedValues

_USUAL = Cost(0.2, 0)  # the engines behind it make their own forecasts
_FOR_PASSING = 2  # seconds
_SURE_ENOUGH = 0.01  # of the tolerance, for all members together


class _Pairs(NamedTuple):
    election: Election
    delegators: dict[int, int]  # members, with the positions of their second halves
    factors: list[mpq]  # for those


def forecast(poll: Poll, request: Request) -> Cost:
    never_joins = any(t == 1 and not s for t, s in zip(poll.turnouts, poll.supports, strict=True))
    risk = _risk_of_quorum(poll)
    if 2 * len(poll) >= MAX_AGENTS or (never_joins and not _is_full(poll)):
        return UNAFFORDABLE
    if risk and (request.method == "exact" or risk * len(poll) > _SURE_ENOUGH * request.tolerance):
        return UNAFFORDABLE
    return _USUAL


def solve(poll: Poll, request: Request) -> Found | None:
    risk, pairs = _risk_of_quorum(poll), _paired(poll)
    request = replace(request, index=DELEGATIVE_BANZHAF, watched={}, may_sample=False)
    if risk:
        request = replace(request, method="bounds")
    try:
        result = answer(pairs.election, request, request.deadline)
        passes = _chance_of_winning(pairs.election, request, is_exact=result.method == "exact")
    except LimitError:
        return None
    notices = tuple(n for n in result.notices if n.code in ("wide-bounds", "timeout"))
    if result.method == "exact":
        return Found(_exact(poll, pairs, result), passes, notices)
    return Found(
        _bounded(poll, pairs, result, risk), (max(passes[0] - risk, mpq(0)), passes[1]), notices
    )


def _is_full(poll: Poll) -> bool:
    return all(turnout == 1 for turnout in poll.turnouts)


def _risk_of_quorum(poll: Poll) -> mpq:
    """At least the chance that the others miss the quorum, whichever member is left out.

    A sum of independent terms X >= 0 falls d below its mean with a chance of at most
    exp(-d^2 / (2 sum E[X^2])).
    """
    if not poll.quorum or _is_full(poll):
        return mpq(0)
    pairs = zip(poll.turnouts, poll.supports, strict=True)
    chances = poll.turnouts if poll.counted[NO] else [turnout * yes for turnout, yes in pairs]
    down, up = rounded("down"), rounded("up")
    means = [chance * weight for chance, weight in zip(chances, poll.weights, strict=True)]
    least = down.fsum([down.add(mean, mpfr()) for mean in means])
    gap = mpq(least) - max(means) - poll.quorum
    if gap <= 0:
        return mpq(1)
    squares = up.fsum([up.add(m * w, mpfr()) for m, w in zip(means, poll.weights, strict=True)])
    exponent = min(gap**2 / (2 * mpq(squares)), mpq(2000))
    return mpq(up.exp(up.add(-exponent, mpfr())))


def _paired(poll: Poll) -> _Pairs:
    for_yes, against = poll.margins[YES], -poll.margins[NO]
    quota = against * sum(poll.weights) + 1
    if _is_full(poll) and not poll.counted[NO]:
        quota = max(quota, (for_yes + against) * poll.quorum)
    weights, chances, delegators, factors = [], [], {}, []
    second_halves: list[tuple[int, mpq]] = []
    for v, (weight, turnout, yes) in enumerate(
        zip(poll.weights, poll.turnouts, poll.supports, strict=True)
    ):
        not_no = 1 - turnout * (1 - yes)
        chances.append(not_no)
        weights.append(weight * (against if turnout < 1 else against + for_yes))
        if turnout < 1:
            delegators[v] = len(poll) + len(second_halves)
            second_halves.append((weight * for_yes, turnout * yes / not_no))
            factors.append((1 - turnout) / not_no**2)
    weights += [weight for weight, _ in second_halves]
    chances += [chance for _, chance in second_halves]
    return _Pairs(
        _election(weights, [*range(len(poll)), *delegators], quota, chances), delegators, factors
    )


def _election(
    weights: Sequence[int | mpq],
    choices: Sequence[int | None],
    quota: int | mpq,
    chances: Sequence[mpq],
) -> Election:
    names = tuple(map(str, range(len(weights))))
    return Election(
        names, tuple(map(mpq, weights)), tuple(choices), mpq(quota), support=tuple(chances)
    )


def _chance_of_winning(election: Election, request: Request, *, is_exact: bool) -> tuple[mpq, mpq]:
    """One more voter, who has the quota alone, swings exactly the coalitions that lose."""
    count = len(election.names)
    chances = [*map(election.rule.chance, range(count)), mpq(1, 2)]
    larger = _election(
        [*election.weights, election.quota], [*election.choices, count], election.quota, chances
    )
    method: Method = request.method if is_exact else "bounds"
    brief = replace(request, method=method, digits=1, seconds=min(request.seconds, _FOR_PASSING))
    added = answer(larger, brief, request.deadline)[count]
    return 1 - mpq(added.upper), 1 - mpq(added.lower)


def _exact(poll: Poll, pairs: _Pairs, result: Power) -> ExactValues:
    halves = result.values
    assert isinstance(halves, ExactValues)
    unit = lcm(1, *{factor.denominator for factor in pairs.factors})
    numerators = [mpz(0)] * poll.size
    for agent, numerator in zip(poll.agents, halves.numerators, strict=False):
        numerators[agent] = numerator * unit
    for (v, second), factor in zip(pairs.delegators.items(), pairs.factors, strict=True):
        numerators[poll.agents[v]] += mpz(factor * unit) * halves.numerators[second]
    return ExactValues(numerators, halves.denominator * unit)


def _bounded(poll: Poll, pairs: _Pairs, result: Power, risk: mpq) -> "BoundedValues":
    from exactld.indices.bounds.intervals import Intervals
    from exactld.indices.bounds.values import BoundedValues

    halves, zeros = result.values, Intervals.zeros(poll.size)
    assert isinstance(halves, BoundedValues)
    if not pairs.delegators and not risk:
        return BoundedValues(*(zeros.replaced(poll.agents, each) for each in halves))
    powers, split = halves.powers.at(slice(len(poll))), list(pairs.delegators)
    seconds = halves.powers.at(slice(len(poll), None)) * Intervals.around(pairs.factors)
    powers = powers.replaced(split, powers.at(split) + seconds)
    if risk:
        error = Intervals.between([mpq(0)], [risk])
        powers = Intervals((powers - error).lower, (powers + error).upper)
    return BoundedValues.spread(powers, poll.agents, poll.size)
