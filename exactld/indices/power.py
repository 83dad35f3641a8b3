"""Every agent's power: exact where that is affordable, else between proven bounds."""

from exactld.indices.answers import Method, Request, answer
from exactld.indices.index import IndexName
from exactld.indices.result import Power
from exactld.model.deadline import Deadline
from exactld.model.election import Election
from exactld.model.numbers import Number


def power(
    election: Election,
    *,
    index: IndexName = "delegative-banzhaf",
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
    request = Request.checked(election, index, method, tolerance, digits)
    return answer(election, request, Deadline(timeout))
