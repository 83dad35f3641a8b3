"""Accuracies on the scale on which every alpha acts like 1.

A utility swings^alpha * accuracy orders outcomes as swings * accuracy^(1/alpha) does. Call that
power of an accuracy its *strength*. So a game at alpha 1/2 with accuracies 0.6 and 0.9 has the
equilibria of the game at alpha 1 with 0.36 and 0.81. All that alpha changes is the range of the
strengths: accuracies above 1/2 have strengths above 2^(-1/alpha).
"""

import gmpy2
from gmpy2 import mpfr, mpq

from exactld.model.numbers import Rounding, rounded


def weakest(alpha: mpq, bits: int) -> tuple[mpq, mpq]:
    """Bounds on the strength of the accuracy 1/2, which meet as `bits` grows.

    >>> [str(bound) for bound in (*weakest(mpq(1, 2), 8), *weakest(mpq(3, 4), 4))]
    ['1/4', '1/4', '3/8', '7/16']
    """
    if 1 / alpha > bits:
        return mpq(0), mpq(1, 2**bits)

    def bound(rounding: Rounding) -> mpq:
        with rounded(rounding, bits):
            return mpq(gmpy2.exp2(mpfr(-1 / alpha)))

    return bound("down"), bound("up")


def accuracy(strength: mpq, alpha: mpq, decimals: int) -> mpq:
    """The accuracy of this strength, rounded up so that it stays above 1/2."""
    exact = strength
    if alpha != 1:
        with rounded("down", 64 + 4 * decimals):
            exponent = mpfr(alpha)
        with rounded("up", 64 + 4 * decimals):
            exact = mpq(mpfr(strength) ** exponent)
    return -mpq(-exact * 10**decimals // 1, 10**decimals)
