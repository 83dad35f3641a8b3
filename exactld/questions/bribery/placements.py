"""The agent's DB for every placement of up to three movers, by a few matrix products.

Cut the movers loose. That leaves *parts*: the tree under each mover, and the rest. A part's
*transform* is E[x^(what it accrues)] at the roots of unity x, which tell a polynomial of that
degree. The agent counts +1 if present and -1 if absent, so that its DB is linear in the whole
transform. A part's *mass*, its transform at x = 1, is 0 if it has the agent, and else 1.

A mover with transform f and mass m, placed under t, multiplies its host by m + (f - m) [the chain
of t is present]. That a chain is present multiplies a transform by a ratio known for each t.
Two chains, or three, share their top, whose ratio counts once.

These are floats, and only point out the placements that must be valued exactly. Every term is a
product of transforms of modulus at most 2, in which the ratios cancel. So it is off by a few
thousand roundings at most, and their sum by less than `_ERROR`, unless a float over- or underflows.
"""

from collections.abc import Iterator, Sequence
from functools import cache, cached_property
from itertools import combinations, product
from math import prod
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from exactld.model.forest import Choices, Forest
from exactld.questions.bribery.problem import Moves, Problem

BULK = 3  # movers

_ERROR = 1e-9
_MOST_AGENTS, _MOST_WEIGHT = 64, 4000
_REST = BULK  # the number of the part that is under no mover

# One axis for each mover's place, of length 1 if that plays no part, and a last one for x.
_Array: TypeAlias = NDArray[Any]


class _Part:
    """`places` are its agents. In the rest, -1 is a place too: there a mover votes."""

    def __init__(
        self, places: list[int], chains: list[list[int]], ratios: _Array, whole: _Array, mass: int
    ) -> None:
        self.places, self.ratios, self.whole, self.mass = places, ratios, whole, mass
        self._chains = chains  # for each place, the places above it and itself, from the top

    @cached_property
    def shared(self) -> _Array:
        """For two places, the length of the chain that they share."""
        above = np.zeros((len(self.places),) * 2)
        for place, chain in enumerate(self._chains):
            above[place, chain] = 1
        return (above @ above.T).astype(int)

    @cached_property
    def beyond(self) -> _Array:
        """[s, t]: the ratio for the chain of t, given that the chain of s is present."""
        tops = np.full((len(self.places), len(self.places) + 1), -1)
        for place, chain in enumerate(self._chains):
            tops[place, 1 : len(chain) + 1] = chain
        inverses = np.ones((len(self.places) + 1, len(self.whole)), complex)
        np.divide(1, self.ratios, out=inverses[:-1], where=self.ratios != 0)
        beyond: _Array = inverses[np.take_along_axis(tops, self.shared, 1)]
        beyond *= self.ratios
        return beyond

    @cached_property
    def pairs(self) -> _Array:
        """[s, t]: the ratio for both chains."""
        pairs: _Array = self.ratios[:, None] * self.beyond
        return pairs

    def given(self, guests: Sequence[int]) -> _Array:
        """The ratio for the chains of the places of one or two movers, along their axes."""
        table = self.ratios if len(guests) == 1 else self.pairs
        return table.reshape([len(self.places) if k in guests else 1 for k in range(BULK)] + [-1])

    def triples(self, weights: _Array) -> _Array:
        """[r, s, t]: the ratios for all three chains, weighted and summed over x."""
        # This is right where r and s share most, so that t leaves both at the same agent.
        table = _floats(self.pairs * weights) @ _floats(self.beyond.conj()).transpose(0, 2, 1)
        first, second, third = self.shared[:, :, None], self.shared[:, None], self.shared[None]
        others = np.where(second >= third, table.transpose(0, 2, 1), table.transpose(2, 0, 1))
        return np.where(first >= np.maximum(second, third), table, others)


class Placements:
    """The roots of unity for one problem."""

    @staticmethod
    def suits(problem: Problem) -> bool:
        weights = problem.weights
        return problem.plain and len(weights) <= _MOST_AGENTS and sum(weights) <= _MOST_WEIGHT

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        total = sum(problem.weights)
        period = total + 3 - total % 2  # odd, so that -1 is no root
        # At x = 1 the transform is 0, and the roots not taken are these roots' conjugates.
        turns = np.outer(np.arange(total + 1), np.arange(1, period // 2 + 1)) % period
        powers = np.exp(2j * np.pi / period * turns)
        self.own = powers[problem.weights]
        sign = -1 if problem.minimize else 1
        self.scoring = powers[problem.quota :].conj().sum(axis=0) * (sign * 2 / period)

    def promising(self, choices: Choices, movers: Sequence[int]) -> Iterator[Moves]:
        """The placements that may beat the best. In `choices` the movers have None."""
        problem = self.problem
        step = 0.5 ** (len(choices) - 1)  # every index is a multiple of it
        for places, scores in self.scores(choices, movers):
            flat = scores.ravel()
            hopeful = np.flatnonzero(flat > float(problem.best.lower) + step - _ERROR)
            for rank in hopeful[np.argsort(-flat[hopeful])]:
                if flat[rank] <= float(problem.best.lower) + step - _ERROR:
                    break
                chosen = zip(movers, places, np.unravel_index(rank, scores.shape), strict=False)
                yield {mover: mover if own[k] < 0 else own[k] for mover, own, k in chosen}

    def scores(
        self, choices: Choices, movers: Sequence[int]
    ) -> list[tuple[list[list[int]], _Array]]:
        """For each way to nest the parts: each mover's places, and a score for each choice of them.

        A placement that the problem does not allow scores minus infinity.
        """
        found = []
        with np.errstate(all="raise"):
            parts = self._parts(choices, movers)
            has_guru = not all(part.mass for part in parts.values())  # or may get one
            barred = self._barred(parts, movers)
            for hosts in _nestings(len(movers)):
                if all((k, host) in barred for k, host in enumerate(hosts)):
                    scores = self._nested(parts, hosts) if has_guru else np.zeros(1)
                    scores = sum((barred[pair] for pair in enumerate(hosts)), start=scores)
                    found.append(([parts[host].places for host in hosts], scores))
        return found

    def _barred(self, parts: dict[int, _Part], movers: Sequence[int]) -> dict[tuple[int, int], Any]:
        """For a mover and a part in which it has some place, what to add to its scores there."""
        barred = {}
        for k, mover in enumerate(movers):
            options = {-1 if to == mover else to for to in self.problem.options(mover)}
            for host, part in parts.items():
                if host != k and not options.isdisjoint(part.places):
                    penalties = [0 if place in options else -np.inf for place in part.places]
                    shape = [-1 if axis == k else 1 for axis in range(BULK)]
                    barred[k, host] = np.reshape(penalties, shape)
        return barred

    def _nested(self, parts: dict[int, _Part], hosts: Sequence[int]) -> _Array:
        rest = parts[_REST]
        total = np.zeros((1,) * BULK)
        for guests, factor in self._terms(parts, hosts, _REST)[0]:
            weights = factor * (rest.whole * self.scoring)
            if not guests:
                total = total + weights.sum(axis=-1).real
            elif len(guests) == BULK:
                total = total + rest.triples(weights.ravel())
            else:
                total = total + _summed_product(rest.given(guests), weights)
        return total

    def _terms(
        self, parts: dict[int, _Part], hosts: Sequence[int], host: int
    ) -> tuple[list[tuple[tuple[int, ...], _Array]], int]:
        """For each set of a part's guests, the factor of their chains' ratio; and the mass."""
        gains, masses = {}, {}
        for guest in (k for k, own in enumerate(hosts) if own == host):
            part = parts[guest]
            terms, masses[guest] = self._terms(parts, hosts, guest)
            inner = sum(factor * part.given(some) if some else factor for some, factor in terms)
            gains[guest] = part.whole * inner - masses[guest]
        one = np.ones((1,) * (BULK + 1))
        terms = [
            (some, prod((gains[guest] for guest in some), start=one))
            for size in range(len(gains) + 1)
            for some in combinations(gains, size)
            if all(mass or guest in some for guest, mass in masses.items())
        ]
        return terms, parts[host].mass * prod(masses.values())

    def _parts(self, choices: Choices, movers: Sequence[int]) -> dict[int, _Part]:
        forest = Forest([v if v in movers else to for v, to in enumerate(choices)])
        agent, parents = self.problem.agent, forest.parents
        signed = forest.chain(agent)
        present, whole = self.own / 2, np.ones_like(self.own)
        for v in reversed(forest.order):
            if v == agent:
                present[v] *= 2
                whole[v] = present[v] - 1
                whole[v][whole[v] == 0] = 1e-20  # it will be divided by
            else:
                whole[v] = present[v] if v in signed else present[v] + 0.5
            if parents[v] >= 0:
                present[parents[v]] *= whole[v]
        ratios = np.zeros((len(choices) + 1, self.own.shape[1]), complex)
        ratios[-1] = 1
        ratios[forest.order] = present[forest.order] / whole[forest.order]
        for v in forest.order:
            if parents[v] >= 0:
                ratios[v] *= ratios[parents[v]]

        places: dict[int, list[int]] = {k: [] for k in range(len(movers))} | {_REST: [-1]}
        for v, guru in enumerate(forest.gurus):
            places[movers.index(guru) if guru in movers else _REST].append(v)
        parts = {}
        for k, own in places.items():
            rank = {v: place for place, v in enumerate(own)}
            chains = [[rank[u] for u in forest.chain(v)[::-1]] if v >= 0 else [] for v in own]
            gurus = [v for v in own if v >= 0 and forest.gurus[v] == v]
            mass = int(agent not in rank or not signed)
            parts[k] = _Part(own, chains, ratios[own], whole[gurus].prod(axis=0), mass)
        return parts


@cache
def _nestings(count: int) -> list[tuple[int, ...]]:
    """Each way to give so many movers a host, the rest or another's part, without a cycle."""

    def ends_in_rest(hosts: tuple[int, ...]) -> bool:
        forest = Forest([k if host == _REST else host for k, host in enumerate(hosts)])
        return len(forest.order) == count and all(host != k for k, host in enumerate(hosts))

    return list(filter(ends_in_rest, product([_REST, *range(count)], repeat=count)))


def _floats(values: _Array) -> _Array:
    """Real and imaginary parts side by side, so that a real product gives a real part."""
    return np.ascontiguousarray(values, complex).view(float)


def _summed_product(first: _Array, second: _Array) -> _Array:
    """The real part of the product, summed over x, of two arrays that share no other axis."""
    width = first.shape[-1]
    table = _floats(first.reshape(-1, width)) @ _floats(second.reshape(-1, width).conj()).T
    paired = table.reshape(first.shape[:-1] + second.shape[:-1]).transpose(0, 3, 1, 4, 2, 5)
    return paired.reshape(np.maximum(first.shape, second.shape)[:-1])
