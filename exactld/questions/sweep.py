"""Power at each of many quotas."""

from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any, ClassVar

from gmpy2 import mpq

from exactld.indices.answers import Method, Request, answer, counted_together, unknown
from exactld.indices.index import IndexName
from exactld.indices.result import UNDECIDED, Power, exactness
from exactld.model import progress
from exactld.model.amounts import ON_THE_QUOTA, read_quota, taken_as_weight
from exactld.model.deadline import Deadline, OutOfTimeError
from exactld.model.election import Election, at_quorum, at_quota, require_election
from exactld.model.errors import InputError, counted, located
from exactld.model.notice import Notice, warn
from exactld.model.notices import time_ran_out
from exactld.model.numbers import Number, readable_text
from exactld.model.result import Drawable
from exactld.questions.quotas import expand


@dataclass(frozen=True, repr=False)
class Sweep(Drawable):
    """`quotas` has the result of `power` at each quota, in the order given.

    Where a time-out left none, every interval is from 0 to 1, and the quota is in `undecided`.
    """

    quotas: tuple[Power, ...]
    notices: tuple[Notice, ...]
    _MIDDLES: ClassVar = {"power": "", "share": "share_", "gini": "gini_"}

    @property
    def decided(self) -> list[Power]:
        return [result for result in self.quotas if result.algorithm != UNDECIDED]

    @property
    def undecided(self) -> tuple[mpq, ...]:
        return tuple(r.election.threshold for r in self.quotas if r.algorithm == UNDECIDED)

    @property
    def election(self) -> Election:
        """At the first quota."""
        return self.quotas[0].election

    @property
    def varied(self) -> str:
        return "quorum" if self.election.ballots else "quota"

    def summary(self) -> str:
        election, count = self.quotas[0].election, counted(len(self.quotas), self.varied)
        if self.undecided:
            count = f"{len(self.decided):,} of {count}"
        return (
            f"{self.quotas[0].title} at {count}, "
            f"{exactness(self.decided)}: {len(election.names):,} agents of total weight "
            f"{readable_text(election.total_weight)}{election.rule.features_text()}."
        )

    def rows(self) -> list[dict[str, Any]]:
        return list(self.each_row())

    def each_row(self) -> Iterator[dict[str, Any]]:
        exact = all(result.method == "exact" for result in self.quotas)
        fields = ("power", "share") if exact else ("lower", "upper", "share_lower", "share_upper")
        for result in self.quotas:
            overall = {
                key: getattr(result, key) for key in ("gini_lower", "gini_upper", "nakamoto")
            }
            if result.election.ballots:
                overall |= {key: getattr(result, key) for key in ("passes_lower", "passes_upper")}
            for agent in result.each_agent():
                own = {field: getattr(agent, field) for field in fields}
                yield {self.varied: result.election.threshold, "name": agent.name, **own, **overall}


def sweep(
    election: Election,
    quotas: Number | Iterable[Number] | None = None,
    *,
    quorums: Number | Iterable[Number] | None = None,
    index: IndexName | None = None,
    method: Method = "auto",
    tolerance: Number = "0.001",
    digits: int = 4,
    confidence: Number = "99%",
    seed: int = 0,
    timeout: float | None = None,
) -> Sweep:
    """Compute every agent's power at each quota.

    Args:
        election: An Election or a Game.
        quotas: Weights and shares, or text such as "50%:80%:5%" or "50%,60%".
        quorums: The same for a vote with turnout, in place of `quotas`.
        index: As for `power`.
        method: As for `power`.
        tolerance: As for `power`.
        digits: As for `power`.
        confidence: As for `power`, and for all results at once.
        seed: As for `power`.
        timeout: Seconds for all quotas together. After them, the result has the quotas that were
            reached, spread over the whole range.

    Raises:
        InputError: An argument is not valid.
        LimitError: There are over 1,000 quotas, or the method would take too long.
        TimeoutError: Time ran out before any quota had bounds.

    >>> vote = Election.from_weights({"a": 2, "b": 1, "c": 1})
    >>> [str(result["a"].power) for result in sweep(vote, [2, 3, "100%"]).quotas]
    ['3/4', '3/4', '1/4']
    """
    require_election(election)
    if (quotas is None) == (quorums is None):
        raise InputError("give either --quotas or, for a vote with turnout, --quorums.")
    if quotas is not None and election.ballots:
        raise InputError("a vote with turnout has no quota; give --quorums in place of --quotas.")
    varied = "quota" if quorums is None else "quorum"
    with located(f"the {varied}s"):
        given = expand(next(each for each in (quotas, quorums) if each is not None))
        if quorums is None:
            changed = [at_quota(election, _read_quota(quota, election)) for quota in given]
        else:
            election = election.with_rules(quorum=0)
            changed = [at_quorum(election, quorum) for quorum in given]
    wanted = [each.threshold for each in changed]
    elections = dict(zip(wanted, changed, strict=True))
    request = Request.checked(election, index, method, tolerance, digits, confidence, seed)
    request = request.one_of(len(elections))

    deadline = Deadline(timeout)
    found = counted_together(list(elections.values()), request, deadline)
    with suppress(OutOfTimeError):
        left = [elections[quota] for quota in _spread(sorted(elections.keys() - found))]
        for result in _one_by_one(left, request, deadline):
            found[result.election.threshold] = result
    if not found:
        raise OutOfTimeError
    total = [election.total_weight]
    cautions = [c for quota in given for c in taken_as_weight(varied, quota, total)][:1]
    warn(cautions)
    notices = (*cautions, *_notices([found[quota] for quota in elections if quota in found]))
    if missing := elections.keys() - found:
        notices += (
            time_ran_out(f"{len(missing):,} of {len(elections):,} {varied}s are undecided"),
        )
        found |= {quota: unknown(elections[quota], request) for quota in missing}
    return Sweep(tuple(found[quota] for quota in wanted), notices)


def _one_by_one(left: list[Election], request: Request, deadline: Deadline) -> Iterator[Power]:
    """Each quota is narrowed only within its part of the time, but always gets first bounds."""
    for done, election in enumerate(left):
        progress.advance("Sweeping quotas", done, len(left))
        # Most end early, so each may take up to twice its part.
        seconds = 2 * deadline.remaining() / (len(left) - done + 1)
        with located(f"at {_place(election)}"):
            yield answer(election, replace(request, seconds=seconds), deadline)


def _place(election: Election) -> str:
    return f"{'quorum' if election.ballots else 'quota'} {readable_text(election.threshold)}"


def _spread(quotas: list[mpq]) -> list[mpq]:
    """The two ends, the middle, the quarters, and so on. Any start of this covers the range.

    >>> _spread(list(range(9)))
    [0, 8, 4, 2, 6, 1, 3, 5, 7]
    """
    order, spans = [*quotas[:1], *quotas[1:][-1:]], deque([(0, len(quotas) - 1)])
    while spans:
        low, high = spans.popleft()
        if high - low > 1:
            order.append(quotas[middle := (low + high) // 2])
            spans += (low, middle), (middle, high)
    return order


def _read_quota(quota: Number, election: Election) -> mpq:
    """The total stands in for the weights, which need not be added up anew for each quota."""
    return read_quota(quota, election.weights if quota is None else [election.total_weight])


def _notices(results: Sequence[Power]) -> tuple[Notice, ...]:
    """What holds at every quota, and then each other kind of notice once."""
    common = [notice for notice in results[0].notices if all(notice in r.notices for r in results)]
    kinds: dict[str, list[Notice]] = {}
    for result in results:
        place = f"At {_place(result.election)}: "
        for notice in result.notices:
            if notice not in common:
                placed = notice if "quota" in notice.facts else notice.between(place)
                kinds.setdefault(notice.code, []).append(placed)
    return (
        *(notice for notice in common if notice.code not in ON_THE_QUOTA),
        *(
            first.between("", f" Likewise at {len(more):,} more of the quotas.") if more else first
            for first, *more in kinds.values()
        ),
    )
