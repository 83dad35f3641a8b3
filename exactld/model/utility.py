"""Utility, DB^alpha times the guru's accuracy, and how to compare it without rounding."""

from collections.abc import Callable, Mapping
from functools import cmp_to_key
from typing import Any, TypeAlias

import gmpy2
from gmpy2 import mpfr, mpq

from exactld.model.game import Game
from exactld.model.numbers import Rounding, rounded

# What a choice brings an agent: its swings, and its guru if it has one.
Outcome: TypeAlias = tuple[int, int | None]

_SMALL_DENOMINATOR = 100


def ranking(game: Game) -> Callable[[Outcome], Any]:
    """A sort key that orders outcomes exactly as their utilities.

    For alpha = a/b it is swings^a * accuracy^b, unless b is too large to raise anything to.
    """
    a, b = int(game.alpha.numerator), int(game.alpha.denominator)
    if b <= _SMALL_DENOMINATOR:
        raised = {None: 0} | {guru: q**b for guru, q in enumerate(game.accuracies)}
        return lambda outcome: outcome[0] ** a * raised[outcome[1]]
    accuracy = {None: 0} | dict(enumerate(game.accuracies))

    def compare(one: Outcome, other: Outcome) -> int:
        (s, p), (t, q) = (one[0], accuracy[one[1]]), (other[0], accuracy[other[1]])
        if not (s and p and t and q) or s == t or p == q:
            return int(gmpy2.sign(s * p - t * q))
        # A tie makes s/t a b-th power, so s or t has more than b bits.
        if b < max(s, t).bit_length():
            return int(gmpy2.sign(s**a * p**b - t**a * q**b))
        return _sign_of_logarithm(game.alpha, mpq(s, t), p / q)

    return cmp_to_key(compare)


def _sign_of_logarithm(alpha: mpq, base: mpq, factor: mpq) -> int:
    """The sign of log(base^alpha * factor), known not to be 0, from ever finer enclosures."""

    def bound(rounding: Rounding, precision: int) -> mpq:
        with rounded(rounding, precision):
            return alpha * mpq(gmpy2.log(mpfr(base))) + mpq(gmpy2.log(mpfr(factor)))

    precision = 64
    while True:
        if bound("down", precision) > 0:
            return 1
        if bound("up", precision) < 0:
            return -1
        precision *= 2


def best_choices(outcomes: Mapping[int, Outcome], rank: Callable[[Outcome], Any]) -> list[int]:
    """All choices with the highest utility."""
    ranks = {choice: rank(outcome) for choice, outcome in outcomes.items()}
    highest = max(ranks.values())
    return [choice for choice, value in ranks.items() if value == highest]


def utility(game: Game, outcome: Outcome, coalitions: int | None = None) -> mpq | mpfr:
    """The utility, for showing: exact where it is rational, else good to 100 bits.

    Swings are out of all coalitions of the others, or out of so many sampled ones.
    """
    swings, guru = outcome
    if guru is None or not game.alpha:
        return mpq(0) if guru is None else game.accuracies[guru]
    power = mpq(swings, coalitions or 2 ** (len(game.names) - 1))
    # Past that degree only 0 and 1 have roots.
    degree = min(game.alpha.denominator, power.denominator.bit_length() + 1)
    top, bottom = (gmpy2.iroot(part, degree) for part in (power.numerator, power.denominator))
    if top[1] and bottom[1]:
        return mpq(top[0], bottom[0]) ** min(game.alpha.numerator, degree) * game.accuracies[guru]
    with rounded("nearest"):
        return mpfr(power) ** mpfr(game.alpha) * game.accuracies[guru]
