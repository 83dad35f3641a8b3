"""Swings in a plain weighted vote: the sparse method again, on machine words.

Each count is split into limbs with spare bits on top, so that NumPy can add a batch of voters to
every limb before any carry is needed. A limb comes into use with the first carry into it. So early
batches have few limbs and few totals to touch, and under an extreme quota all batches do.

As many coalitions have the weight t as leave it out. So totals past half of the weight so far need
no counting: they are the mirror image of the others.
"""

from itertools import pairwise
from typing import TYPE_CHECKING, TypeAlias

from gmpy2 import mpz, pack

from exactld.indices.cost import UNAFFORDABLE, Cost
from exactld.indices.exact.plain_vote import count_bits, nearer_quotas
from exactld.indices.exact.shift_add import terms_of_sums
from exactld.indices.problem import Problem
from exactld.model.progress import advance

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

_Limbs: TypeAlias = "NDArray[np.int64]"  # a row for each limb, a column for each total weight
_CACHED = 15_000  # words


def forecast(problem: Problem, limit: Cost) -> Cost:
    """One pass over every limb for each voter."""
    members = problem.members
    if (quota := max(nearer_quotas(members))) > 2**28:
        return UNAFFORDABLE
    limbs = count_bits(members, quota) // limb_widths(quota)[1] + 1
    words = quota * limbs + terms_of_sums(members)
    return Cost(
        0.06 + len(members) * (3e-6 + 3e-10 * words) + 1e-8 * quota, 8 * quota * (limbs + 2)
    )


def count(problem: Problem) -> list[list[mpz]]:
    """Divide each voter out of the cumulative counts."""
    import numpy as np

    weights, lasts = problem.members.weights, np.array(nearer_quotas(problem.members)) - 1
    at_most, width = _running_sums(weights, int(lasts.max()) + 1)
    distinct, losing, limbs = list(set(weights)), at_most[:, lasts], []
    for done, weight in enumerate(distinct):
        advance("Dividing voters out", done, len(distinct))
        limbs.append(2 * _alternating(at_most, weight, lasts) - losing)
    swings = _joined(np.hstack(limbs), width)
    by_weight = [
        dict(zip(distinct, swings[k :: len(lasts)], strict=True)) for k in range(len(lasts))
    ]
    return [[at_quota[weight] for weight in weights] for at_quota in by_weight]


def _alternating(at_most: _Limbs, step: int, lasts: "NDArray[np.int64]") -> _Limbs:
    """For each last column, that column less the one a step lower, plus the next, and so on."""
    import numpy as np

    if len(lasts) == 1:
        terms = at_most[:, lasts[0] :: -step]
        difference: _Limbs = terms[:, ::2].sum(axis=1) - terms[:, 1::2].sum(axis=1)
        return difference[:, None]
    if step >= len(lasts):
        places = lasts[:, None] - np.arange(0, at_most.shape[1], step)
        signs = np.where(places < 0, 0, 1 - np.arange(places.shape[1]) % 2 * 2)
        return np.array([np.vecdot(limb.take(places, mode="clip"), signs) for limb in at_most])
    # Fold each limb into rows of two steps. Then an alternating sum is a difference of columns.
    padded = np.zeros(-(-at_most.shape[1] // (2 * step)) * 2 * step + 2 * step, np.int64)
    sums = []
    for limb in at_most:
        padded[step : step + len(limb)] = limb
        columns = padded.reshape(-1, 2 * step).cumsum(axis=0).ravel()
        sums.append(columns[lasts + step] - columns[lasts])
    return np.array(sums)


def _joined(limbs: _Limbs, width: int) -> list[mpz]:
    """Each column as one number."""
    _carry(limbs, width)
    top = width * (len(limbs) - 1)
    return [pack(rest, width) + (mpz(last) << top) for *rest, last in limbs.T.tolist()]


def _running_sums(weights: list[int], quota: int) -> tuple[_Limbs, int]:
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
    _carry(counts[:used], width)
    if not counts[used - 1].max() >> width:
        return used
    _carry(counts[used - 1 : used + 1], width)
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


def _carry(counts: _Limbs, width: int) -> None:
    """Leave `width` bits in each limb but the last."""
    for lower, upper in pairwise(counts):
        upper += lower >> width
        lower &= (1 << width) - 1
