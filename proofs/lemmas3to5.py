"""Lemmas 3 to 5, on which Theorem 3 rests. In all of them k agents delegate to agent 0."""

from collections.abc import Iterator

import sympy
import z3
from sympy import binomial

from exactld.model.game import moved
from proofs.claim import ARGUED, BOUNDED, claim
from proofs.induction import BY_INDUCTION, DELEGATE, MEMBER, Accrual, I, J, K, redirected, within
from proofs.lemma6 import each_delegator_doubles
from proofs.profiles import Choices, majorities, star, swings
from proofs.solvers import BOTH, valid

Count = int | sympy.Expr
N, JOINED, QUOTA = sympy.symbols("n k quota", integer=True, positive=True)
STARS = "unit weights, quotas above half, n <= {n}"
FROM_FORMS = "as an inequality between the closed forms: every n, quotas above half"


def of_delegator(n: Count, quota: Count) -> sympy.Expr:
    """Its swings hold agent 0, and quota - 2 of the others."""
    return binomial(n - 2, quota - 2)


def of_guru(n: Count, k: Count, quota: Count) -> sympy.Expr:
    """With agent 0 everyone counts. Without it only gurus do, and delegators are free."""
    return binomial(n - 2, quota - 2) + 2**k * binomial(n - k - 2, quota - 1)


def of_defector(n: Count, k: Count, quota: Count) -> sympy.Expr:
    """One of the k has gone over to another guru, who must be present."""
    with_agent_0 = binomial(n - 3, quota - 3)
    return with_agent_0 + 2 ** (k - 1) * binomial(n - k - 2, quota - 2)


def stars(most: int) -> Iterator[tuple[int, int, int, Choices]]:
    """Agent 1 is a delegator if there is any, and the last agent is a guru."""
    for n in range(3, most + 1):
        for k in range(n - 1):
            yield from ((n, k, quota, star(n, k)) for quota in majorities(n))


@claim("Closed forms of DB in a star", BOUNDED, STARS, "sympy against the definition", (5, 12))
def closed_forms(most: int, twin: bool) -> bool:
    return all(
        swings(d, n - 1, quota) == of_guru(n, k, quota)
        and (not k or swings(d, 1, quota) == of_delegator(n, quota))
        and (not k or swings(moved(d, 1, n - 1), 1, quota) == of_defector(n, k + twin, quota))
        for n, k, quota, d in stars(most)
    )


@claim("Lemma 3: a newcomer leaves the delegators' power as it is", ARGUED, "every n", BY_INDUCTION)
def lemma_3(_: int, twin: bool) -> bool:
    """With i present, j's joining i changes nobody's accrual. Without i, delegator k adds none."""
    before, after = Accrual("before"), Accrual("after", redirected(J, I))
    given = z3.Distinct(I, J, K), DELEGATE(I) == I, DELEGATE(J) == J, DELEGATE(K) == I
    present = z3.Or(twin, MEMBER(I))

    def adds_nothing(accrual: Accrual) -> bool:
        without_k = Accrual("without_k", accrual.delegate, lambda x: z3.And(MEMBER(x), x != K))
        return within(accrual, without_k, z3.Not(MEMBER(I)), *given)

    pairs = (before, after), (after, before)
    return all(within(a, b, present, *given) and adds_nothing(a) for a, b in pairs)


@claim(
    "Lemma 4, for gurus: a newcomer adds nothing to the other gurus' power",
    ARGUED,
    FROM_FORMS,
    f"sympy, {BOTH}",
)
def lemma_4(_: int, twin: bool) -> bool:
    """Only the second term changes: 0 stays 0, and else its factor is 2 (m - quota + 1) / m."""
    now, then = (of_guru(N, k, QUOTA) - of_delegator(N, QUOTA) for k in (JOINED, JOINED + 1))
    m = N - JOINED - 2  # the gurus besides this one and agent 0
    factor = sympy.simplify(sympy.combsimp(then / now) - 2 * (m - QUOTA + 1) / m) == 0
    n, k, quota = z3.Ints("n k quota")
    at_most_one = 2 * (n - k - 2 - quota + 1) <= n - k - 2
    return factor and valid([at_most_one], [k >= 0, z3.Or(twin, 2 * quota > n)])


@claim(
    "Lemma 5: a delegator gains no power under another guru", ARGUED, FROM_FORMS, f"sympy, {BOTH}"
)
def lemma_5(_: int, twin: bool) -> bool:
    """By Pascal's rule the difference is that of the corrected Lemma 6."""
    staying, gurus = JOINED - (0 if twin else 1), N - JOINED - 2
    sides = binomial(gurus + staying, QUOTA - 2) - 2**staying * binomial(gurus, QUOTA - 2)
    difference = of_delegator(N, QUOTA) - of_defector(N, JOINED, QUOTA)
    same = sympy.combsimp(sympy.expand(difference - sides)) == 0
    return same and each_delegator_doubles(apart=3, margin=1)


@claim("Lemmas 3 to 5, and 4 as stated for delegators", BOUNDED, STARS, "the definition", (5, 12))
def directly(most: int, twin: bool) -> bool:
    def hold(n: int, k: int, quota: int, d: Choices) -> bool:
        more = star(n, k + 1)
        loss = [swings(d, agent, quota) - swings(more, agent, quota) for agent in range(n)]
        stays = not k or swings(d, 1, quota) >= swings(moved(d, 1, n - 1), 1, quota)
        return not any(loss[1 : k + 1]) and min(loss[0 if twin else 1 :]) >= 0 and stays

    return all(hold(*case) for case in stars(most))
