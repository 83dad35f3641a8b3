"""The product tree at many quotas.

The pass up is the same. On the way down, a context keeps the degrees just under any of the quotas:
all from a little below the lowest, up to the highest. That would be dear at the many small nodes
near the leaves. So there a context stays the long *base* of some ancestor, and only a short
*factor* is multiplied. An agent's swings at all quotas are then one row of short numbers times a
matrix of the base's coefficients.
"""

from collections.abc import Sequence
from functools import cached_property
from itertools import accumulate
from math import sqrt
from operator import add, mul
from typing import Any, NamedTuple

from flint import fmpz, fmpz_mat, fmpz_poly
from gmpy2 import mpz

from exactld.indices.exact.counts import each_distinct
from exactld.indices.exact.integer_tree import IntegerAlgebra
from exactld.indices.exact.tally import Tally
from exactld.indices.polynomials import product_tree
from exactld.indices.polynomials.algebra import Series
from exactld.indices.polynomials.subtrees import Subtrees

_Series = Series[fmpz_poly]
_ONE: _Series = 0, fmpz_poly([1])


def numerators(
    shapes: Subtrees, quotas: Sequence[int], tally: Tally, group: int = 16
) -> list[list[mpz]]:
    members = shapes.members
    # A base costs a long product, and each agent under it a term for each quota and degree.
    mean_weight = sum(members.weights) / len(members)
    reach = max(quotas) - min(quotas)
    short = int(group * sqrt(reach * mean_weight / len(quotas))) + 1
    counts = product_tree.swings(shapes, _ManyQuotas(quotas, tally, short))
    own = {
        id(n): present or 1 for n, (present, _) in zip(counts, tally.coins(members), strict=True)
    }
    divided = each_distinct(counts, lambda each: [mpz(n // own[id(each)]) for n in each.values])
    return [tally.numerators(list(at_quota)) for at_quota in zip(*divided, strict=True)]


class _Counts:
    """A count for each quota."""

    def __init__(self, values: list[fmpz]) -> None:
        self.values = values

    def __len__(self) -> int:
        return len(self.values)

    def __add__(self, other: "_Counts") -> "_Counts":
        return _Counts(list(map(add, self.values, other.values)))


class _Base:
    """A context in full, good down to `span` under each quota."""

    def __init__(self, series: _Series, span: int, quotas: Sequence[int]) -> None:
        self.series, self.span, self.quotas = series, span, quotas

    @cached_property
    def windows(self) -> list[list[fmpz]]:
        """For each quota, the coefficients from the degree just under it down."""
        low, run = self.series
        stops = [max(quota - low, 0) for quota in self.quotas]
        coefficients = run.coeffs() + [fmpz(0)] * (max(stops) - len(run))
        return [coefficients[max(stop - self.span, 0) : stop][::-1] for stop in stops]

    @cached_property
    def matrix(self) -> fmpz_mat:
        return fmpz_mat([row + [fmpz(0)] * (self.span - len(row)) for row in self.windows])


class _Context(NamedTuple):
    base: _Base
    factor: _Series


class _ManyQuotas(IntegerAlgebra):
    """The pass hands back to it whatever it gave for a context or for a count of swings."""

    def __init__(self, quotas: Sequence[int], tally: Tally, short: int) -> None:
        super().__init__(max(quotas), tally)
        self.quotas, self.short = quotas, short

    def window(self, context: Any, part: _Series, span: int) -> Any:
        base, factor = self._context(context)
        if base.span <= self.short:
            return _Context(base, self.multiply(factor, part))
        return self._based(self._near(base.series, part, span), span)

    def add(self, a: Any, b: Any) -> Any:
        if not isinstance(a, _Context):
            return super().add(a, b)
        if a.base is b.base:
            return _Context(a.base, super().add(a.factor, b.factor))
        span = min(a.base.span, b.base.span)
        return self._based(
            super().add(*(self._near(c.base.series, c.factor, span) for c in (a, b))), span
        )

    def crossing(self, context: Any, part: _Series) -> Any:
        base, factor = self._context(context)
        low, run = part
        # Entry k counts the part's coalitions that lift a context which is k + 1 short.
        tails = list(accumulate(reversed(run.coeffs())))[::-1]
        lifting = (tails[:1] * low + tails)[1:]
        row = (fmpz_poly(lifting) * factor[1]).left_shift(factor[0]).coeffs()[: base.span]
        if base.span > self.short or factor is _ONE:
            return _Counts([sum(map(mul, row, window), fmpz(0)) for window in base.windows])
        column = fmpz_mat(base.span, 1, row + [0] * (base.span - len(row)))
        return _Counts((base.matrix * column).entries())

    def convolve(self, a: Any, b: fmpz_poly, start: int, stop: int) -> Any:
        if isinstance(a, _Counts):
            times = b[0]
            return _Counts([value * times for value in a.values])
        return super().convolve(a, b, start, stop)

    def number(self, run: Any) -> Any:
        return run

    def _context(self, context: Any) -> _Context:
        """The pass starts from a plain series."""
        if isinstance(context, _Context):
            return context
        return _Context(_Base(context, self.quota + self.short, self.quotas), _ONE)

    def _near(self, a: _Series, b: _Series, span: int) -> _Series:
        return self._product(a, b, min(self.quotas) - span, self.quota)

    def _based(self, series: _Series, span: int) -> _Context:
        return _Context(_Base(series, span, self.quotas), _ONE)
