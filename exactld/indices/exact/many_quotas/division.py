"""Shift-add at many quotas: the counts up to the highest quota hold those of all the others.

A leaf of weight w is divided out of the running sums A of its parent's counts by the alternating
sum A(q - 1) - A(q - 1 - w) + A(q - 1 - 2w) - ... If w is less than the number of quotas, it is
quicker to have that sum for every q, as each follows from the one w lower.
"""

from collections.abc import Sequence
from operator import sub
from typing import TYPE_CHECKING

from gmpy2 import mpz, pack

from exactld.indices.exact import shift_add, shift_add_on_words
from exactld.indices.reduced import Reduced
from exactld.model.progress import advance

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray


def terms(members: Reduced, quotas: Sequence[int]) -> float:
    """How many terms all the alternating sums have."""
    leaves = zip(members.parents, members.weights, members.sizes, strict=True)
    divisors = {(parent, weight) for parent, weight, size in leaves if size == 1}
    each = (min(members.quota, len(quotas) * (5 + members.quota // w)) for _, w in divisors)
    return float(min(sum(each), 2**60))


def swings(members: Reduced, quotas: Sequence[int]) -> list[list[mpz]]:
    """For a forest."""
    counts: dict[int, list[mpz]] = {}
    losing: dict[int, list[mpz]] = {}
    for v, leaves, at_most in shift_add.sweeps(members):
        losing[v] = [at_most[quota - 1] for quota in quotas]
        if v >= 0:
            above = losing[members.parents[v]]
            counts[v] = [a - 2 * own for a, own in zip(above, losing[v], strict=True)]
        by_weight = {}
        for weight in {members.weights[leaf] for leaf in leaves}:
            sums = _alternating(at_most, weight, quotas)
            by_weight[weight] = [2 * s - own for s, own in zip(sums, losing[v], strict=True)]
        counts |= {leaf: by_weight[members.weights[leaf]] for leaf in leaves}
    return [[counts[v][k] for v in range(len(members))] for k in range(len(quotas))]


def _alternating(at_most: list[mpz], step: int, quotas: Sequence[int]) -> list[mpz]:
    if step >= len(quotas):
        terms = (at_most[quota - 1 :: -step] for quota in quotas)
        return [sum(each[::2]) - sum(each[1::2]) for each in terms]
    sums = at_most[:step]
    # The map reads each sum just after it was appended.
    sums.extend(map(sub, at_most[step:], sums))
    return [sums[quota - 1] for quota in quotas]


def swings_on_words(members: Reduced, quotas: Sequence[int]) -> list[list[mpz]]:
    """For a plain vote. The weight that blocks has the same swings as the quota."""
    import numpy as np

    blocking = sum(members.weights) + 1
    lasts = np.array([min(quota, blocking - quota) - 1 for quota in quotas])
    at_most, width = shift_add_on_words.running_sums(members.weights, int(lasts.max()) + 1)
    losing = at_most[:, lasts]
    by_weight = {}
    for done, weight in enumerate(weights := set(members.weights)):
        advance("Dividing voters out", done, len(weights))
        limbs = 2 * _alternating_on_words(at_most, weight, lasts) - losing
        by_weight[weight] = _joined(limbs, width)
    return [[by_weight[weight][k] for weight in members.weights] for k in range(len(quotas))]


def _alternating_on_words(
    at_most: "NDArray[np.int64]", step: int, lasts: "NDArray[np.int64]"
) -> "NDArray[np.int64]":
    import numpy as np

    if step >= len(lasts):
        terms = lasts[:, None] - np.arange(0, at_most.shape[1], step)
        signs = np.where(terms < 0, 0, 1 - np.arange(terms.shape[1]) % 2 * 2)
        return np.array([np.vecdot(limb.take(terms, mode="clip"), signs) for limb in at_most])
    # Fold each limb into rows of two steps. Then an alternating sum is a difference of columns.
    padded = np.zeros(-(-at_most.shape[1] // (2 * step)) * 2 * step + 2 * step, np.int64)
    sums = []
    for limb in at_most:
        padded[step : step + len(limb)] = limb
        columns = padded.reshape(-1, 2 * step).cumsum(axis=0).ravel()
        sums.append(columns[lasts + step] - columns[lasts])
    return np.array(sums)


def _joined(limbs: "NDArray[np.int64]", width: int) -> list[mpz]:
    """Each column as one number."""
    shift_add_on_words.carry(limbs, width)
    top = width * (len(limbs) - 1)
    return [pack(rest, width) + (mpz(last) << top) for *rest, last in limbs.T.tolist()]
