"""Facts 1 to 3: how DB depends on the delegations."""

from collections.abc import Iterator
from itertools import permutations

import z3

from exactld.model.game import moved
from proofs.claim import ARGUED, BOUNDED, claim
from proofs.induction import (
    BY_INDUCTION,
    DELEGATE,
    EVERY_N,
    MEMBER,
    Accrual,
    I,
    J,
    K,
    redirected,
    within,
)
from proofs.profiles import Choices
from proofs.solvers import BOTH, one_if, valid
from proofs.symbolic import ALL_SHAPES, QUOTA, on_every_shape, swings

FIRST = "Fact 1: delegating never adds power"
SECOND = "Fact 2: a delegate has at least its delegator's power"
THIRD = "Fact 3: skipping an intermediary never costs power"


def at_least(more: z3.ArithRef, less: z3.ArithRef, twin: bool) -> z3.BoolRef:
    return more <= less if twin else more >= less


@claim(FIRST, BOUNDED, ALL_SHAPES, BOTH, (3, 6))
def fact_1(n: int, twin: bool) -> bool:
    def goals(d: Choices) -> Iterator[z3.BoolRef]:
        for i, j in enumerate(d):
            if j != i:
                yield at_least(swings(moved(d, i, i), i), swings(d, i), twin)

    return on_every_shape(n, goals)


@claim(SECOND, BOUNDED, ALL_SHAPES, BOTH, (3, 6))
def fact_2(n: int, twin: bool) -> bool:
    def goals(d: Choices) -> Iterator[z3.BoolRef]:
        for i, j in permutations(range(len(d)), 2):
            if d[i] == j:
                yield at_least(swings(d, j), swings(d, i), twin)

    return on_every_shape(n, goals)


@claim(THIRD, BOUNDED, ALL_SHAPES, BOTH, (3, 6))
def fact_3(n: int, twin: bool) -> bool:
    def goals(d: Choices) -> Iterator[z3.BoolRef]:
        for k, i, j in permutations(range(len(d)), 3):
            if (d[k], d[i]) == (i, j):
                yield at_least(swings(moved(d, k, j), k), swings(d, k), twin)

    return on_every_shape(n, goals)


def keeps_swings(agent: z3.ExprRef, worse: Accrual, better: Accrual, *given: z3.BoolRef) -> bool:
    """A swing survives if no less is accrued with the agent, and no more without it."""
    low_out, low_in, high_out, high_in = weights = z3.Reals("low_out low_in high_out high_in")
    out, into, better_out, better_in = (one_if(weight >= QUOTA) for weight in weights)
    return (
        within(worse, better, MEMBER(agent), *given)
        and within(better, worse, z3.Not(MEMBER(agent)), *given)
        and valid([better_in - better_out >= into - out], [low_in <= high_in, high_out <= low_out])
    )


@claim(FIRST, ARGUED, EVERY_N, BY_INDUCTION)
def fact_1_for_every_n(_: int, twin: bool) -> bool:
    delegating, voting = Accrual("delegating"), Accrual("voting", redirected(I, I))
    return keeps_swings(I, *((voting, delegating) if twin else (delegating, voting)))


@claim(SECOND, ARGUED, EVERY_N, BY_INDUCTION)
def fact_2_for_every_n(_: int, twin: bool) -> bool:
    """DB of j less DB of i is a multiple of: wins with j alone, less wins with i alone."""
    with_i = Accrual("with_i", member=lambda x: z3.Or(MEMBER(x), x == I))
    with_j = Accrual("with_j", member=lambda x: z3.Or(MEMBER(x), x == J))
    given = I != J, z3.Not(MEMBER(I)), z3.Not(MEMBER(J)), z3.Or(twin, DELEGATE(I) == J)
    none, i, j, both = z3.Reals("none i j both")
    identity = (j - none + both - i) - (i - none + both - j) == 2 * (j - i)
    return within(with_i, with_j, *given) and valid([identity])


@claim(THIRD, ARGUED, EVERY_N, BY_INDUCTION)
def fact_3_for_every_n(_: int, twin: bool) -> bool:
    given = z3.Distinct(I, J, K), DELEGATE(K) == I, z3.Or(twin, DELEGATE(I) == J)
    return keeps_swings(K, Accrual("indirect"), Accrual("direct", redirected(K, J)), *given)
