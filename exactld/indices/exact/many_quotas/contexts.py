"""The product tree at many quotas.

The pass up is the same. On the way down, a context keeps the degrees just under any of the quotas:
all from a little below the lowest, up to the highest. That would be dear at the many small nodes
near the leaves. So there a context stays the long *base* of some ancestor, and only a short
*factor* is multiplied. An agent's swings at all quotas are then one row of short numbers times a
matrix of the base's coefficients.

Say a and b weigh 1 each, and their common context has the coefficients c. That of a is c (1 + x),
so a swings c(q - 1) + c(q - 2) times at quota q: the row (1, 1) times a column for each q.
"""

from collections.abc import Sequence
from functools import cached_property, reduce
from itertools import accumulate
from math import sqrt
from operator import add, mul
from typing import Any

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
    shapes: Subtrees, quotas: Sequence[int], tally: Tally, group: float | None = None
) -> list[list[mpz]]:
    """`group` scales the span at which contexts begin to share a base."""
    members = shapes.members
    if group is None:
        group = max(8, sqrt(len(members)) / 5)  # long counts make long products dearer
    # A base costs a long product, and each agent under it a term for each quota and degree.
    mean_weight = sum(members.weights) / len(members)
    reach = max(quotas) - min(quotas)
    short = int(group * sqrt(reach * mean_weight / len(quotas))) + 1
    counts = product_tree.swings(shapes, _ManyQuotas(quotas, tally, short))
    own = {id(n): present for n, (present, _) in zip(counts, tally.coins(members), strict=True)}

    def without_own_factor(each: _Counts) -> list[mpz]:
        values = list(map(mpz, map(int, each.values)))  # through int is the quick way
        factor = own[id(each)]
        return [value // factor for value in values] if factor > 1 else values

    divided = each_distinct(counts, without_own_factor)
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


class _Context(dict[_Base, _Series]):
    """The sum of these bases, each times its factor. Down a heavy path there are two."""


class _ManyQuotas(IntegerAlgebra):
    """The pass hands back to it whatever it gave for a context or for a count of swings."""

    def __init__(self, quotas: Sequence[int], tally: Tally, short: int) -> None:
        super().__init__(max(quotas), tally)
        self.quotas, self.short = quotas, short

    def window(self, context: Any, part: _Series, span: int) -> Any:
        terms = []
        for base, factor in self._context(context).items():
            product = part if factor is _ONE else self.multiply(factor, part)
            if base.span <= self.short:
                terms.append(_Context({base: product}))
            else:
                near = self._product(base.series, product, min(self.quotas) - span, self.quota)
                terms.append(self._based(near, span))
        return reduce(self.add, terms)

    def add(self, a: Any, b: Any) -> Any:
        if not isinstance(a, _Context):
            return super().add(a, b)
        if all(factor is _ONE for factor in (*a.values(), *b.values())):
            bases = [*a, *b]
            series = reduce(super().add, [base.series for base in bases])
            return self._based(series, min(base.span for base in bases))
        total = _Context(a)
        for base, factor in b.items():
            total[base] = super().add(a[base], factor) if base in a else factor
        return total

    def crossing(self, context: Any, part: _Series) -> Any:
        low, run = part
        # Entry k counts the part's coalitions that lift a context which is k + 1 short.
        tails = list(accumulate(reversed(run.coeffs())))[::-1]
        lifting = fmpz_poly((tails[:1] * low + tails)[1:])
        terms = self._context(context).items()
        return reduce(add, (self._lifted(base, factor, lifting) for base, factor in terms))

    def _lifted(self, base: _Base, factor: _Series, lifting: fmpz_poly) -> _Counts:
        row = (lifting * factor[1]).left_shift(factor[0]).coeffs()[: base.span]
        if factor is _ONE:  # too few will use this base to pay for its matrix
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
        return self._based(context, self.quota + self.short)

    def _based(self, series: _Series, span: int) -> _Context:
        return _Context({_Base(series, span, self.quotas): _ONE})
