"""Why an agent has power, or has none: a coalition that it swings, or the reason that none exists.

When an agent joins a coalition that holds its chain, it brings in at most its own subtree. So it
swings some coalition exactly if the agents outside that subtree can accrue too little to win,
but enough to win with the whole subtree. With weights 3, 2, 1 and quota 5, the agent of weight 1
needs the others to make exactly 4, and they make only 0, 2, 3 or 5: it is a dummy.

That is a knapsack on a forest. The search walks the others in preorder, heavy trees first, and
either takes an agent or skips its subtree. It is quick unless the agent is tiny beside the rest,
and it gives up after a number of steps.

Only coalitions that can form count: an agent with support 0 is never taken, and one with support
1 is never skipped.
"""

from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import Literal, NamedTuple, TypeAlias

from gmpy2 import mpq

from exactld.model.election import Election
from exactld.model.progress import advance
from exactld.model.rules import MIN_MEMBERS, SUPPORT

Reason = Literal[
    "swings",
    "no guru",
    "delegates",  # in the game of gurus alone
    "cut off",  # someone on its chain never joins
    "out of reach",  # nobody wins, even with everyone
    "holds nothing",
    "distant",  # its chain wins without it
    "never needed",
    "undecided",
]


class Witness(NamedTuple):
    """With "swings", `others` lose, and win once the agent joins. All are positions."""

    reason: Reason
    others: tuple[int, ...] = ()


class _Tally(NamedTuple):
    weight: int
    members: int


_State: TypeAlias = tuple[int, _Tally]  # a place in the walk, and what is taken before it


class _Step(NamedTuple):
    """An agent that may be taken, and the step to go on with if it is not."""

    agent: int
    own: _Tally
    after_subtree: int
    always_joins: bool


def witness(
    election: Election, agent: int, *, gurus_only: bool = False, steps: int = 300_000
) -> Witness:
    """Find a coalition that the agent at this position swings, or prove that there is none."""
    election.rule.require_only([SUPPORT, MIN_MEMBERS], "the search for a swing")
    forest, (weights, quota) = election.forest, election.integer_form
    support = dict(enumerate(election.support or ()))
    chain = forest.chain(agent)[1:]
    if forest.gurus[agent] is None:
        return Witness("no guru")
    if gurus_only and chain:
        return Witness("delegates")
    if any(support.get(v) == 0 for v in chain):
        return Witness("cut off")

    needed = _Tally(quota, election.min_members or 0)
    counted = [1 if needed.members else 0] * len(weights)
    held = list(map(_Tally, forest.held(weights), forest.held(counted)))
    own = held if gurus_only else list(map(_Tally, weights, counted))
    above = _sum([own[v] for v in chain])
    if not _wins(_sum([held[v] for v in forest.order if forest.parents[v] < 0]), needed):
        return Witness("out of reach")
    if not any(held[agent]):
        return Witness("holds nothing")
    if _wins(above, needed):
        return Witness("distant")

    delegators: dict[int, list[int]] = {}
    for v in sorted(forest.order, key=held.__getitem__, reverse=True):
        if (forest.parents[v] < 0 or not gurus_only) and support.get(v) != 0:
            delegators.setdefault(forest.parents[v], []).append(v)
    bound = {agent, *chain}
    free = [v for parent in (-1, *chain) for v in delegators.get(parent, ()) if v not in bound]
    free.sort(key=held.__getitem__, reverse=True)
    walk = [
        _Step(v, own[v], at + size, support.get(v) == 1)
        for at, (v, size) in enumerate(_preorder(free, delegators))
    ]
    followers = [v for v, _ in _preorder(delegators.get(agent, []), delegators)]
    gain = _sum([own[v] for v in (agent, *followers)])
    found = _search(walk, above, gain, needed, steps + 2 * len(walk))
    if found.reason != "swings":
        return found
    return Witness("swings", (*chain, *found.others, *followers))


def _sum(tallies: list[_Tally]) -> _Tally:
    return _Tally(sum(t.weight for t in tallies), sum(t.members for t in tallies))


def _wins(tally: _Tally, needed: _Tally) -> bool:
    return tally.weight >= needed.weight and tally.members >= needed.members


def _preorder(roots: list[int], delegators: dict[int, list[int]]) -> list[tuple[int, int]]:
    """Each agent under these roots, with the size of its subtree."""
    order, stack = [], roots[::-1]
    while stack:
        order.append(agent := stack.pop())
        stack += reversed(delegators.get(agent, ()))
    sizes: dict[int, int] = {}
    for agent in reversed(order):
        sizes[agent] = 1 + sum(sizes[v] for v in delegators.get(agent, ()))
    return [(agent, sizes[agent]) for agent in order]


def _search(walk: list[_Step], start: _Tally, gain: _Tally, needed: _Tally, steps: int) -> Witness:
    """Take agents from `walk` so that the tally loses, and wins with `gain` added."""
    enough = _Tally(needed.weight - gain.weight, needed.members - gain.members)
    weight_left = [*accumulate((s.own.weight for s in reversed(walk)), initial=0)][::-1]
    members_left = [*accumulate((s.own.members for s in reversed(walk)), initial=0)][::-1]
    last_forced = max((at for at, step in enumerate(walk) if step.always_joins), default=-1)
    came_from: dict[_State, _State | None] = {}
    stack: list[tuple[int, _Tally, _State | None]] = [(0, start, None)]
    while stack:
        if len(came_from) > steps:
            return Witness("undecided")
        at, tally, last_taken = stack.pop()
        at_best = _Tally(tally.weight + weight_left[at], tally.members + members_left[at])
        if (at, tally) in came_from or _wins(tally, needed) or not _wins(at_best, enough):
            continue
        came_from[at, tally] = last_taken
        if at > last_forced and _wins(tally, enough):
            taken = []
            while last_taken is not None:
                taken.append(walk[last_taken[0]].agent)
                last_taken = came_from[last_taken]
            return Witness("swings", tuple(reversed(taken)))
        if not walk[at].always_joins:
            stack.append((walk[at].after_subtree, tally, last_taken))
        stack.append((at + 1, _sum([tally, walk[at].own]), (at, tally)))
    return Witness("never needed")


def swings(election: Election, agent: int, *, gurus_only: bool = False) -> Iterator[list[int]]:
    """Every coalition of the others that the agent swings, with those whom it does not accrue.

    Each of the others is taken or left. A branch ends once the coalition wins without
    the agent, or could not win with it and all who are left.
    """
    forest, rule = election.forest, election.rule
    weights: Sequence[mpq] = election.holdings.held if gurus_only else election.weights
    heads = forest.held([1] * len(weights)) if gurus_only else [1] * len(weights)
    able = [v for v in forest.order if not gurus_only or forest.parents[v] < 0]
    # Its chain and its delegators come first: they settle early what its joining can bring.
    near = [v for v in able if v in forest.chain(agent) or agent in forest.chain(v)]
    others = [v for v in dict.fromkeys([*near, *able, *range(len(weights))]) if v != agent]
    counting = set(able)

    def wins(coalition: set[int]) -> bool:
        accrued = {-1}
        for v in able:
            if v in coalition and forest.parents[v] in accrued:
                accrued.add(v)
        accrued &= counting
        return rule.wins(sum((weights[v] for v in accrued), mpq(0)), sum(heads[v] for v in accrued))

    stack: list[tuple[int, set[int]]] = [(0, set())]
    while stack:
        advance("Listing coalitions", len(stack))
        decided, taken = stack.pop()
        if wins(taken) or not wins({agent, *taken, *others[decided:]}):
            continue
        if decided == len(others):
            yield sorted(taken)
        else:
            stack += (decided + 1, taken), (decided + 1, {*taken, others[decided]})
