"""How unequally power or weight is spread."""

from collections import Counter
from collections.abc import Sequence
from itertools import accumulate
from operator import mul
from typing import NamedTuple

from gmpy2 import lcm, mpq, mpz

TOP = 10


class Concentration(NamedTuple):
    """The Gini coefficient, the sum of the squared shares, and the share of the ten largest."""

    gini: mpq
    hhi: mpq
    top_ten: mpq


def of_weights(weights: Sequence[int]) -> Concentration:
    """Exactly, from whole weights.

    >>> list(map(str, of_weights([1, 3])))
    ['1/4', '5/8', '1']
    """
    rising, count, total = sorted(weights), len(weights), sum(weights)
    differences = (count + 1) * total - 2 * sum(accumulate(rising))
    return Concentration(
        mpq(differences, count * total),
        mpq(sum(map(mul, rising, rising)), total**2),
        mpq(sum(rising[-TOP:]), total),
    )


def gini(values: Sequence[mpq]) -> mpq:
    """The Gini coefficient: 0 if all are equal, near 1 if one has everything.

    >>> str(gini([mpq(0), mpq(0), mpq(0), mpq(1)]))
    '3/4'
    """
    # Symmetric agents share one long fraction, and whole numbers sort far faster than fractions.
    distinct = {id(value): value for value in values}
    common = lcm(1, *{value.denominator for value in distinct.values()})
    groups = sorted(
        (distinct[key].numerator * (common // distinct[key].denominator), size)
        for key, size in Counter(map(id, values)).items()
    )
    total, differences, smaller = mpz(0), mpz(0), 0
    for value, size in groups:
        larger = len(values) - smaller - size
        differences += value * size * (smaller - larger)
        total += value * size
        smaller += size
    return mpq(differences, len(values) * total) if total else mpq(0)
