"""Long weights that are all close to multiples of one unit.

Write each weight as k units and an error. If the errors together stay below one unit, then the
count of units decides nearly every coalition. Balances of 1,000,002, 1,999,997 and 3,000,001 with
a quota of 3,500,000 have the same winners as 1, 2 and 3 with a quota of 4.

One count of units may be left in doubt, where the errors decide. Then the unit can still shrink to
just above their spread. Either way, every coalition's fate is proved unchanged in whole numbers.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from exactld.indices.reduced import Reduced

_SHORT = 10**6  # weights that add up to less are left alone
_SAMPLE = 60
_MOST_PARTS = 10**5


def coarsened(members: Reduced) -> Reduced:
    """The same winning coalitions with much smaller weights, if such a unit is found."""
    if members.min_members or (total := sum(members.weights)) < _SHORT:
        return members
    for unit in guess_units(members.weights, fineness=len(members) + 20):
        scaled = [unit.denominator * weight for weight in members.weights]
        found = in_units(scaled, unit.denominator * members.quota, unit.numerator)
        if found and 4 * sum(found[0]) < total:
            return members.reweighed(*found)
    return members


def guess_units(weights: Sequence[int], fineness: int) -> Iterator[Fraction]:
    """Units of which a sample of the weights are multiples, to within a unit over `fineness`."""
    sample = sorted(weight for weight in weights[:: len(weights) // _SAMPLE + 1] if weight)
    for reference in sorted({*sample[len(sample) // 2 :][:1], max(weights)}):
        if parts := _parts_of(reference, sample, Fraction(1, fineness)):
            yield Fraction(int(reference), parts)


def _parts_of(reference: int, sample: Sequence[int], tolerance: Fraction) -> int | None:
    """A guess at how many units the reference weight has."""
    parts = 1
    for weight in sample:
        units = Fraction(int(weight) * parts, int(reference))
        most = 1
        while abs(units - (near := units.limit_denominator(most))) * near.denominator > tolerance:
            most *= 2
        if (parts := parts * near.denominator) > _MOST_PARTS:
            return None
    return parts


def in_units(weights: Sequence[int], quota: int, unit: int) -> tuple[list[int], int] | None:
    """Weights and a quota with the same winners, or None if the errors are too large.

    >>> in_units([1_000_002, 1_999_997, 3_000_001], 3_500_000, 10**6)
    ([1, 2, 3], 4)
    >>> in_units([1_000_002, 1_999_997, 3_000_001], 3_000_000, 10**6)
    ([9, 11, 22], 21)
    """
    counts = [(weight + unit // 2) // unit for weight in weights]
    errors = [weight - count * unit for weight, count in zip(weights, counts, strict=True)]
    surplus, spread = sum(error for error in errors if error > 0), sum(map(abs, errors))
    if spread >= unit:
        return None
    fewest = -((surplus - quota) // unit)  # fewer units lose, even with every positive error
    needed_error = quota - fewest * unit
    if needed_error <= surplus - spread:
        return counts, fewest
    smaller = spread + 1
    shrunk = [count * smaller + error for count, error in zip(counts, errors, strict=True)]
    return shrunk, fewest * smaller + needed_error
