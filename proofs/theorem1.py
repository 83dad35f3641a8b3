"""Around Theorem 1, which Coq proves: which of the five axioms does it need?

The family starts from every election among three voters of weight 1, and is closed under blocs
and under every AND and OR in which each voter appears once. As in the paper's proof, elections
with the same agents, weights, delegations and winning coalitions are one election.
"""

from collections.abc import Iterable, Iterator
from functools import cache
from itertools import combinations, permutations, product
from typing import NamedTuple, TypeAlias

import z3

from exactld import Election, notions
from proofs.claim import BOUNDED, REFUTED, claim
from proofs.profiles import accrued, majorities, subsets
from proofs.solvers import BOTH, valid

Agent: TypeAlias = str  # the voters in a bloc, such as "02"

AXIOMS = {"NP", "MP", "ET", "BP", "SP"}
FAMILY = "all elections made from {n} voters by blocs, AND and OR"
LINEAR = f"a linear system, by {BOTH}"


class Vote(NamedTuple):
    delegations: frozenset[tuple[Agent, Agent | None]]
    winning: frozenset[frozenset[Agent]]

    @property
    def agents(self) -> frozenset[Agent]:
        return frozenset(dict(self.delegations))

    def wins(self, coalition: Iterable[Agent]) -> bool:
        return self.agents.intersection(coalition) in self.winning

    def swings(self, agent: Agent) -> int:
        return sum(agent in c and c - {agent} not in self.winning for c in self.winning)


def plain(voters: int) -> Iterator[Vote]:
    for group in filter(None, subsets(range(voters))):
        names, count = sorted(map(str, group)), len(group)
        for d, quota in product(product([None, *range(count)], repeat=count), majorities(count)):
            won = (c for c in subsets(range(count)) if len(accrued(d, c)) >= quota)
            yield Vote(
                frozenset(zip(names, (None if to is None else names[to] for to in d), strict=True)),
                frozenset(frozenset(names[v] for v in c) for c in won),
            )


def blocs(vote: Vote) -> Iterator[tuple[Agent, Agent, Agent, Vote]]:
    d = dict(vote.delegations)
    for i, j in permutations(d, 2):
        if (d[i], d[j]) == (i, j) or (d[i] == j and d[j] != i):
            bloc = "".join(sorted(i + j))
            new = {None: None} | {a: bloc if a in (i, j) else a for a in d}
            won = (frozenset(new[a] for a in c) for c in vote.winning if (i in c) == (j in c))
            merged = frozenset((new[a], new[to]) for a, to in d.items() if a != i)
            yield i, j, bloc, Vote(merged, frozenset(won))


@cache
def united(first: frozenset, second: frozenset) -> frozenset | None:
    """The delegations of a composition, or None if the two cannot be composed."""
    one, other = dict(first), dict(second)
    union = {agent: one.get(agent) or other.get(agent) for agent in one | other}
    fits = all(
        to == (union[a] if union[a] in d else None) for d in (one, other) for a, to in d.items()
    )
    voters = "".join(union)
    return frozenset(union.items()) if fits and len(set(voters)) == len(voters) else None


def compositions(family: set[Vote]) -> Iterator[tuple[Vote, Vote, Vote, Vote]]:
    for first, second in combinations(family, 2):
        if delegations := united(first.delegations, second.delegations):
            coalitions = list(subsets(dict(delegations)))
            one, other = (frozenset(filter(vote.wins, coalitions)) for vote in (first, second))
            yield first, second, Vote(delegations, one & other), Vote(delegations, one | other)


@cache
def closed_family(voters: int) -> list[Vote]:
    family, size = set(plain(voters)), 0
    while size < (size := len(family)):
        family |= {bloc[-1] for vote in family for bloc in blocs(vote)}
        family |= {vote for related in compositions(family) for vote in related}
    return list(family)


def forced(voters: int, axioms: set[str]) -> bool:
    """Is DB the only solution of these axioms' equations?"""
    family = closed_family(voters)
    index = {(v, a): z3.Real(f"f{k}_{a}") for k, v in enumerate(family) for a in v.agents}

    def equations() -> Iterator[tuple[str, z3.BoolRef]]:
        for (vote, i), f in index.items():
            if vote.swings(i) == 0:
                yield "NP", f == 0
            if vote.swings(i) == 2 ** (len(vote.agents) - 1):
                yield "MP", f == 1
            for j in vote.agents - {i}:
                rest = subsets(vote.agents - {i, j})
                if all(vote.wins(c | {i}) == vote.wins(c | {j}) for c in rest):
                    yield "ET", f == index[vote, j]
        for vote in family:
            for i, j, bloc, merged in blocs(vote):
                yield "BP", index[merged, bloc] == index[vote, i] + index[vote, j]
        for related in compositions(set(family)):
            for i in related[-1].agents if set(related[:2]) != set(related[2:]) else ():
                first, second, both, either = (index.get((vote, i), 0) for vote in related)
                yield "SP", both + either == first + second

    is_db = [f * 2 ** (len(v.agents) - 1) == v.swings(a) for (v, a), f in index.items()]
    return valid([z3.And(is_db)], (equation for name, equation in equations() if name in axioms))


@claim(
    "DB is forced without NP, and not without MP, ET, BP or SP",
    BOUNDED,
    FAMILY,
    LINEAR,
    (3, 3),
    lambda: [f"Theorem 1: the family has {len(closed_family(3)):,} elections."],
)
def independence(voters: int, twin: bool) -> bool:
    spare = "MP" if twin else "NP"
    return all(forced(voters, AXIOMS - {axiom}) == (axiom == spare) for axiom in sorted(AXIOMS))


@claim(
    "The paper's step in SP: an agent of one part has no swing under AND",
    REFUTED,
    "two elections of one voter each",
    "the definition",
)
def swings_under_and(_: int, twin: bool) -> bool:
    other = Election.from_delegations({2: None}, abstainers=[2] if twin else [])
    return not notions.is_dummy(notions.compose(Election.from_weights({1: 1}), other, "and"), 1)
