"""The shapes that pass the sieve, for equal weights, without going through all the others.

A place is *essential* if the quota is out of reach without its subtree. Take an essential root away
and lower the quota by one, and no other place keeps a smaller part. So every shape that passes
grows from a smaller one that passes, by a new root. At the bottom are the forests with no essential
place, whose trees are all small. Those are put together from two halves.

Shapes travel as text, with a character for each place's depth.
"""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import product
from typing import NamedTuple

import numpy as np
from threadpoolctl import threadpool_limits

from exactld.equilibria.engines.bulk.batches import WIDTH, Array, regrouped
from exactld.equilibria.engines.bulk.halves import Cut, cuts
from exactld.equilibria.engines.bulk.pairing import pairs
from exactld.equilibria.engines.bulk.sieve import Sieve
from exactld.equilibria.engines.bulk.weighting import Shapes
from exactld.equilibria.engines.spread import Spread, pieces
from exactld.model.deadline import Deadline

_HALVES = 60_000  # in one task, fronts and backs together
_SHAPES = 2000  # that one task puts new roots on
_ROOT = ord("0")
_DEEPER = {_ROOT + depth: _ROOT + depth + 1 for depth in range(32)}
_TREE = re.compile("0[^0]*")


class _Tile(NamedTuple):
    cut: Cut
    fronts: slice
    backs: slice


def survivors(sieve: Sieve, spread: Spread, deadline: Deadline) -> list[str]:
    """Every shape that passes, in a fixed order."""
    count = len(sieve.needs)
    smallest = count - sieve.quota + 1  # has a quota of 1, at which no delegator has power
    tiles = [t for places in range(count, smallest, -1) for t in _tiles(places, smallest - 1)]
    by_size: dict[int, set[str]] = {places: set() for places in range(smallest, count + 1)}
    by_size[smallest].add("0" * smallest)
    for shape in spread("Pairing halves of shapes", partial(_paired, sieve), tiles, deadline):
        by_size[len(shape)].add(shape)
    for places in range(smallest, count):
        stage, smaller = f"Growing shapes of {places + 1}", pieces(sorted(by_size[places]), _SHAPES)
        by_size[places + 1].update(spread(stage, partial(_grown, sieve), smaller, deadline))
    return sorted(by_size[count])


def as_shapes(texts: Sequence[str]) -> Shapes:
    depths = np.frombuffer("".join(texts).encode(), np.int8).reshape(len(texts), -1).T - _ROOT
    return Shapes(np.ascontiguousarray(depths), np.ones(depths.shape, np.int8))


def _tiles(places: int, largest_tree: int) -> Iterator[_Tile]:
    for cut in cuts(places, largest_tree):
        fronts, backs = len(cut.fronts().first), len(cut.backs().first)
        rows = _HALVES - min(backs, _HALVES - min(fronts, _HALVES // 2))
        columns = _HALVES - rows
        for top, left in product(range(0, fronts, rows), range(0, backs, columns)):
            yield _Tile(cut, slice(top, top + rows), slice(left, left + columns))


def _paired(sieve: Sieve, tile: _Tile, deadline: Deadline) -> Iterator[str]:
    sieve = _for_fewer(sieve, tile.cut.places)
    fronts, backs = tile.cut.fronts().only(tile.fronts), tile.cut.backs().only(tile.backs)
    with threadpool_limits(1, "blas"):  # the products are small, and other cores have other tasks
        found = list(_passing(sieve, pairs(fronts, backs, sieve, deadline), deadline))
    return ("".join(sorted(_TREE.findall(shape), reverse=True)) for shape in found)


def _grown(sieve: Sieve, shapes: Sequence[str], deadline: Deadline) -> Iterator[str]:
    least_below = len(sieve.needs) - sieve.quota
    larger = [grown for shape in shapes for grown in _with_a_root(shape, least_below)]
    batches = (as_shapes(some).depths for some in pieces(larger, WIDTH))
    return _passing(_for_fewer(sieve, len(shapes[0]) + 1), batches, deadline)


def _with_a_root(shape: str, least_below: int) -> Iterator[str]:
    """Each way to hang some of the trees, with at least so many places, under a new root.

    >>> sorted(_with_a_root("0100", least_below=3))
    ['01210', '01211']
    """
    splits: list[tuple[str, list[str]]] = [("", [])]
    unsplit = len(shape)
    for tree, count in Counter(_TREE.findall(shape)).items():
        unsplit -= count * len(tree)
        splits = [
            (below + tree * taken, beside + [tree] * (count - taken))
            for below, beside in splits
            for taken in range(count + 1)
            if len(below) + taken * len(tree) + unsplit >= least_below
        ]
    for below, beside in splits:
        yield "".join(sorted(["0" + below.translate(_DEEPER), *beside], reverse=True))


def _for_fewer(sieve: Sieve, places: int) -> Sieve:
    """The sieve for what is left once essential roots are taken away."""
    taken = len(sieve.needs) - places
    return Sieve(sieve.weights[:places], sieve.needs[:places], sieve.quota - taken)


def _passing(sieve: Sieve, batches: Iterable[Array], deadline: Deadline) -> Iterator[str]:
    for depths in regrouped(batches):
        deadline.remaining()
        passed = depths[:, sieve.passes(Shapes(depths, np.ones_like(depths)))]
        yield from pieces((passed.T + _ROOT).tobytes().decode(), len(depths))
