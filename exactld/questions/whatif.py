"""Power before and after a change: other delegations, an agent less, a cap, another quota."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, ClassVar, Literal, NamedTuple

from gmpy2 import mpfr, mpq

from exactld.indices.answers import Method, Request, answer
from exactld.indices.index import IndexName
from exactld.indices.result import AgentPower, Power, as_certain_as, exactness
from exactld.model.amounts import read_quota, taken_as_weight
from exactld.model.deadline import Deadline, OutOfTimeError
from exactld.model.election import Election
from exactld.model.errors import InputError, listed, located, quoted
from exactld.model.game import Game
from exactld.model.names import Name, by_name
from exactld.model.notice import Notice, warn
from exactld.model.numbers import Number, exact, percentage, rounded, short_text
from exactld.model.result import Drawable
from exactld.model.rules import read_min_members

_MOST_WATCHED, _MOST_ROUNDS = 30, 3

Verdict = Literal["gain", "loss", "same", "unproved"]
_Bounds = tuple[mpq | mpfr, mpq | mpfr]


class Change(NamedTuple):
    """One agent before and after. A removed agent has no power after.

    `power` and `share` say what became of its index and of its share. They are "unproved" where
    the bounds before and after overlap.
    """

    name: str
    before: AgentPower
    after: AgentPower
    removed: bool
    power: Verdict
    share: Verdict

    def share_shift(self) -> mpfr:
        """As much of the share's rise as is proved; negative for a fall."""
        if self.share == "gain":
            return rounded("down").sub(self.after.share_lower, self.before.share_upper)
        if self.share == "loss":
            return rounded("up").sub(self.after.share_upper, self.before.share_lower)
        return mpfr(0)


@dataclass(frozen=True, repr=False)
class Comparison(Drawable):
    """`before` and `after` are results of `power`. `after.election` is the changed election."""

    before: Power
    after: Power
    notices: tuple[Notice, ...]
    moved: tuple[str, ...] = ()  # who has another choice, and their old and new delegates
    _MIDDLES: ClassVar = {
        "before_power": "before_",
        "before_share": "before_share_",
        "after_power": "after_",
        "after_share": "after_share_",
    }

    @property
    def election(self) -> Election:
        """Before the change."""
        return self.before.election

    @cached_property
    def changes(self) -> tuple[Change, ...]:
        """What became of each agent, in the election's order."""
        remaining = {agent.name: agent for agent in self.after.agents}
        unchanged = self.before is self.after
        changes = []
        for old in self.before.agents:
            new = remaining.get(old.name) or AgentPower(old.name, None, *[mpq(0)] * 8)
            of_power = _verdict((old.lower, old.upper), (new.lower, new.upper))
            of_share = _verdict(
                (old.share_lower, old.share_upper), (new.share_lower, new.share_upper)
            )
            if unchanged:
                of_power = of_share = "same"
            changes.append(
                Change(old.name, old, new, old.name not in remaining, of_power, of_share)
            )
        return tuple(changes)

    def summary(self) -> str:
        verdicts = [change.share for change in self.changes]
        counts = {
            "rises for": verdicts.count("gain"),
            "falls for": verdicts.count("loss"),
            "is the same for": verdicts.count("same"),
            "has no proved change for": verdicts.count("unproved"),
        }
        parts = [f"{words} {count:,}" for words, count in counts.items() if count]
        changes = f"Of {len(verdicts):,} agents, the share of power {', '.join(parts)}."
        both = self.before, self.after
        return f"{self.before.title}, {exactness(both)}. {as_certain_as(changes, *both)}"

    def rows(self) -> list[dict[str, Any]]:
        if self.before.method == self.after.method == "exact":
            fields = ["power", "share"]
        else:
            fields = ["lower", "upper", "share_lower", "share_upper"]
        return [
            {"name": change.name, "removed": change.removed}
            | {f"before_{field}": getattr(change.before, field) for field in fields}
            | {f"after_{field}": getattr(change.after, field) for field in fields}
            | {"power_change": change.power, "share_change": change.share}
            for change in self.changes
        ]


def whatif(
    election: Election,
    *,
    move: Mapping[Name, Name | None] | None = None,
    without: Name | Iterable[Name] = (),
    cap: Number | None = None,
    new_quota: Number | None = None,
    index: IndexName | None = None,
    method: Method = "auto",
    tolerance: Number = "0.001",
    digits: int = 4,
    confidence: Number = "99%",
    seed: int = 0,
    timeout: float | None = None,
) -> Comparison:
    """Compute power before and after some changes.

    Args:
        election: An Election or a Game.
        move: New delegates by name. None, or its own name, lets an agent vote.
        without: An agent to remove, or several. Their delegators vote.
        cap: A limit on each agent's own weight: a weight, or a share of the total before.
        new_quota: The quota after. Without it, a default or percentage quota follows the new total.
        index: As for `power`.
        method: As for `power`.
        tolerance: As for `power`.
        digits: As for `power`.
        confidence: As for `power`, and for all results at once.
        seed: As for `power`.
        timeout: Seconds, after which the result has the best bounds so far.

    Raises:
        InputError: An argument is not valid, or nothing changes.
        LimitError: The method would take too much time or memory.
        TimeoutError: Time ran out before there were any bounds.

    >>> vote = Election.from_weights({"a": 1, "b": 1, "c": 1})
    >>> [str(agent.power) for agent in whatif(vote, move={"b": "a"}).after.agents]
    ['3/4', '1/4', '1/4']
    """
    request = Request.checked(election, index, method, tolerance, digits, confidence, seed)
    request = request.one_of(2)
    if election.ballots and new_quota is not None:
        raise InputError("a vote with turnout has no quota; `sweep --quorums` compares quorums.")
    several = isinstance(without, Iterable) and not isinstance(without, str)
    with located("the removal"):
        removed = {election.position(name) for name in (without if several else [without])}
    if not move and not removed and cap is None and new_quota is None:
        raise InputError("nothing changes; give --move, --without, --cap or --new-quota.")
    changed = _changed(election, move or {}, removed, cap, new_quota)

    cautions = (
        *taken_as_weight("cap", cap, election.weights),
        *taken_as_weight("quota", new_quota, changed.weights),
    )
    warn(cautions)

    deadline = Deadline(timeout)
    before = answer(election, replace(request, seconds=deadline.remaining() / 3), deadline)
    if changed == _changed(election, {}, (), None, election.quota):
        unchanged = Notice("unchanged", "The election stays as it was.")
        return Comparison(before, before, (*cautions, *before.notices, unchanged))
    with located("after the change"):
        after = answer(changed, request, deadline)
    moved = _moved_agents(election, changed)
    if not (before.guarantee or after.guarantee or election.ballots):
        before, after = _narrowed(
            before, after, moved, replace(request, may_sample=False), deadline
        )
    notices = [*cautions, *(n for n in before.notices if n in (*after.notices, *election.notices))]
    notices += [notice.between("Before: ") for notice in before.notices if notice not in notices]
    notices += [notice.between("After: ") for notice in after.notices if notice not in notices]
    if unproved := list(_overlaps(before, after, moved)):
        text = (
            "The bounds could not be made narrow enough to tell whether the share rises or falls "
            f"for {listed(unproved)}."
        )
        notices.append(Notice("unproved-change", text, agents=unproved))
    return Comparison(before, after, tuple(notices), tuple(moved))


def _moved_agents(election: Election, changed: Election) -> list[str]:
    """Who has another choice, and the delegates whom they leave and join."""

    def delegate(vote: Election, name: str) -> str:
        choice = vote.choices[vote.positions[name]]
        return name if choice is None else vote.names[choice]

    if changed.choices == election.choices:
        return []
    moves = ((name, delegate(election, name), delegate(changed, name)) for name in changed.names)
    named = (name for move in moves if move[1] != move[2] for name in move)
    return [name for name in dict.fromkeys(named) if name in changed.positions][:_MOST_WATCHED]


def _narrowed(
    before: Power, after: Power, names: list[str], request: Request, deadline: Deadline
) -> tuple[Power, Power]:
    """Narrow these agents' shares until each has a verdict, or that stops getting anywhere."""
    overlaps = _overlaps(before, after, names)
    for _ in range(_MOST_ROUNDS):
        if not overlaps:
            break
        finer = replace(request, watched={name: width / 30 for name, width in overlaps.items()})
        try:
            again = [
                result if result.method == "exact" else answer(result.election, finer, deadline)
                for result in (before, after)
            ]
            deadline.remaining()  # bounds that were cut short may be wider than the earlier ones
        except OutOfTimeError:
            break
        before, after = again
        earlier, overlaps = overlaps, _overlaps(before, after, names)
        if all(width > earlier.get(name, 0) / 10 for name, width in overlaps.items()):
            break
    return before, after


def _overlaps(before: Power, after: Power, names: list[str]) -> dict[str, float]:
    """Those whose share has no verdict, each with the wider of its two intervals."""
    shares = {
        name: [(a.share_lower, a.share_upper) for a in (before[name], after[name])]
        for name in names
    }
    return {
        name: max(float(upper - lower) for lower, upper in both) + 1e-300
        for name, both in shares.items()
        if _verdict(*both) == "unproved"
    }


def _changed(
    election: Election,
    move: Mapping[Name, Name | None],
    removed: Collection[int],
    cap: Number | None,
    new_quota: Number | None,
) -> Election:
    kept = [agent for agent in range(len(election.names)) if agent not in removed]
    if not kept:
        raise InputError("that removes every agent; keep at least one.")
    place = {agent: position for position, agent in enumerate(kept)}
    choices = _moved(election, move, removed)
    weights = [election.weights[agent] for agent in kept]
    if cap is not None:
        most = _read_cap(cap, election.total_weight)
        weights = [min(weight, most) for weight in weights]

    stated = election.stated
    if isinstance(election, Game):  # so that `accuracy` can be asked of the result
        accuracies = dict(zip(election.names, election.accuracies, strict=True))
        stated = replace(stated, accuracies=accuracies)
    if new_quota is None and read_quota(stated.quota, election.weights) == election.quota:
        new_quota = stated.quota
    elif new_quota is None:
        new_quota = election.quota  # it was set after the source was read
    least: Any = stated.min_members
    if read_min_members(least, len(election.names)) != election.min_members:
        least = election.min_members

    with located("after the change"):
        quota, total = read_quota(new_quota, weights), sum(weights, mpq(0))
        if quota > total:
            raise InputError(
                f"the quota, {short_text(quota)}, is above the total weight, {short_text(total)}. "
                "Set a lower one, or a share such as 60%, with --new-quota."
            )
        members = read_min_members(least, len(kept))
        rule = replace(election.rule.among(kept), quota=quota, min_members=members)
        return Election(
            tuple(election.names[agent] for agent in kept),
            tuple(weights),
            tuple(None if (to := choices[v]) is None else place.get(to, place[v]) for v in kept),
            **rule.settings(),
            stated=replace(stated, quota=new_quota, min_members=least),
        )


def _moved(
    election: Election, move: Mapping[Name, Name | None], removed: Collection[int]
) -> list[int | None]:
    choices = list(election.choices)
    with located("the move"):
        for name, to in by_name(move).items():
            agent = election.position(name)
            choices[agent] = delegate = agent if to in (None, "") else election.position(to)
            for gone in {agent, delegate}.intersection(removed):
                raise InputError(f"{quoted(election.names[gone])} is removed; drop it from here.")
    return choices


def _read_cap(cap: Number, total: mpq) -> mpq:
    share = percentage(cap, "the cap")
    most = exact(cap, "the cap") if share is None else total * share
    if most <= 0:
        raise InputError(f"the cap is {quoted(cap)}; give a weight above 0, or a share such as 5%.")
    return most


def _verdict(before: _Bounds, after: _Bounds) -> Verdict:
    if after[0] > before[1]:
        return "gain"
    if after[1] < before[0]:
        return "loss"
    return "same" if before[0] == before[1] == after[0] == after[1] else "unproved"
