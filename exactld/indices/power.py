"""Every agent's power: exact where that is affordable, else between proven bounds."""

from typing import Literal, get_args

from gmpy2 import mpq

from exactld.indices import methods
from exactld.indices.coarse_unit import coarsened
from exactld.indices.cost import AFFORDABLE, LIMIT, announce_if_long
from exactld.indices.exact.counts import shares_of
from exactld.indices.reduced import Reduced, members_of
from exactld.indices.result import Index, Power
from exactld.indices.values import ExactValues
from exactld.model import numbers, progress
from exactld.model.deadline import Deadline
from exactld.model.election import Election, require_election
from exactld.model.errors import InputError, LimitError, require_choice, require_count
from exactld.model.notices import election_notices
from exactld.model.numbers import Number, short_text

Method = Literal["auto", "exact", "bounds"]
INDICES: tuple[str, ...] = get_args(Index)
METHODS: tuple[str, ...] = get_args(Method)

# Past this many agents an exact index has over 7,000 digits, so "auto" gives bounds.
READABLE = 25_000
_ZERO = mpq(0)


def power(
    election: Election,
    *,
    index: Index = "delegative-banzhaf",
    method: Method = "auto",
    tolerance: Number = "0.001",
    digits: int = 4,
    timeout: float | None = None,
) -> Power:
    """Compute every agent's index and share of power.

    `method="exact"` never approximates, and raises InputError where counting would take too
    long. With bounds, `tolerance` is the width wanted of each interval, and `digits` the
    significant digits wanted of the leading agents; a notice says so if they could not be met.
    After `timeout` seconds the result has the best bounds so far. Without any, it raises
    TimeoutError.

    >>> star = Election.from_delegations({"a": "d", "b": "d", "c": "d"}, quota=3)
    >>> [str(agent.power) for agent in power(star).agents]
    ['1/4', '1/4', '1/4', '1/2']
    """
    require_election(election)
    width = checked_tolerance(index, method, tolerance, digits)
    by_size = index == "shapley-shubik"
    if by_size and election.support:
        raise InputError(
            "shapley-shubik counts orderings, and has no use for support; leave out --support, "
            "or choose a Banzhaf index."
        )
    deadline = Deadline(timeout)
    with progress.until(deadline):
        members = coarsened(members_of(election, gurus_only=index == "guru-banzhaf"))
        count, notices = len(election.names), election_notices(election)
        # Counting has nothing to show until it ends, so it must fit well within a time-out.
        seconds = deadline.remaining() / 2
        if counting := _counting(members, method, by_size, seconds):
            return Power(
                election, index, "exact", counting.name, notices, _count(counting, members, count)
            )

        from exactld.indices.bounds.methods import Request, enclose

        if method == "auto":
            notices += ("Exact values would take too long, so these are proven bounds.",)
        found = enclose(members, count, Request(by_size, width, digits, seconds))
    return Power(election, index, "bounds", found.algorithm, notices + found.notices, found.values)


def checked_tolerance(index: Index, method: Method, tolerance: Number, digits: int) -> float:
    """Refuse bad options, and give the tolerance as a float."""
    require_choice("the index", index, INDICES)
    require_choice("the method", method, METHODS)
    width = numbers.exact(tolerance, "the tolerance")
    if width <= 0:
        raise InputError("the tolerance must be above 0; use --method exact for exact values.")
    require_count("the number of digits", digits, 1, 12)
    return float(max(min(width, 1), 1e-300))


def _counting(
    members: Reduced, method: Method, by_size: bool, seconds: float
) -> methods.Method | None:
    """The exact method to run, or None for bounds."""
    if method == "bounds" or (method == "auto" and len(members) > READABLE):
        return None
    if method == "auto":
        limit = LIMIT if by_size else AFFORDABLE
        return methods.cheapest(members, limit.at_most(seconds), by_size=by_size)
    if counting := methods.cheapest(members, LIMIT, by_size=by_size):
        return counting
    raise LimitError(
        f"exact counting for {len(members):,} agents whose weights add up to "
        f"{short_text(mpq(sum(members.weights)))} units would pass the limit of "
        f"{LIMIT.seconds:.0f} s or 2 GB. Try --method bounds, or weights rounded to fewer digits."
    )


def _count(counting: methods.Method, members: Reduced, agents: int) -> ExactValues:
    announce_if_long("Counting exactly", counting.cost)
    counts = counting.run()
    powers, shares = counting.tally.indices(counts), shares_of(counts)
    return ExactValues(members.spread(powers, agents, _ZERO), members.spread(shares, agents, _ZERO))
