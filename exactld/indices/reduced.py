"""An election cut down to what counting needs."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import accumulate
from math import gcd
from typing import TypeVar

from gmpy2 import mpq

from exactld.model.election import Election
from exactld.model.forest import Forest
from exactld.model.numbers import common_denominator
from exactld.model.rules import FAIR, MIN_MEMBERS, SUPPORT

_Value = TypeVar("_Value")


@dataclass(frozen=True, slots=True)
class Reduced:
    """The agents who may matter, numbered in preorder, with the smallest whole weights.

    Member v's subtree is the range from v to v + sizes[v]. A guru's parent is -1. Member v joins
    a coalition with `chances[v]`, and None stands for fair coins.

    If `min_members` is not 0, a winner must also accrue that many *heads*. A member has one head,
    but in the gurus-only game a guru has those of its whole tree. Only then may a subtree be
    weightless.
    """

    agents: list[int]  # positions in the election
    parents: list[int]
    sizes: list[int]
    weights: list[int]
    quotas: Sequence[int]  # from the lowest to the highest; mostly there is one
    chances: tuple[mpq, ...] | None = None
    min_members: int = 0
    heads: Sequence[int] = ()

    def __len__(self) -> int:
        return len(self.agents)

    @property
    def quota(self) -> int:
        """The highest quota."""
        return self.quotas[-1]

    def spread(self, values: Sequence[_Value], count: int, dummy: _Value) -> list[_Value]:
        """Put the members' values back in the order of the election's `count` agents."""
        spread = [dummy] * count
        for agent, value in zip(self.agents, values, strict=True):
            spread[agent] = value
        return spread

    def held(self) -> list[int]:
        """The weight of each member's subtree."""
        if max(self.parents, default=-1) < 0:
            return self.weights
        running = [0, *accumulate(self.weights)]
        return [running[v + size] - running[v] for v, size in enumerate(self.sizes)]

    def reweighed(self, weights: Sequence[int], quota: int) -> "Reduced":
        """The same election, given other weights that are known to have the same winners."""
        fewer = self.with_weights(weights, quota)
        return replace(fewer, agents=[self.agents[v] for v in fewer.agents])

    def with_weights(self, weights: Sequence[int], quota: int) -> "Reduced":
        """The same forest and chances under one other condition. Its `agents` are members here."""
        forest = Forest([v if parent < 0 else parent for v, parent in enumerate(self.parents)])
        fewer = reduce(forest, weights, quota)
        return replace(fewer, chances=self.chances and tuple(self.chances[v] for v in fewer.agents))


def members_of(
    election: Election, *, gurus_only: bool = False, quotas: Sequence[mpq] = ()
) -> Reduced:
    """Reduce the delegative simple game, or the game in which gurus hold all they received.

    Rising `quotas` replace the election's own. Whoever may matter at one of them then stays.
    """
    election.rule.require_only([SUPPORT, MIN_MEMBERS], "counting coalitions")
    weights, quota = election.integer_form
    forest, least = election.forest, election.min_members or 0
    heads = [1] * len(weights) if least else []
    if election.support and not gurus_only and 0 in election.support:
        forest = _without_hopeless(forest, election.support)
    if gurus_only:
        weights, heads = tuple(forest.held(weights)), heads and forest.held(heads)
        forest = forest.of_gurus()
    if quotas:
        scale = common_denominator(election.weights)
        whole = [int(-(-each * scale // 1)) for each in quotas]
        members = _may_matter(forest, weights, whole, heads, least)
    elif least:
        members = _reduce_double_majority(forest, weights, quota, heads, least)
    else:
        members = reduce(forest, weights, quota)
    if election.support is None:
        return members
    chances = tuple([election.support[agent] for agent in members.agents])
    return members if all(p == FAIR for p in chances) else replace(members, chances=chances)


def reduce(forest: Forest, weights: Sequence[int], quota: int) -> Reduced:
    """Drop the evident dummies, which changes nobody's index, and shrink the weights.

    Evident dummies have no guru, or hold no weight, or are distant. If the quota is out of
    reach, that is everybody; beside a dictator, everybody else.
    """
    members = _numbered(forest, _may_swing(forest, weights, quota), weights, [quota])
    total = sum(members.weights)
    if total < members.quota:
        return Reduced([], [], [], [], [quota])
    if members.quota in members.weights:
        # Its delegators are distant and gone, so a guru with the quota is its whole tree.
        v = members.weights.index(members.quota)
        if members.parents[v] < 0 and total < 2 * members.quota:
            return Reduced([members.agents[v]], [-1], [1], [1], [1])
    return members


def _without_hopeless(forest: Forest, support: Sequence[mpq]) -> Forest:
    """Cut off whoever never joins under another such agent: no single change lets it accrue."""
    choices = list(forest.choices)
    blocked = set()
    for agent in forest.order:
        if forest.parents[agent] in blocked:
            blocked.add(agent)
            if not support[agent]:
                choices[agent] = None
        elif not support[agent]:
            blocked.add(agent)
    return Forest(choices)


def _reduce_double_majority(
    forest: Forest, weights: Sequence[int], quota: int, heads: Sequence[int], least: int
) -> Reduced:
    """Keep one condition if it implies the other. Else keep whoever may matter to either."""
    own_weights, own_heads = ([each[v] for v in forest.order] for each in (weights, heads))
    if _implies(own_weights, quota, own_heads, least):
        return reduce(forest, weights, quota)
    if _implies(own_heads, least, own_weights, quota):
        return reduce(forest, heads, least)
    return _may_matter(forest, weights, [quota], heads, least)


def _may_matter(
    forest: Forest, weights: Sequence[int], quotas: Sequence[int], heads: Sequence[int], least: int
) -> Reduced:
    """Keep whoever may swing by weight or by heads. Distant at the top quota is distant at all."""
    agents = _may_swing(forest, weights, quotas[-1])
    if not least:
        return _numbered(forest, agents, weights, quotas)
    needed = {*agents, *_may_swing(forest, heads, least)}
    agents = [agent for agent in forest.order if agent in needed]
    members = _numbered(forest, agents, weights, quotas)
    return replace(members, min_members=least, heads=[min(heads[v], least) for v in agents])


def _implies(first: list[int], first_quota: int, second: list[int], second_quota: int) -> bool:
    """Is it evident that every set that reaches the first quota reaches the second?

    A set that misses the second has no more of the first than a greedy knapsack, which may take
    a fraction of its last item.
    """
    room, most = second_quota - 1, sum(a for a, b in zip(first, second, strict=True) if not b)
    items = [(a, b) for a, b in zip(first, second, strict=True) if b]
    # Two ratios that differ do so by 1 / max(second)^2 or more, so this key keeps their order.
    places = 2 * max(second, default=0).bit_length()
    items.sort(key=lambda item: (item[0] << places) // item[1], reverse=True)
    for a, b in items:
        if b > room:
            return most + a * room // b < first_quota
        most, room = most + a, room - b
    return most < first_quota


def _may_swing(forest: Forest, weights: Sequence[int], quota: int) -> list[int]:
    """In preorder, the agents who hold some weight under a chain that is short of the quota."""
    held, parents = forest.held(weights), forest.parents
    chain_weight = {-1: 0}  # kept only for agents who hold weight for others
    agents = []
    for agent in forest.order:
        if held[agent] and (above := chain_weight.get(parents[agent], quota)) < quota:
            agents.append(agent)
            if held[agent] > weights[agent]:
                chain_weight[agent] = above + weights[agent]
    return agents


def _numbered(
    forest: Forest, agents: list[int], weights: Sequence[int], quotas: Sequence[int]
) -> Reduced:
    """These agents alone, with their weights capped at the top quota and in the largest unit."""
    top = quotas[-1]
    member = [-1] * (len(weights) + 1)  # the last entry answers for a guru's parent, -1
    for v, agent in enumerate(agents):
        member[agent] = v
    parents = [member[forest.parents[agent]] for agent in agents]
    kept = [weight if (weight := weights[agent]) < top else top for agent in agents]
    if (unit := gcd(*kept)) > 1:
        kept, quotas = [weight // unit for weight in kept], [-(-q // unit) for q in quotas]
    sizes = [1] * len(agents)
    for v in range(len(agents) - 1, 0, -1):
        if (parent := parents[v]) >= 0:
            sizes[parent] += sizes[v]
    return Reduced(agents, parents, sizes, kept, quotas)
