"""The product tree at several quotas.

The pass up is the same. On the way down, a context keeps the degrees just under any of the quotas:
all from a little below the lowest, up to the highest. That would be dear at the many small nodes
near the leaves. So there a context stays the long *base* of some ancestor, and only a short
*factor* is multiplied. The base's coefficients at one distance under each quota lie side by side in
one integer, a *column*. An agent's swings at all quotas are a short sum of multiples of columns.

Say a and b weigh 1 each, and their common context has the coefficients c. That of a is c (1 + x),
so a swings c(q - 1) + c(q - 2) times at quota q: the first column plus the second.
"""

from collections.abc import Sequence
from functools import reduce
from itertools import accumulate
from math import sqrt
from operator import mul
from typing import Any

from flint import fmpz_poly
from gmpy2 import mpz, pack, unpack

from exactld.indices.exact.integer_tree import IntegerAlgebra
from exactld.indices.exact.tally import Tally
from exactld.indices.polynomials.algebra import Series
from exactld.indices.reduced import Reduced

_Series = Series[fmpz_poly]
_ONE: _Series = 0, fmpz_poly([1])
_GROUP = 16  # scales the span at which contexts begin to share a base


class _Base:
    """A context in full, good down to `span` under each quota."""

    def __init__(self, series: _Series, span: int) -> None:
        self.series, self.span = series, span
        self._columns: list[mpz] = []

    def columns(self, count: int, quotas: Sequence[int], slot: int) -> list[mpz]:
        """At least so many. Column k has, for each quota, the coefficient k + 1 under it."""
        if count > len(self._columns):
            (low, run), count = self.series, min(2 * count, self.span)
            stops = [max(quota - low, 0) for quota in quotas]
            padded = [mpz(0)] * (count + max(stops))  # degree k stands at count + k
            for k in set().union(*(range(max(stop - count, 0), stop) for stop in stops)):
                padded[count + k] = mpz(int(run[k]))
            windows = [padded[stop : stop + count][::-1] for stop in stops]
            self._columns = [pack(list(column), slot) for column in zip(*windows, strict=True)]
        return self._columns


class _Context(dict[_Base, _Series]):
    """The sum of these bases, each times its factor. Down a heavy path there are two."""


class SeveralQuotas(IntegerAlgebra):
    """The pass hands back to it whatever it gave for a context, or for a count: one in a list."""

    def __init__(self, members: Reduced, tally: Tally) -> None:
        super().__init__(members.quota, tally)
        self.quotas = quotas = members.quotas
        self.slot = (self.either ** len(members)).bit_length()  # no count is longer
        # A base costs a long product, and each agent under it a term for each quota and degree.
        group = _GROUP / tally.bits**0.25  # as measured: long factors call for smaller groups
        mean_weight = sum(members.weights) / len(members)
        self.short = int(group * sqrt((quotas[-1] - quotas[0]) * mean_weight / len(quotas))) + 1

    def by_quota(self, number: mpz) -> list[mpz]:
        counts: list[mpz] = unpack(number, self.slot)
        return counts + [mpz(0)] * (len(self.quotas) - len(counts))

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
        swings = mpz(0)
        for base, (gap, factor) in self._context(context).items():
            row = lifting.mul_low(factor, base.span).left_shift(gap).coeffs()[: base.span]
            swings += sum(map(mul, base.columns(len(row), self.quotas, self.slot), map(int, row)))
        return [swings]

    def convolve(self, a: Any, b: fmpz_poly, start: int, stop: int) -> Any:
        return [a[0] * int(b[0])] if isinstance(a, list) else super().convolve(a, b, start, stop)

    def number(self, run: Any) -> Any:
        return run[0]

    def _context(self, context: Any) -> _Context:
        """The pass starts from a plain series."""
        if isinstance(context, _Context):
            return context
        return self._based(context, self.quota + self.short)

    def _based(self, series: _Series, span: int) -> _Context:
        return _Context({_Base(series, span): _ONE})
