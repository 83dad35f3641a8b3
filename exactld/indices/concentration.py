"""How unequally power is spread."""

from collections.abc import Sequence
from math import fsum

from gmpy2 import mpq

from exactld.indices.result import Power

_FLOAT_ERROR = 1e-14  # shares sum to about 1, and each term is rounded twice


def gini(values: Sequence[mpq]) -> mpq:
    """The Gini coefficient: 0 if all are equal, near 1 if one has everything.

    >>> str(gini([mpq(0), mpq(0), mpq(0), mpq(1)]))
    '3/4'
    """
    count, total = len(values), sum(values)
    spread = sum((2 * rank + 1 - count) * value for rank, value in enumerate(sorted(values)))
    return spread / (count * total) if total else mpq(0)


def gini_bounds(result: Power) -> tuple[float, float]:
    """An interval for the Gini coefficient of power.

    The k-th smallest share lies between the k-th smallest lower and upper bounds.
    """
    lowers = sorted(float(agent.share_lower) for agent in result.agents)
    uppers = sorted(float(agent.share_upper) for agent in result.agents)
    count, half = len(lowers), len(lowers) // 2

    def spread(shares: list[float]) -> float:
        return fsum((2 * rank + 1 - count) * share for rank, share in enumerate(shares)) / count

    slack = _FLOAT_ERROR * (1 + fsum(uppers))
    least, most = spread(uppers[:half] + lowers[half:]), spread(lowers[:half] + uppers[half:])
    return max(least - slack, 0), min(most + slack, 1)
