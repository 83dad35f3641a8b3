"""Hoeffding's bound, with a union bound over agents. Every rounding weakens the claim."""

import gmpy2
from gmpy2 import mpfr, mpq

from exactld.model.numbers import decimal_text, rounded


def half_width(samples: int, delta: mpq, agents: int) -> mpq:
    """A distance that, but for a chance of delta, none of so many agents' estimates exceeds.

    >>> float(half_width(15_000, mpq(1, 20), 1))
    0.0110888525
    """
    with rounded("up"):
        return mpq(decimal_text(gmpy2.sqrt(mpfr(_exponent(delta, agents) / samples)), 9, "up"))


def samples_needed(epsilon: mpq, delta: mpq, agents: int) -> int:
    """How many samples bring the half-width down to epsilon.

    >>> samples_needed(mpq(11, 1000), mpq(1, 20), 1)
    15244
    """
    return int(-(-_exponent(delta, agents) // epsilon**2))


def _exponent(delta: mpq, agents: int) -> mpq:
    """What samples * epsilon^2 must reach."""
    with rounded("up"):
        return mpq(gmpy2.log(mpfr(2 * agents / delta))) / 2
