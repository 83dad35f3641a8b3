"""How likely the weight that votes right is to fall in each of some ranges.

A voter of weight w who is right with chance a/d is the polynomial (d - a) + a x^w. In the product
over all voters, the coefficient of x^s over the product of the d is the chance that weight s votes
right. The last and largest multiplication is never made: running sums of one half of the voters
are matched with the other half.

Long accuracies make long coefficients. Then every product is rounded down to a fixed number of
binary places. Each range's chance comes out too low, and by no more than all of them lack of 1.
"""

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import accumulate, pairwise
from math import gcd, log2, prod, sqrt
from typing import NamedTuple

from flint import fmpz, fmpz_poly
from gmpy2 import mpq, mpz

from exactld.indices.cost import UNAFFORDABLE, Cost
from exactld.model.progress import advance


class _Bloc(NamedTuple):
    """Voters who are alike."""

    weight: int
    accuracy: mpq
    size: int


class _Run(NamedTuple):
    """Weight `low` + k votes right with chance `counts[k]` / `scale`, or slightly more."""

    low: int
    counts: fmpz_poly
    scale: fmpz


class _Table(NamedTuple):
    """The same for weights that are listed, in rising order."""

    weights: Sequence[int]
    counts: Sequence[mpz]
    scale: mpz


class Tally:
    """The weight that votes right. It is `certain` plus `unit` times that of the `blocs`."""

    def __init__(self, voters: Iterable[tuple[int, mpq]]) -> None:
        alike = Counter(voters).items()
        self.certain = sum(weight * size for (weight, p), size in alike if p == 1)
        unsure = sorted((weight, p, size) for (weight, p), size in alike if weight and 0 < p < 1)
        self.unit = gcd(*(weight for weight, _, _ in unsure)) or 1
        self.blocs = [_Bloc(weight // self.unit, p, size) for weight, p, size in unsure]
        self.span = sum(bloc.weight * bloc.size for bloc in self.blocs)

    def in_units(self, cut: int) -> int:
        """What the blocs must add for the right side to have `cut`; at most one past `span`."""
        return min(max(-((self.certain - cut) // self.unit), 0), self.span + 1)

    def exact_cost(self) -> Cost:
        return min(self._dense_cost, self._sparse_cost)

    def exact(self, cuts: Sequence[int]) -> list[mpq]:
        """The chance of a weight below the first cut, between each two, and from the last up."""
        if self._sparse_cost < self._dense_cost:
            return self.by_listing(cuts)
        return self.by_products(cuts)

    def by_listing(self, cuts: Sequence[int]) -> list[mpq]:
        """For few voters, of any weights."""
        first, second = map(_listed, self._sparse_halves)
        return self._ranges(first, second, cuts)

    def rounded_cost(self, places: int) -> Cost:
        """Chances beyond some deviations from the mean round to 0, and are dropped."""
        if self.span > 10**9:
            return UNAFFORDABLE
        deviation = sqrt(sum(bloc.size * bloc.weight**2 for bloc in self.blocs))
        size = min(self.span, deviation * sqrt(2 * places)) * (places / 4 + 30)
        levels = min(self.span * (places / 4 + 30) * log2(len(self.blocs) + 2), 40 * size)
        return Cost(len(self.blocs) * 2e-5 + levels * 2e-8, 10 * size)

    def by_products(self, cuts: Sequence[int], places: int | None = None) -> list[mpq]:
        """For small weights. With `places`, these are lower bounds from so many binary places."""
        first, second = (_as_table(_product(half, places)) for half in _halves(self.blocs))
        return self._ranges(first, second, cuts)

    def _ranges(self, first: _Table, second: _Table, cuts: Sequence[int]) -> list[mpq]:
        lighter = list(accumulate(second.counts, initial=mpz(0)))
        below = {self.span + 1: sum(first.counts) * lighter[-1]}
        for cut in set(map(self.in_units, cuts)) - below.keys():
            pairs = zip(first.weights, first.counts, strict=True)
            below[cut] = sum(c * lighter[bisect_left(second.weights, cut - w)] for w, c in pairs)
        steps = [0, *(below[self.in_units(cut)] for cut in cuts), below[self.span + 1]]
        return [mpq(high - low, first.scale * second.scale) for low, high in pairwise(steps)]

    @cached_property
    def _dense_cost(self) -> Cost:
        if self.span > 10**9:
            return UNAFFORDABLE
        size = sum(_span(half) * (_bits(half) / 8 + 60) for half in _halves(self.blocs))
        return Cost(size * 7e-8, size * 6)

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


def _product(blocs: Sequence[_Bloc], places: int | None) -> _Run:
    if not blocs:
        return _Run(0, fmpz_poly([1]), fmpz(1))
    if len(blocs) == 1 and (places is None or blocs[0].size == 1 or _bits(blocs) <= places):
        (bloc,) = blocs
        return _Run(0, _binomial(bloc).inflate(bloc.weight), _scale(bloc))
    first, second = (_product(half, places) for half in _halves(blocs))
    if len(blocs) > 100:
        advance("Adding up chances", len(blocs))
    low, counts = first.low + second.low, first.counts * second.counts
    scale = first.scale * second.scale
    if places is None or scale.bit_length() <= places + 1:
        return _Run(low, counts, scale)
    kept = [(count << places) // scale for count in counts.coeffs()]
    zeros = next(k for k, count in enumerate(kept) if count)
    return _Run(low + zeros, fmpz_poly(kept[zeros:]), fmpz(1) << places)


def _binomial(bloc: _Bloc) -> fmpz_poly:
    right, both = int(bloc.accuracy.numerator), int(bloc.accuracy.denominator)
    return fmpz_poly([both - right, right]) ** bloc.size


def _scale(bloc: _Bloc) -> fmpz:
    return fmpz(int(bloc.accuracy.denominator)) ** bloc.size


def _as_table(run: _Run) -> _Table:
    counts = [mpz(int(count)) for count in run.counts.coeffs()]
    return _Table(range(run.low, run.low + len(counts)), counts, mpz(int(run.scale)))


def _listed(blocs: Sequence[_Bloc]) -> _Table:
    """Every outcome of a few blocs, whatever their weights."""
    outcomes, scale = [(0, mpz(1))], mpz(1)
    for done, bloc in enumerate(blocs):
        advance("Adding up chances", done, len(blocs))
        own = _as_table(_Run(0, _binomial(bloc), _scale(bloc)))
        outcomes = [
            (weight + right * bloc.weight, count * ways)
            for right, ways in enumerate(own.counts)
            for weight, count in outcomes
        ]
        outcomes.sort()  # a merge of sorted runs
        scale *= own.scale
    return _Table([weight for weight, _ in outcomes], [count for _, count in outcomes], scale)
