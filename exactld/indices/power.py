"""Every agent's power: exact where that is affordable, else between proven bounds."""

from collections.abc import Mapping

from exactld.indices.answers import Method, Request, answer
from exactld.indices.index import IndexName
from exactld.indices.result import Power
from exactld.model.deadline import Deadline
from exactld.model.election import Election, Name, with_profile
from exactld.model.numbers import Number


def power(
    election: Election,
    *,
    quota: Number | None = None,
    profile: Mapping[Name, Name | None] | None = None,
    index: IndexName = "delegative-banzhaf",
    method: Method = "auto",
    tolerance: Number = "0.001",
    digits: int = 4,
    timeout: float | None = None,
) -> Power:
    """Compute every agent's index and share of power.

    Args:
        election: An Election or a Game.
        quota: A weight, or a share such as "60%". It replaces the election's own.
        profile: Each agent's delegate, in place of the election's own. Agents not listed vote.
        index: Which power index to compute.
        method: "exact" never approximates. "auto" is exact where that is affordable, and else gives
            proven bounds, as "bounds" always does.
        tolerance: With bounds, the width wanted of each interval.
        digits: With bounds, the significant digits wanted of the leading agents. A notice says so
            if either aim is missed.
        timeout: Seconds, after which the result has the best bounds so far.

    Raises:
        InputError: An argument is not valid.
        LimitError: The method would take too much time or memory.
        TimeoutError: Time ran out before there were any bounds.

    >>> star = Election.from_delegations({"a": "d", "b": "d", "c": "d"}, quota=3)
    >>> [str(agent.power) for agent in power(star).agents]
    ['1/4', '1/4', '1/4', '1/2']
    """
    request = Request.checked(election, index, method, tolerance, digits)
    if profile is not None:
        election = with_profile(election, profile)
    return answer(election.with_rules(quota=quota), request, Deadline(timeout))
