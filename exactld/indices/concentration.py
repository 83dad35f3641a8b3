"""How unequally power is spread."""

from collections import Counter
from collections.abc import Sequence

from gmpy2 import lcm, mpq, mpz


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
