"""How likely the weight that votes right is to fall in each of some ranges, exactly.

A voter of weight w who is right with chance a/d is the polynomial (d - a) + a x^w. In the product
over all voters, the coefficient of x^s over the product of the d is the chance that weight s votes
right. Three voters of weight 1 and accuracy 2/3 give (1 + 2x)^3 = 1 + 6x + 12x^2 + 8x^3, so a
majority is right with chance (12 + 8)/27.

The last and largest multiplication is never made: running sums of one half of the voters are
matched with the other half. Where the weights are long and the voters few, each half lists its
outcomes instead.
"""

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import accumulate, pairwise
from math import gcd, prod
from typing import NamedTuple

from flint import fmpz_poly
from gmpy2 import mpq, mpz

from exactld.indices.cost import UNAFFORDABLE, Cost
from exactld.model.progress import advance


class _Bloc(NamedTuple):
    """Voters who are alike."""

    weight: int
    accuracy: mpq
    size: int


class _Table(NamedTuple):
    """So many of all `counts` have each of these weights vote right. The weights rise."""

    weights: Sequence[int]
    counts: Sequence[mpz]


class Tally:
    """The weight that votes right. It is `certain` plus `unit` times that of the `blocs`."""

    def __init__(self, voters: Iterable[tuple[int, mpq]]) -> None:
        alike = Counter(voters).items()
        self.certain = sum(weight * size for (weight, p), size in alike if p == 1)
        unsure = sorted((weight, p, size) for (weight, p), size in alike if weight and 0 < p < 1)
        self.unit = gcd(*(weight for weight, _, _ in unsure)) or 1
        self.blocs = [_Bloc(weight // self.unit, p, size) for weight, p, size in unsure]
        self.span = _span(self.blocs)

    def in_units(self, cut: int) -> int:
        """What the blocs must add for the right side to have `cut`; at most one past `span`."""
        return min(max(-((self.certain - cut) // self.unit), 0), self.span + 1)

    def cost(self) -> Cost:
        return min(self._dense_cost, self._sparse_cost)

    def chances(self, cuts: Sequence[int]) -> list[mpq]:
        """The chance of a weight below the first cut, between each two, and from the last up."""
        if self._sparse_cost < self._dense_cost:
            return self.by_listing(cuts)
        return self.by_products(cuts)

    def by_listing(self, cuts: Sequence[int]) -> list[mpq]:
        """For few voters, of any weights."""
        first, second = map(_listed, self._sparse_halves)
        return self._ranges(first, second, cuts)

    def by_products(self, cuts: Sequence[int]) -> list[mpq]:
        """For small weights."""
        first, second = (_as_table(_product(half)) for half in _halves(self.blocs))
        return self._ranges(first, second, cuts)

    def _ranges(self, first: _Table, second: _Table, cuts: Sequence[int]) -> list[mpq]:
        lighter = list(accumulate(second.counts, initial=mpz(0)))
        total = sum(first.counts) * lighter[-1]
        below = {0: mpz(0), self.span + 1: total}
        for cut in set(map(self.in_units, cuts)) - below.keys():
            pairs = zip(first.weights, first.counts, strict=True)
            below[cut] = sum(c * lighter[bisect_left(second.weights, cut - w)] for w, c in pairs)
        steps = [0, *(below[self.in_units(cut)] for cut in cuts), total]
        return [mpq(high - low, total) for low, high in pairwise(steps)]

    @cached_property
    def _dense_cost(self) -> Cost:
        if self.span > 10**9:
            return UNAFFORDABLE
        size = sum(_span(half) * (_bits(half) / 8 + 60) for half in _halves(self.blocs))
        return Cost(size * 5e-8, size * 6)

    @cached_property
    def _sparse_halves(self) -> tuple[list[_Bloc], list[_Bloc]]:
        """Two sets of blocs with about as many outcomes each."""
        halves: tuple[list[_Bloc], list[_Bloc]] = [], []
        outcomes = [1, 1]
        for bloc in sorted(self.blocs, key=lambda bloc: -bloc.size):
            side = outcomes[1] < outcomes[0]
            halves[side].append(bloc)
            outcomes[side] *= bloc.size + 1
        return halves

    @cached_property
    def _sparse_cost(self) -> Cost:
        if len(self.blocs) > 50:
            return UNAFFORDABLE
        outcomes = sum(prod(bloc.size + 1.0 for bloc in half) for half in self._sparse_halves)
        length = _bits(self.blocs) / 16 + self.span.bit_length() / 8
        return Cost(outcomes * (2.5e-6 + length * 2e-8), outcomes * (250 + 2 * length))


def _span(blocs: Sequence[_Bloc]) -> int:
    return sum(bloc.weight * bloc.size for bloc in blocs)


def _bits(blocs: Sequence[_Bloc]) -> int:
    return sum(bloc.size * int(bloc.accuracy.denominator - 1).bit_length() for bloc in blocs)


def _halves(blocs: Sequence[_Bloc]) -> tuple[Sequence[_Bloc], Sequence[_Bloc]]:
    """The light and the heavy, so that their products take about as much room."""
    if len(blocs) == 1:
        (bloc,) = blocs
        half = bloc.size // 2
        return [bloc._replace(size=half)], [bloc._replace(size=bloc.size - half)]
    spans = list(accumulate(bloc.weight * bloc.size for bloc in blocs))
    sizes = list(accumulate(bloc.size for bloc in blocs))

    def is_larger(last: int) -> bool:
        return spans[last] * sizes[last] > (spans[-1] - spans[last]) * (sizes[-1] - sizes[last])

    cut = max(bisect_left(range(len(blocs)), True, key=is_larger), 1)
    return blocs[:cut], blocs[cut:]


def _product(blocs: Sequence[_Bloc]) -> fmpz_poly:
    if len(blocs) <= 1:
        return _binomial(blocs[0]).inflate(blocs[0].weight) if blocs else fmpz_poly([1])
    first, second = map(_product, _halves(blocs))
    if len(blocs) > 100:
        advance("Adding up chances", len(blocs))
    return first * second


def _binomial(bloc: _Bloc) -> fmpz_poly:
    right, both = int(bloc.accuracy.numerator), int(bloc.accuracy.denominator)
    return fmpz_poly([both - right, right]) ** bloc.size


def _as_table(product: fmpz_poly) -> _Table:
    return _Table(range(len(product)), [mpz(int(count)) for count in product.coeffs()])


def _listed(blocs: Sequence[_Bloc]) -> _Table:
    """Every outcome of a few blocs, whatever their weights."""
    outcomes = [(0, mpz(1))]
    for done, bloc in enumerate(blocs):
        advance("Adding up chances", done, len(blocs))
        outcomes = [
            (weight + right * bloc.weight, count * ways)
            for right, ways in enumerate(_as_table(_binomial(bloc)).counts)
            for weight, count in outcomes
        ]
        outcomes.sort()  # a merge of sorted runs
    return _Table([weight for weight, _ in outcomes], [count for _, count in outcomes])
