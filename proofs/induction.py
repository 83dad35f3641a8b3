"""Who is accrued, for any number of agents: proofs by induction along a chain of delegations."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple, TypeAlias

import z3

from proofs.solvers import valid

AGENT = z3.DeclareSort("Agent")
X, I, J, K = z3.Consts("x i j k", AGENT)  # noqa: E741
DELEGATE = z3.Function("delegate", AGENT, AGENT)
MEMBER = z3.Function("member", AGENT, z3.BoolSort())
EVERY_N = "every n, all weights and quotas"
BY_INDUCTION = "induction on chains, each step by Z3 and cvc5"

Property: TypeAlias = Callable[[z3.ExprRef], z3.BoolRef]


class Accrual(NamedTuple):
    """The least set with each member who votes or whose delegate is in the set.

    To abstain is to delegate to an agent who is a member of no coalition.
    """

    name: str
    delegate: Callable[[z3.ExprRef], z3.ExprRef] = DELEGATE
    member: Property = MEMBER

    def __call__(self, agent: z3.ExprRef) -> z3.BoolRef:
        return z3.Function(self.name, AGENT, z3.BoolSort())(agent)

    def rule(self, agent: z3.ExprRef, above: Property) -> z3.BoolRef:
        to = self.delegate(agent)
        return z3.And(self.member(agent), z3.Or(to == agent, above(to)))


def redirected(agent: z3.ExprRef, to: z3.ExprRef) -> Callable[[z3.ExprRef], z3.ExprRef]:
    """The profile in which one agent has changed its choice."""
    return lambda x: z3.If(x == agent, to, DELEGATE(x))


def all_accrued(
    accrual: Accrual, have: Property, given: Iterable[z3.BoolRef], others: Sequence[Accrual] = ()
) -> bool:
    """Has everyone accrued the property? Yes, if it holds of gurus and passes to delegators."""
    known = [a(x) == a.rule(x, a) for a in (accrual, *others) for x in (X, I, J, K)]
    step = z3.Implies(accrual.rule(X, lambda to: z3.And(accrual(to), have(to))), have(X))
    return valid([step], [*given, *known])


def within(smaller: Accrual, larger: Accrual, *given: z3.BoolRef) -> bool:
    """Is one accrued set inside the other? Then it weighs no more, and wins only if that does."""
    return all_accrued(smaller, larger, given, [larger])
