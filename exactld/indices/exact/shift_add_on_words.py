"""Swings in a plain weighted vote: the sparse method again, on machine words.

Each count is split into limbs with spare bits on top, so that NumPy can add a batch of voters to
every limb before any carry is needed. A limb comes into use with the first carry into it. So early
batches have few limbs and few totals to touch, and under an extreme quota all batches do.

As many coalitions have the weight t as leave it out. So totals past half of the weight so far need
no counting: they are the mirror image of the others.
"""

from itertools import pairwise
from typing import TYPE_CHECKING, TypeAlias

from gmpy2 import mpz

from exactld.indices.cost import UNAFFORDABLE, Cost
from exactld.indices.exact.plain_vote import count_bits, is_plain, nearer_quota
from exactld.indices.reduced import Reduced
from exactld.model.progress import advance

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

_Limbs: TypeAlias = "NDArray[np.int64]"  # a row for each limb, a column for each total weight
_CACHED = 15_000  # words


def cost(members: Reduced) -> Cost:
    """One pass over every limb for each voter."""
    quota = nearer_quota(members, members.quota)
    if not is_plain(members) or quota > 2**28:
        return UNAFFORDABLE
    limbs = count_bits(members, quota) // limb_widths(quota)[1] + 1
    seconds = 0.06 + len(members) * (3e-6 + 3e-10 * quota * limbs) + 1e-8 * quota
    return Cost(seconds, 8 * quota * (limbs + 2))


def swings(members: Reduced) -> list[mpz]:
    """Count each voter's swings by dividing it out of the cumulative counts."""
    counts, width = running_sums(members.weights, nearer_quota(members, members.quota))
    at_most = counts[:, ::-1]

    def total(part: _Limbs) -> mpz:
        return sum(mpz(limb) << width * k for k, limb in enumerate(part.sum(axis=1).tolist()))

    losing = total(at_most[:, :1])
    by_weight = {
        w: 2 * (total(at_most[:, :: 2 * w]) - total(at_most[:, w :: 2 * w])) - losing
        for w in set(members.weights)
    }
    return [by_weight[weight] for weight in members.weights]


def running_sums(weights: list[int], quota: int) -> tuple[_Limbs, int]:
    """The coalitions of weight at most 0, 1, ..., quota - 1, a row for each limb; and its width."""
    import numpy as np

    weights = sorted(weights)
    spare, width = limb_widths(quota)
    counts = np.zeros((len(weights) // width + 1, quota), np.int64)
    counts[0, 0] = used = 1
    so_far, together = 0, _CACHED // quota + 1
    for start in range(0, len(weights), spare):
        advance("Counting swings", start, len(weights))
        batch = weights[start : start + spare]
        lower_half = counts[:, : (so_far + sum(batch)) // 2 + 1]
        _mirror(lower_half[:used], so_far)
        for first in range(0, used, together):
            _add_voters(lower_half[first : min(first + together, used)], batch, so_far + 1)
        so_far += sum(batch)
        used = _carry_onward(lower_half, used, width)
    _mirror(counts[:used], so_far)
    np.cumsum(counts[:used], axis=1, out=counts[:used])
    return counts[: _carry_onward(counts, used, width)], width


def _mirror(counts: _Limbs, total: int) -> None:
    """Fill in the weights past half of the total."""
    upper_half = counts[:, total // 2 + 1 : total + 1]
    upper_half[:] = counts[:, : (total + 1) // 2][:, ::-1][:, : upper_half.shape[1]]


def _carry_onward(counts: _Limbs, used: int, width: int) -> int:
    """Leave `width` bits in every limb, and say how many limbs are then in use."""
    carry(counts[:used], width)
    if not counts[used - 1].max() >> width:
        return used
    carry(counts[used - 1 : used + 1], width)
    return used + 1


def _add_voters(limbs: _Limbs, weights: list[int], reach: int) -> None:
    """Multiply by 1 + x^weight for each weight. The limbs are 0 from `reach` on."""
    for weight in weights:
        reach = min(reach + weight, limbs.shape[1])
        # From the top down, in pieces: NumPy copies a source that overlaps its target.
        piece = max(weight, _CACHED)
        for stop in range(reach, weight, -piece):
            start = max(stop - piece, weight)
            limbs[:, start:stop] += limbs[:, start - weight : stop - weight]


def limb_widths(quota: int) -> tuple[int, int]:
    """Spare bits, enough to sum a whole limb without overflow, and the bits left for counts."""
    spare = max(quota.bit_length(), 12)
    return spare, 62 - spare


def carry(counts: _Limbs, width: int) -> None:
    """Leave `width` bits in each limb but the last."""
    for lower, upper in pairwise(counts):
        upper += lower >> width
        lower &= (1 << width) - 1
