"""Every agent's swings from one pass up the forest and one down.

Agent v counts the coalitions of its subtree by what they accrue with
f_v = 2^(size - 1) + x^weight * (the product of its delegators' f). Its *context* counts the
coalitions of everyone else in which the chain above v is present, and v swings where the context
loses and the second term lifts it to the quota.

Equal subtrees share one polynomial, equal siblings are one power, and siblings are multiplied
lightest first. A path of heavy delegators is a composition of maps f -> a + b f, split in the
middle by weight. So the recursion is logarithmic however deep the chains are. A product is formed
only when some context asks for it.
"""

from bisect import bisect_left
from functools import cached_property
from heapq import heapify, heappop, heappush
from itertools import accumulate
from typing import Any, Generic, TypeAlias

from exactld.indices.polynomials.algebra import Algebra, Run, Series
from exactld.indices.polynomials.subtrees import Shape, Subtrees
from exactld.model.progress import advance


class _Place:
    """All agents with one shape under one place. They are symmetric."""

    __slots__ = ("below", "swings")

    def __init__(self) -> None:
        self.below: dict[int, _Place] = {}
        self.swings: Any = None


def swings(shapes: Subtrees, algebra: Algebra[Run]) -> list[Any]:
    """Count each member's swings. Symmetric members share one object.

    A swing is counted with the member in it, so its own factor for being present is included,
    unless that is 0.
    """
    root = _Place()
    _Pass(shapes, algebra).siblings(shapes.gurus).descend((0, algebra.constant(0, 0)), root)
    places: list[_Place] = []
    for parent, shape in zip(shapes.members.parents, shapes.of, strict=True):
        places.append((places[parent] if parent >= 0 else root).below[shape])
    return [place.swings for place in places]


class _Pass(Generic[Run]):
    """What the nodes of one computation share."""

    def __init__(self, shapes: Subtrees, algebra: Algebra[Run]) -> None:
        self.table, self.algebra = shapes.table, algebra
        self.finished = 0
        self._copies: dict[tuple[int, int], _Copies[Run]] = {}
        self._paths: dict[int, tuple[list[int], _Segment[Run]]] = {}

    def siblings(self, counted: tuple[tuple[int, int], ...]) -> "_Siblings[Run]":
        """One of each shape needs a context. Its repeats only go into the others' contexts."""
        distinct = self._paired([(shape, 1) for shape, _ in counted])
        repeats = [(shape, count - 1) for shape, count in counted if count > 1]
        return _Pair(self.algebra, distinct, self._paired(repeats), False) if repeats else distinct

    def _paired(self, counted: list[tuple[int, int]]) -> "_Siblings[Run]":
        heap: list[tuple[int, int, _Siblings[Run]]] = []
        for key in counted:
            if key not in self._copies:
                self._copies[key] = _Copies(self, *key)
            heap.append((self._copies[key].span, len(heap), self._copies[key]))
        heapify(heap)
        while len(heap) > 1:
            (_, tie, left), (_, _, right) = heappop(heap), heappop(heap)
            heappush(heap, (left.span + right.span, tie, _Pair(self.algebra, left, right, True)))
        return heap[0][2]

    def path(self, top: int) -> tuple[list[int], "_Segment[Run]"]:
        """The shapes on the heavy path that starts at `top`, and the segment of all of it."""
        if top not in self._paths:
            path = [top]
            while (heavy := self.table[path[-1]].heavy) is not None:
                path.append(heavy)
            self._paths[top] = path, self._segment([self.table[s] for s in path], 0)
        return self._paths[top]

    def _segment(self, path: list[Shape], start: int) -> "_Segment[Run]":
        if len(path) == 1:
            return _Link(self, path[0], start)
        bulk = [-shape.size - shape.span for shape in path]
        cut = min(bisect_left(bulk, (bulk[0] + bulk[-1]) / 2, 1), len(path) - 1)
        upper, lower = self._segment(path[:cut], start), self._segment(path[cut:], start + cut)
        return _Stack(self.algebra, upper, lower)


class _Copies(Generic[Run]):
    """Siblings with the same shape."""

    def __init__(self, shared: _Pass[Run], shape: int, count: int) -> None:
        self.shared, self.shape, self.count = shared, shape, count
        self.span = shared.table[shape].span * count

    @cached_property
    def product(self) -> Series[Run]:
        return self.shared.algebra.power(self.shared.path(self.shape)[1].whole, self.count)

    def descend(self, context: Series[Run], above: _Place) -> None:
        """Only a single copy is descended into."""
        path, segment = self.shared.path(self.shape)
        places = []
        for shape in path:
            above.below[shape] = above = _Place()
            places.append(above)
        segment.descend(context, context, places)
        # An agent also swings whenever its heavy delegator does.
        totals = list(accumulate(place.swings for place in reversed(places)))
        for place in places:
            place.swings = totals.pop()


class _Pair(Generic[Run]):
    """Two sets of siblings. Unless `both` need contexts, only the left does."""

    def __init__(
        self, algebra: Algebra[Run], left: "_Siblings[Run]", right: "_Siblings[Run]", both: bool
    ) -> None:
        self.algebra, self.left, self.right, self.both = algebra, left, right, both
        self.span: int = left.span + right.span

    @cached_property
    def product(self) -> Series[Run]:
        return self.algebra.multiply(self.left.product, self.right.product)

    def descend(self, context: Series[Run], above: _Place) -> None:
        left, right, window = self.left, self.right, self.algebra.window
        left.descend(window(context, right.product, left.span), above)
        if self.both:
            right.descend(window(context, left.product, right.span), above)


_Siblings: TypeAlias = _Copies[Run] | _Pair[Run]


class _Link(Generic[Run]):
    """One agent of a heavy path with its light delegators.

    For any segment, `broken` counts its coalitions in which the path breaks, `intact` the others,
    and `whole` is their sum, asked for only at the path's end. `below` agents hang under it.
    """

    def __init__(self, shared: _Pass[Run], shape: Shape, step: int) -> None:
        self.shared, self.step = shared, step
        heavy = None if shape.heavy is None else shared.table[shape.heavy]
        self.below = heavy.size if heavy else 0
        self.size = shape.size - self.below
        self.span = shape.span - (heavy.span if heavy else 0)
        self.light = shared.siblings(shape.light) if shape.light else None
        self.branches = self.light is not None
        algebra, free = shared.algebra, self.size - 1
        if shape.chance is None:
            present, absent = algebra.constant(1, 0), algebra.constant(0, free)
        else:
            present, absent = algebra.coin(shape.chance, free)
        self.own, self.broken = (shape.weight, present), (0, absent)
        self.never_joins = shape.chance == 0

    @cached_property
    def intact(self) -> Series[Run]:
        return self._with_light(self.own)

    def _with_light(self, own: Series[Run]) -> Series[Run]:
        return self.shared.algebra.multiply(own, self.light.product) if self.light else own

    @cached_property
    def whole(self) -> Series[Run]:
        return self.shared.algebra.add(self.broken, self.intact)

    def descend(self, outside: Series[Run], rest: Series[Run], places: list[_Place]) -> None:
        """`outside` is the context; `rest` is that times the polynomial of those below."""
        shared, algebra = self.shared, self.shared.algebra
        if self.never_joins:
            joined = self._with_light((self.own[0], algebra.constant(0, 0)))
        else:
            joined = self.intact
        crossing = algebra.crossing(outside, joined)
        if self.below and len(crossing):
            crossing = algebra.convolve(crossing, algebra.constant(0, self.below), 0, 1)
        places[self.step].swings = algebra.number(crossing)
        if self.light:
            self.light.descend(algebra.window(rest, self.own, self.light.span), places[self.step])
        shared.finished += 1
        advance("Counting swings", shared.finished)


class _Stack(Generic[Run]):
    """Two adjacent segments of a heavy path."""

    def __init__(
        self, algebra: Algebra[Run], upper: "_Segment[Run]", lower: "_Segment[Run]"
    ) -> None:
        self.algebra, self.upper, self.lower = algebra, upper, lower
        self.below: int = lower.below
        self.size: int = upper.size + lower.size
        self.span: int = upper.span + lower.span
        self.branches: bool = upper.branches or lower.branches

    @cached_property
    def broken(self) -> Series[Run]:
        return self._above(self.lower.broken)

    @cached_property
    def intact(self) -> Series[Run]:
        return self.algebra.multiply(self.upper.intact, self.lower.intact)

    @cached_property
    def whole(self) -> Series[Run]:
        return self._above(self.lower.whole)

    def _above(self, lower: Series[Run]) -> Series[Run]:
        multiply = self.algebra.multiply
        cut_off = multiply(self.upper.broken, (0, self.algebra.constant(0, self.lower.size)))
        return self.algebra.add(cut_off, multiply(self.upper.intact, lower))

    def descend(self, outside: Series[Run], rest: Series[Run], places: list[_Place]) -> None:
        algebra, upper, lower, window = self.algebra, self.upper, self.lower, self.algebra.window
        upper_rest = rest  # read only by a segment that branches
        if upper.branches and not self.below:
            upper_rest = window(outside, lower.whole, upper.span)
        elif upper.branches:
            broken = algebra.multiply(lower.broken, (0, algebra.constant(0, self.below)))
            upper_rest = algebra.add(
                window(outside, broken, upper.span), window(rest, lower.intact, upper.span)
            )
        upper.descend(outside, upper_rest, places)
        outside = window(outside, upper.intact, lower.span)
        rest = window(rest, upper.intact, lower.span) if self.below and lower.branches else outside
        lower.descend(outside, rest, places)


_Segment: TypeAlias = _Link[Run] | _Stack[Run]
