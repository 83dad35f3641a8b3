"""Lemma 1: DB satisfies the five axioms.

Each is checked twice: as stated, on all small elections, and by its step for one coalition,
which holds for any number of agents and adds up to the axiom.
"""

from collections.abc import Iterator
from itertools import combinations, combinations_with_replacement, permutations

import z3

from exactld import Election, notions
from proofs.claim import ARGUED, BOUNDED, REFUTED, claim
from proofs.induction import BY_INDUCTION, DELEGATE, EVERY_N, MEMBER, Accrual, I, J, all_accrued
from proofs.profiles import Choices, Coalition, accrued, subsets, without
from proofs.solvers import BOTH, every, one_if, total, valid
from proofs.symbolic import ALL_SHAPES, on_every_shape, swing_count, swings, wins

SIZES = (3, 6)


@claim("Lemma 1, NP and MP: a dummy has 0, a dictator 1", BOUNDED, ALL_SHAPES, BOTH, SIZES)
def no_and_maximum_power(n: int, twin: bool) -> bool:
    def goals(d: Choices) -> Iterator[z3.BoolRef]:
        for i in range(len(d)):
            pairs = [(wins(d, c), wins(d, c | {i})) for c in without(d, i)]
            dummy = every(before == after for before, after in pairs[twin:])
            dictator = every(z3.And(before == 0, after == 1) for before, after in pairs)
            yield z3.Implies(dummy, swings(d, i) == 0)
            yield z3.Implies(dictator, swings(d, i) == 2 ** (len(d) - 1))

    return on_every_shape(n, goals)


@claim("Lemma 1, ET: symmetric agents are equal", BOUNDED, ALL_SHAPES, BOTH, SIZES)
def equal_treatment(n: int, twin: bool) -> bool:
    def goals(d: Choices) -> Iterator[z3.BoolRef]:
        for i, j in combinations(range(len(d)), 2):
            alike = [wins(d, c | {i}) == wins(d, c | {j}) for c in without(d, i, j)]
            yield z3.Implies(every(alike[twin:]), swings(d, i) == swings(d, j))

    return on_every_shape(n, goals)


def bloc_swings(d: Choices, i: int, j: int) -> z3.ArithRef:
    """The bloc takes j's name and choice, and i's weight counts whenever j's does."""
    merged = tuple(None if v == i else j if to == i else to for v, to in enumerate(d))

    def counted(coalition: Coalition) -> Coalition:
        found = accrued(merged, coalition)
        return found | {i} if j in found else found

    return swing_count((counted(c), counted(c | {j})) for c in without(d, i, j))


@claim(
    "Lemma 1, BP: a bloc has its members' sum",
    BOUNDED,
    ALL_SHAPES + "; not the two agents of a 2-cycle",
    BOTH,
    SIZES,
)
def bloc_principle(n: int, twin: bool) -> bool:
    def goals(d: Choices) -> Iterator[z3.BoolRef]:
        for i, j in permutations(range(len(d)), 2):
            if twin or (d[i], d[j]) == (i, j) or (d[i] == j and d[j] != i):
                yield swings(d, i) + swings(d, j) == 2 * bloc_swings(d, i, j)

    return on_every_shape(n, goals)


@claim(
    "BP for a 2-cycle, if its bloc then votes",
    REFUTED,
    "1 and 2 delegate to each other, 3 votes, quota 2",
    "the definition",
)
def bloc_of_a_cycle(_: int, twin: bool) -> bool:
    cycle = Election.from_delegations({1: 2, 2: 1, 3: None}, quota=2)
    voting = Election.from_weights({"1+2": 2, 3: 1}, quota=2)
    bloc = notions.form_bloc(cycle, 1, 2) if twin else voting  # our own bloc abstains
    return notions.banzhaf(bloc, "1+2") != notions.banzhaf(cycle, 1) + notions.banzhaf(cycle, 2)


def power_in(agents: Coalition, won: dict[Coalition, z3.ArithRef], i: int) -> z3.ArithRef:
    """DB in any simple game, and 0 for an agent who is not in it."""
    changes = (won[c] - won[c - {i}] for c in subsets(agents) if i in c)
    return 2 * total(changes) / 2 ** len(agents)


@claim(
    "Lemma 1, SP: AND plus OR is the parts' sum",
    BOUNDED,
    "any two simple games with n <= {n} agents between them",
    BOTH,
    SIZES,
)
def sum_principle(n: int, twin: bool) -> bool:
    def holds(shared_from: int, shared_to: int, count: int) -> bool:
        union = frozenset(range(count))
        parts = frozenset(range(shared_to)), frozenset(range(shared_from, count))
        first, second, both, either = (
            {c: z3.Real(f"{name}{sum(2**v for v in c & agents)}") for c in subsets(union)}
            for name, agents in zip(("a", "b", "and", "or"), (*parts, union, union), strict=True)
        )
        meaning, steps = [], []
        for c in subsets(union):
            a, b = first[c] == 1, second[c] == 1
            meaning += [first[c] == one_if(a), second[c] == one_if(b)]
            meaning += [both[c] == one_if(z3.And(a, b))]
            meaning += [either[c] == one_if(z3.Xor(a, b) if twin else z3.Or(a, b))]
            steps.append(both[c] + either[c] == first[c] + second[c])
        sums = (
            power_in(union, both, i) + power_in(union, either, i)
            == power_in(parts[0], first, i) + power_in(parts[1], second, i)
            for i in union
        )
        return valid(steps, meaning) and valid(sums, steps)

    return all(holds(*cuts) for cuts in combinations_with_replacement(range(n + 1), 3) if cuts[-1])


@claim(
    "The paper's step in SP: an agent of one part has no swing under AND",
    REFUTED,
    "two elections of one voter each",
    "the definition",
)
def swings_under_and(_: int, twin: bool) -> bool:
    other = Election.from_delegations({2: None}, abstainers=[2] if twin else [])
    return not notions.is_dummy(notions.compose(Election.from_weights({1: 1}), other, "and"), 1)


@claim(
    "Lemma 1, all five axioms",
    ARGUED,
    EVERY_N + "; BP not for the two agents of a 2-cycle",
    "one coalition's step; for BP also " + BY_INDUCTION,
)
def for_every_n(_: int, twin: bool) -> bool:
    # Whether a coalition of other agents wins alone, with i, with j and with both.
    alone, with_i, with_j, with_both = map(one_if, z3.Bools("alone with_i with_j with_both"))
    of_i, of_j = with_i - alone + with_both - with_j, with_j - alone + with_both - with_i
    a, b = z3.Bools("first second")
    steps = [
        z3.Implies(z3.And(with_i == alone, with_both == with_j), of_i == 0),
        z3.Implies(z3.And(with_i + with_both == 2, alone + with_j == 0), of_i == 2),
        z3.Implies(with_i == with_j, of_i == of_j),
        of_i + of_j == 2 * (with_both - alone),
        one_if(z3.And(a, b)) + one_if(z3.Or(a, b)) == one_if(a) + one_if(b),
    ]

    # BP also needs the bloc, named j, to accrue what i and j do when they come and go together.
    def renamed(x: z3.ExprRef) -> z3.ExprRef:
        return z3.If(x == I, J, x)

    apart = Accrual("apart")
    bloc = Accrual("bloc", lambda x: renamed(DELEGATE(x)), lambda x: z3.And(MEMBER(x), x != I))
    gurus = z3.And(DELEGATE(I) == I, DELEGATE(J) == J)
    adjacent = z3.And(DELEGATE(I) == J, z3.Or(twin, DELEGATE(J) != I))
    given = [I != J, MEMBER(I) == MEMBER(J), z3.Or(gurus, adjacent)]
    return (
        valid(steps)
        and all_accrued(apart, lambda x: bloc(renamed(x)), given, [bloc])
        and all_accrued(bloc, lambda x: z3.And(apart(x), z3.Or(x != J, apart(I))), given, [apart])
    )
