"""Lemma 6: C(a + k, quota - 2) >= 2^k C(a, quota - 2), stated for n = a + k + 2 agents.

It fails by one agent. Lemma 5 needs it only for n = a + k + 3, since the mover is not among the
k delegators who stay, and there it holds.
"""

from collections.abc import Iterator
from math import comb

import sympy
import z3

from proofs.claim import ARGUED, REFUTED, claim
from proofs.profiles import majorities
from proofs.solvers import BOTH, valid


def counterexamples(most: int, apart: int) -> Iterator[tuple[int, int, int, int]]:
    for n in range(most + 1):
        for k in range(1, n - apart):
            for quota in majorities(n):
                if comb(n - apart, quota - 2) < 2**k * comb(a := n - apart - k, quota - 2):
                    yield n, a, k, quota


@claim(
    "Lemma 6 as stated",
    REFUTED,
    "n = 5, n' = 2, n* = 1, quota 3 gives 3 >= 4; no smaller n fails",
    "arithmetic",
)
def as_stated(_: int, twin: bool) -> bool:
    return list(counterexamples(5, apart=3 if twin else 2)) == [(5, 2, 1, 3), (5, 1, 2, 3)]


def each_delegator_doubles(apart: int, margin: int) -> bool:
    """Induction on k: one more agent at least doubles a binomial coefficient that is not 0."""
    m, b = sympy.symbols("m b", integer=True, positive=True)
    ratio = sympy.combsimp(sympy.binomial(m + 1, b) / sympy.binomial(m, b))
    n, quota, size = z3.Ints("n quota size")
    given = [2 * quota >= n + margin, quota - 2 <= size, size + 1 <= n - apart]
    doubles = size + 1 >= 2 * (size + 1 - (quota - 2))
    return sympy.simplify(ratio - (m + 1) / (m + 1 - b)) == 0 and valid([doubles], given)


@claim("Lemma 6 with n = n' + n* + 3", ARGUED, "every n, quotas above half", f"sympy, {BOTH}")
def corrected(_: int, twin: bool) -> bool:
    return each_delegator_doubles(apart=2 if twin else 3, margin=1)


@claim("Lemma 6 as stated, but for odd n at the lowest quota", ARGUED, "every n", f"sympy, {BOTH}")
def at_other_quotas(_: int, twin: bool) -> bool:
    return each_delegator_doubles(apart=2, margin=1 if twin else 2)
