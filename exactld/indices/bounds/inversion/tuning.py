"""Choosing the tilt and the period. Any choice gives true bounds; a good one gives narrow ones."""

from math import sqrt
from typing import NamedTuple

from exactld.indices.bounds.inversion.transform import Transform
from exactld.indices.bounds.inversion.vote import Vote


def steepest_tilt(vote: Vote) -> float:
    """Past this, rounding takes over, or a single unit of weight already decides."""
    return min(1e9 / vote.total, 200 / max(vote.unit, 1e-300))


def centred(vote: Vote, start: float = 0) -> Transform:
    """The transform whose tilted mean is near the threshold, by Newton's method in a bracket."""
    steepest = steepest_tilt(vote)
    low, high = -steepest, steepest
    best = transform = Transform(vote, min(max(start, low), high))
    for _ in range(100):
        tilt, excess = transform.tilt, transform.mean - 1
        low, high = (low, tilt) if excess > 0 else (tilt, high)
        # The transform is convex, so the second test says that little is left to gain.
        if abs(excess) < 0.1 * transform.deviation or abs(excess) * (high - low) < 0.01:
            return transform
        stride = 4 * abs(tilt) + len(vote) / vote.total
        step = min(max(-excess / transform.deviation**2, -stride), stride)
        margin = 0.05 * min(high - low, abs(step))
        inside = low + margin < tilt + step < high - margin
        transform = Transform(vote, tilt + step if inside else (low + high) / 2)
        best = min(best, transform, key=lambda candidate: candidate.whole)
    return best


class Tail(NamedTuple):
    """A second tilt, which shows that the tilted weight rarely lies `reach` or more to one side."""

    reach: float
    transform: Transform


def tail(centre: Transform, side: int, rarity: float) -> Tail:
    """The nearest point on one side past which lies a chance of at most e^-rarity."""

    def attempt(distance: float) -> Tail:
        transform = Transform(centre.vote, centre.tilt + side * distance)
        return Tail((max(transform.whole - centre.whole, 0) + rarity) / distance, transform)

    def overshoot(found: Tail) -> float:
        """The best second tilt has its mean at the reach, and then this is 1."""
        return side * (found.transform.mean - 1) / found.reach

    farthest = 4 * steepest_tilt(centre.vote)
    distance = min(sqrt(2 * rarity) / centre.deviation, farthest)
    best = latest = attempt(distance)
    if overshoot(latest) > 1:
        while overshoot(latest) > 1:
            latest = attempt(distance := distance / 2)
            best = min(best, latest, key=lambda found: found.reach)
    else:
        while overshoot(latest) < 0.6 and (distance := 2 * distance) <= farthest:
            latest = attempt(distance)
            best = min(best, latest, key=lambda found: found.reach)
    return best
