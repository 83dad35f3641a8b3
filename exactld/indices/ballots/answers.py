"""From a vote with turnout to its result: counted, or else bounded, or else sampled."""

from collections.abc import Iterator
from typing import Literal

from gmpy2 import mpq, mpz

from exactld.indices import engines
from exactld.indices.answers import Request
from exactld.indices.ballots.poll import Found, Poll, poll_of
from exactld.indices.cost import AFFORDABLE, LIMIT, announce_if_long
from exactld.indices.result import Power
from exactld.indices.values import Bound, ExactValues
from exactld.model.election import Election
from exactld.model.errors import LimitError
from exactld.model.notice import Caution, Notice, option
from exactld.model.notices import bounds_instead, election_notices, sampled_instead
from exactld.model.numbers import readable_text

_RARE = mpq(1, 50)


def answer_ballots(election: Election, request: Request) -> Power:
    poll = poll_of(election)
    if sum(poll.weights) < max(poll.quorum, 1):
        nothing = ExactValues([mpz(0)] * poll.size, mpz(1))
        algorithm, found = "inspection", Found(nothing, (mpq(0), mpq(0)))
    else:
        algorithm, found = _solved(poll, request)
    notices = [*election_notices(election), *_one_sided(election, found.passes), *found.notices]
    method: Literal["exact", "bounds", "estimate"] = "exact"
    if found.guarantee:
        method = "estimate"
        notices.append(sampled_instead())
    elif request.method == "bounds" or not isinstance(found.values, ExactValues):
        method = "bounds"
        notices += [bounds_instead()] * (request.method == "auto")
    return Power(
        election,
        request.index.name,
        method,
        algorithm,
        tuple(notices),
        found.values,
        request.digits,
        found.passes,
        found.guarantee,
    )


def _solved(poll: Poll, request: Request) -> tuple[str, Found]:
    """The quickest exact answer, or else proven bounds, or else an estimate."""
    limit = AFFORDABLE if request.method == "auto" else LIMIT
    if request.method != "exact":  # counting has nothing to show until it ends
        limit = limit.at_most(request.deadline.remaining() / 2)
    costs = {
        engine: engine.code.forecast(poll, request)
        for engine in engines.OF_BALLOTS
        if poll.features <= engine.supports
    }
    usable = [e for e in costs if costs[e].within(limit) or costs[e].seconds < 1]
    bounded = None
    for engine in sorted(usable, key=costs.__getitem__):
        announce_if_long("Counting exactly", costs[engine])
        if found := engine.code.solve(poll, request):
            if isinstance(found.values, ExactValues) or request.method == "bounds":
                return engine.name, found
            bounded = engine.name, found
    if bounded:
        return bounded
    if request.method == "auto" and request.may_sample:
        for engine in engines.SAMPLERS_OF_BALLOTS:
            if poll.features <= engine.supports and (found := engine.code.solve(poll, request)):
                return engine.name, found
    raise LimitError(
        f"{len(poll):,} voters with these weights and rules are too many to count"
        f"{'' if request.method == 'exact' else ' or bound'}. `power` with --method auto samples, "
        "and states its guarantee."
    )


def _one_sided(election: Election, passes: tuple[Bound, Bound]) -> Iterator[Notice]:
    """Where the outcome is all but fixed, every index is small for that reason alone."""
    if election.threshold > election.total_weight:
        yield Caution(
            "quorum-out-of-reach",
            f"The quorum, {readable_text(election.threshold)}, is above the weight of all agents, "
            f"{readable_text(election.total_weight)}, so nothing passes and nobody has power. "
            "Check that the two are in the same unit.",
        )
    elif passes[1] < _RARE or passes[0] > 1 - _RARE:
        yield Notice(
            "one-sided",
            f"Nearly {'nothing' if passes[1] < _RARE else 'everything'} passes under these rules, "
            "so the indices describe rare cases. Real proposals are not decided by coins; "
            f"{option('support')} sets the chance of a yes.",
        )
