"""Every agent's power: exact where that is affordable, else between proven bounds."""

from typing import Literal, get_args

from gmpy2 import mpq

from exactld.indices import methods
from exactld.indices.bounds.enclosure import NOTHING, Enclosures
from exactld.indices.cost import AFFORDABLE, LIMIT
from exactld.indices.exact.counts import shares_of
from exactld.indices.reduced import Reduced, members_of
from exactld.indices.result import Index, Power
from exactld.model import numbers, progress
from exactld.model.deadline import Deadline
from exactld.model.election import Election, require_election
from exactld.model.errors import InputError, LimitError, require_choice, require_count
from exactld.model.notices import election_notices
from exactld.model.numbers import Number, decimal_text, short_text

Method = Literal["auto", "exact", "bounds"]
INDICES: tuple[str, ...] = get_args(Index)
METHODS: tuple[str, ...] = get_args(Method)

# Past this many agents an exact index has over 7,000 digits, so "auto" gives bounds.
_READABLE = 25_000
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
    long. With bounds, `tolerance` is the width wanted of each interval; a notice says so
    if it could not be met.

    >>> star = Election.from_delegations({"a": "d", "b": "d", "c": "d"}, quota=3)
    >>> [str(agent.power) for agent in power(star).agents]
    ['1/4', '1/4', '1/4', '1/2']
    """
    require_election(election)
    require_choice("the index", index, INDICES)
    require_choice("the method", method, METHODS)
    width = numbers.exact(tolerance, "the tolerance")
    if width <= 0:
        raise InputError("the tolerance must be above 0; use --method exact for exact values.")
    require_count("the number of digits", digits, 1, 12)
    with progress.until(Deadline(timeout)):
        return _power(election, index, method, width)


def _power(election: Election, index: Index, method: Method, width: mpq) -> Power:
    members = members_of(election, gurus_only=index == "guru-banzhaf")
    notices = election_notices(election)
    by_size = index == "shapley-shubik"
    if by_size and election.support:
        raise InputError(
            "shapley-shubik counts orderings, and has no use for support; leave out --support, "
            "or choose a Banzhaf index."
        )
    if by_size and method == "bounds":
        raise InputError("shapley-shubik is computed exactly only; leave out --method bounds.")

    if method == "exact" or by_size:
        counting = methods.cheapest(members, LIMIT, by_size=by_size)
        if counting is None:
            raise _refusal(members, by_size=by_size)
    elif method == "auto" and len(members) <= _READABLE:
        counting = methods.cheapest(members, AFFORDABLE)
    else:
        counting = None
    if counting is None:
        if method == "auto":
            notices += ("Exact values would take too long, so these are proven bounds.",)
        return _bounded(election, index, members, width, notices)

    counts = counting.run()
    powers, shares = counting.tally.indices(counts), shares_of(counts)
    spread = [members.spread(values, len(election.names), _ZERO) for values in (powers, shares)]
    return Power(election, index, "exact", counting.name, notices, *spread)


def _bounded(
    election: Election, index: Index, members: Reduced, tolerance: mpq, notices: tuple[str, ...]
) -> Power:
    from exactld.indices.bounds import double_majority, float_tree, grid

    count = len(election.names)
    if not members:
        return Power(election, index, "bounds", "inspection", notices, *[[NOTHING] * count] * 2)
    if members.min_members and double_majority.is_useful(members):
        algorithm, found = "forward-backward on a grid", double_majority.enclose(members, tolerance)
    elif members.min_members or members.chances:
        raise LimitError(
            f"neither exact values nor bounds are affordable for {len(members):,} agents under "
            "these rules. `exactld estimate` will work; so may weights rounded to fewer digits."
        )
    elif len(members) > 1 and float_tree.cost(members).within(LIMIT._replace(seconds=60)):
        algorithm, found = "product tree on floats", float_tree.enclose(members)
    elif counting := methods.cheapest(members, LIMIT._replace(seconds=1)):
        # No grid separates weights that tie with the quota, and a few agents are quickly counted.
        algorithm, found = counting.name, Enclosures.around(counting.tally.indices(counting.run()))
    else:
        algorithm, found = "weights on a grid", grid.enclose(members, tolerance)
    if max(widths := found.widths()) > tolerance:
        of_index, of_share = (decimal_text(width, 3, "up") for width in widths)
        notices += (
            f"The tolerance {decimal_text(tolerance, 3)} could not be met: the widest interval is "
            f"{of_index} for an index and {of_share} for a share. All bounds hold.",
        )
    spread = [members.spread(values, count, NOTHING) for values in (found.powers, found.shares)]
    return Power(election, index, "bounds", algorithm, notices, *spread)


def _refusal(members: Reduced, *, by_size: bool) -> LimitError:
    instead = "The Banzhaf indices reach much further" if by_size else "--method bounds will work"
    return LimitError(
        f"exact counting for {len(members):,} agents whose weights add up to "
        f"{short_text(mpq(sum(members.weights)))} units would pass the limit of "
        f"{LIMIT.seconds:.0f} s or 2 GB. {instead}; so may weights rounded to fewer digits."
    )
