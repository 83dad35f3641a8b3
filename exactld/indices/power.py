"""Every agent's power: exact where that is affordable, else between proven bounds."""

from collections.abc import Mapping
from functools import partial
from typing import TypedDict, Unpack, overload

from exactld.indices.answers import Method, Request, answer
from exactld.indices.index import IndexName
from exactld.indices.result import Power
from exactld.model.by_group import ByGroup, for_each
from exactld.model.deadline import Deadline
from exactld.model.election import Election, with_profile
from exactld.model.groups import Groups
from exactld.model.names import Name
from exactld.model.numbers import Number


class _Options(TypedDict, total=False):
    """The options of `power`, for type checkers."""

    quota: Number | None
    profile: Mapping[Name, Name | None] | None
    index: IndexName | None
    method: Method
    tolerance: Number
    digits: int
    confidence: Number
    seed: int
    timeout: float | None


@overload
def power(election: Election, **options: Unpack[_Options]) -> Power: ...
@overload
def power(election: Groups[Election], **options: Unpack[_Options]) -> ByGroup[Power]: ...
def power(
    election: Election | Groups[Election],
    *,
    quota: Number | None = None,
    profile: Mapping[Name, Name | None] | None = None,
    index: IndexName | None = None,
    method: Method = "auto",
    tolerance: Number = "0.001",
    digits: int = 4,
    confidence: Number = "99%",
    seed: int = 0,
    timeout: float | None = None,
) -> Power | ByGroup[Power]:
    """Compute every agent's index and share of power.

    Args:
        election: An Election or a Game. What `load(by=)` gives is answered group by group.
        quota: A weight, or a share such as "60%". It replaces the election's own.
        profile: Each agent's delegate, in place of the election's own. Agents not listed vote.
        index: The default is "delegative-banzhaf" or, in a vote with turnout, "ballot-banzhaf".
        method: "exact" never approximates. "auto" is exact where that is affordable, and else gives
            proven bounds, as "bounds" always does. Where neither can serve, "auto" samples.
        tolerance: With bounds, the width wanted of each interval.
        digits: With bounds, the significant digits wanted of the leading agents. A notice says so
            if either aim is missed.
        confidence: If it samples, the chance that all intervals hold at once.
        seed: If it samples, the same seed repeats a run exactly.
        timeout: Seconds, after which the result has the best bounds so far.

    Raises:
        InputError: An argument is not valid.
        LimitError: The method would take too much time or memory.
        TimeoutError: Time ran out before there were any bounds.

    >>> star = Election.from_delegations({"a": "d", "b": "d", "c": "d"}, quota=3)
    >>> [str(agent.power) for agent in power(star).agents]
    ['1/4', '1/4', '1/4', '1/2']
    """
    job = partial(
        power_within,
        quota=quota,
        profile=profile,
        index=index,
        method=method,
        tolerance=tolerance,
        digits=digits,
        confidence=confidence,
        seed=seed,
    )
    return (
        for_each(election, job, timeout) if isinstance(election, Groups) else job(election, timeout)
    )


def power_within(
    election: Election,
    timeout: float | None,
    *,
    quota: Number | None = None,
    profile: Mapping[Name, Name | None] | None = None,
    index: IndexName | None,
    method: Method,
    tolerance: Number,
    digits: int,
    confidence: Number,
    seed: int,
) -> Power:
    request = Request.checked(election, index, method, tolerance, digits, confidence, seed)
    if profile is not None:
        election = with_profile(election, profile)
    return answer(election.with_rules(quota=quota), request, Deadline(timeout))
