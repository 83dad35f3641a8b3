"""Swings in a plain weighted vote: the sparse method again, on machine words.

Each count is split into limbs with spare bits on top, so that NumPy can add a batch of voters to
every limb before any carry is needed. Early batches have few limbs and few totals to touch.
"""

from itertools import pairwise
from typing import TYPE_CHECKING

from gmpy2 import mpz

from exactld.indices.cost import UNAFFORDABLE, Cost
from exactld.indices.reduced import Reduced
from exactld.model.progress import advance

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

_CACHED = 15_000  # words


def cost(members: Reduced) -> Cost:
    """One pass over every limb for each voter."""
    quota = _nearer_quota(members)
    if max(members.parents) >= 0 or quota > 2**28:
        return UNAFFORDABLE
    limbs = len(members) // limb_widths(quota)[1] + 1
    return Cost(
        0.06 + len(members) * limbs * (2e-6 + 4e-10 * quota) + 1e-8 * quota,
        8 * quota * (limbs + 2),
    )


def swings(members: Reduced) -> list[mpz]:
    """Count each voter's swings by dividing it out of the cumulative counts."""
    counts, width = running_sums(members.weights, _nearer_quota(members))
    at_most = counts[:, ::-1]

    def total(part: "NDArray[np.int64]") -> mpz:
        return sum(mpz(limb) << width * k for k, limb in enumerate(part.sum(axis=1).tolist()))

    losing = total(at_most[:, :1])
    by_weight = {
        w: 2 * (total(at_most[:, :: 2 * w]) - total(at_most[:, w :: 2 * w])) - losing
        for w in set(members.weights)
    }
    return [by_weight[weight] for weight in members.weights]


def running_sums(weights: list[int], quota: int) -> tuple["NDArray[np.int64]", int]:
    """The coalitions of weight at most 0, 1, ..., quota - 1, a row for each limb; and its width."""
    import numpy as np

    weights = sorted(weights)
    spare, width = limb_widths(quota)
    counts = np.zeros((len(weights) // width + 1, quota), np.int64)
    counts[0, 0] = reach = 1
    for start in range(0, len(weights), spare):
        advance("Counting swings", start, len(weights))
        batch = weights[start : start + spare]
        for limb in counts[: start // width + 1]:
            _add_voters(limb, batch, reach)
        reach = min(reach + sum(batch), quota)
        carry(counts[: (start + spare) // width + 1, :reach], width)
    np.cumsum(counts, axis=1, out=counts)
    carry(counts, width)
    return counts, width


def _add_voters(limb: "NDArray[np.int64]", weights: list[int], reach: int) -> None:
    """Multiply by 1 + x^weight for each weight. The limb is 0 from `reach` on."""
    for weight in weights:
        reach = min(reach + weight, len(limb))
        # From the top down, in pieces: NumPy copies a source that overlaps its target.
        piece = max(weight, _CACHED)
        for stop in range(reach, weight, -piece):
            start = max(stop - piece, weight)
            limb[start:stop] += limb[start - weight : stop - weight]


def _nearer_quota(members: Reduced) -> int:
    """The weight that blocks has the same swings as the quota, and may be less."""
    return min(members.quota, sum(members.weights) - members.quota + 1)


def limb_widths(quota: int) -> tuple[int, int]:
    """Spare bits, enough to sum a whole limb without overflow, and the bits left for counts."""
    spare = max(quota.bit_length(), 12)
    return spare, 62 - spare


def carry(counts: "NDArray[np.int64]", width: int) -> None:
    """Leave `width` bits in each limb but the last."""
    for lower, upper in pairwise(counts):
        upper += lower >> width
        lower &= (1 << width) - 1
