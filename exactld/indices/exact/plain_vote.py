"""What the methods for a *plain* vote share: one in which nobody delegates."""

from bisect import bisect_left
from itertools import accumulate
from math import log2

from exactld.indices.reduced import Reduced


def nearer_quotas(members: Reduced) -> list[int]:
    """With fair coins, the weight that blocks has the same swings as the quota, and may be less."""
    total = sum(members.weights)
    return [min(quota, total - quota + 1) for quota in members.quotas]


def count_bits(members: Reduced, quota: int) -> float:
    """A forecast of a count's length, from how many voters a losing coalition can hold."""
    part = bisect_left([0, *accumulate(sorted(members.weights))], quota) / len(members)
    entropy = -part * log2(part) - (1 - part) * log2(1 - part) if 0 < part < 0.5 else 1
    return len(members) * entropy
