"""A bound on the agent's score for every placement of up to three movers, by matrix products.

Cut the movers loose, into `parts`. A *nesting* says which part is each mover's *host*; the mover
is then its *guest*. A guest with transform f and mass m, placed under t, multiplies its host by
m + (f - m) [the chain of t is present]. Multiplied out, that is one term for each set of guests:
the ratio for their chains, times their *gains* f - m.

Let c be cut loose from a, b and c. It may vote, follow a or follow b. The three scores are the
rest's transform, times 1 + gain(c) r, where r is 1, the ratio of a, or the ratio of b.

These are floats, and only point out the placements that must be valued exactly. Every term is a
product of transforms in which the ratios cancel, and takes under 100 roundings for each agent. A
gain's modulus is at most 2, so a wave's terms add up to at most 3^3 times its weight in the
spectrum. That bounds the error, unless a float over- or underflows, which raises an exception.
"""

from collections.abc import Iterator, Sequence
from functools import cache, reduce
from itertools import combinations, product
from operator import add, mul
from typing import NamedTuple, TypeAlias

import numpy as np
from gmpy2 import mpq

from exactld.model.forest import Choices, Forest
from exactld.model.numbers import common_denominator
from exactld.questions.bribery.parts import BULK, REST, VOTING, Array, Part, cut_loose, floats
from exactld.questions.bribery.problem import Moves, Problem
from exactld.questions.bribery.spectra import Spectrum, spectra

Nesting: TypeAlias = tuple[int, ...]  # each mover's host

_MOST_AGENTS = 64
_FEW = 3  # placements that are sooner valued one by one than sifted with more waves


class Scores(NamedTuple):
    """A bound for each choice of the movers' `places`; minus infinity if that is not allowed."""

    nesting: Nesting
    places: list[list[int]]
    bounds: Array


class Placements:
    """The sieve for one problem. It has no `spectra` if the election is too large for it."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        count = len(problem.weights)
        self.spectra = list(spectra(problem)) if count <= _MOST_AGENTS else []
        # Every index is a multiple of the step.
        scale = common_denominator(problem.chances) if self.spectra else 1
        self._step: float = float(mpq(1, scale) ** (count - 1))

    def promising(self, choices: Choices, movers: Sequence[int]) -> Iterator[Moves]:
        """The placements that may beat the best. In `choices` the movers have None."""
        vague = nestings(len(movers))
        for spectrum in self.spectra:
            found, vague = self.scores(choices, movers, spectrum, vague), []
            error = spectrum.rounding_error()
            for nesting, places, bounds in found:
                flat = bounds.ravel()
                hopeful = np.flatnonzero(flat > self._to_beat() - error)
                if len(hopeful) > _FEW and spectrum is not self.spectra[-1]:
                    vague.append(nesting)
                    continue
                for rank in sorted(hopeful, key=flat.__getitem__, reverse=True):
                    if flat[rank] <= self._to_beat() - error:
                        break
                    at = zip(movers, places, np.unravel_index(rank, bounds.shape), strict=False)
                    yield {mover: mover if own[k] == VOTING else own[k] for mover, own, k in at}
            if not vague:
                return

    def scores(
        self, choices: Choices, movers: Sequence[int], spectrum: Spectrum, wanted: list[Nesting]
    ) -> list[Scores]:
        found = []
        with np.errstate(all="raise"):
            parts = cut_loose(self.problem, choices, movers, spectrum)
            has_guru = not all(part.mass for part in parts.values())  # or may get one
            penalties, expansion = self._penalties(parts, movers), _Expansion(parts)
            for nesting in wanted:
                if all(pair in penalties for pair in enumerate(nesting)):
                    bounds = expansion.summed(nesting) if has_guru else 0
                    bounds = reduce(add, map(penalties.__getitem__, enumerate(nesting))) + bounds
                    found.append(Scores(nesting, [parts[host].places for host in nesting], bounds))
        return found

    def _to_beat(self) -> float:
        best = self.problem.best
        return float(best.lower) + (self._step if best.lower == best.upper else 0)

    def _penalties(
        self, parts: dict[int, Part], movers: Sequence[int]
    ) -> dict[tuple[int, int], Array]:
        """For a mover and a part in which it has some place, what to add to its scores there."""
        penalties = {}
        for k, mover in enumerate(movers):
            options = {VOTING if to == mover else to for to in self.problem.options(mover)}
            shape = [-1 if axis == k else 1 for axis in range(BULK)]
            for host, part in parts.items():
                if host != k and not options.isdisjoint(part.places):
                    each = [0 if place in options else -np.inf for place in part.places]
                    penalties[k, host] = np.array(each).reshape(shape)
        return penalties


class _Guest(NamedTuple):
    """A mover's part, with all that is nested in it."""

    number: int
    guests: tuple["_Guest", ...]


class _Expansion:
    """Multiplies out the nestings of some parts. They have many guests in common."""

    def __init__(self, parts: dict[int, Part]) -> None:
        self.parts = parts
        self._gains: dict[_Guest, tuple[Array, int]] = {}

    def summed(self, nesting: Nesting) -> Array:
        """The whole transform, added up over the waves, for each choice of places."""
        rest, sums = self.parts[REST], []
        for numbers, weights in self._terms(_guests(nesting, REST), rest.whole):
            if not numbers:
                sums.append(weights.sum().real)
            elif len(numbers) == BULK:
                sums.append(rest.triples(weights.ravel()))
            else:
                sums.append(_summed_product(rest.given(numbers), weights))
        total: Array = reduce(add, sums)
        return total

    def _terms(self, guests: Sequence[_Guest], whole: Array) -> Iterator[tuple[list[int], Array]]:
        """For each set of a part's guests, the factor of their chains' ratio."""
        massless = {guest for guest in guests if not self._gain(guest)[1]}
        for size in range(len(guests) + 1):
            for some in filter(massless.issubset, combinations(guests, size)):
                gains = [self._gains[guest][0] for guest in some]
                yield [guest.number for guest in some], reduce(mul, gains, whole)

    def _gain(self, guest: _Guest) -> tuple[Array, int]:
        """Its gain, along the axes of the movers inside it, and its mass."""
        if guest not in self._gains:
            part = self.parts[guest.number]
            terms = self._terms(guest.guests, part.whole.reshape((1,) * BULK + (-1,)))
            whole = reduce(add, (f * part.given(some) if some else f for some, f in terms))
            mass = min([part.mass, *(self._gains[inner][1] for inner in guest.guests)])
            self._gains[guest] = whole - mass, mass
        return self._gains[guest]


@cache
def nestings(count: int) -> list[Nesting]:
    """Each way to give so many movers a host, the rest or another's part, without a cycle."""

    def ends_in_rest(hosts: Nesting) -> bool:
        forest = Forest([k if host == REST else host for k, host in enumerate(hosts)])
        return len(forest.order) == count and all(host != k for k, host in enumerate(hosts))

    return list(filter(ends_in_rest, product([REST, *range(count)], repeat=count)))


@cache
def _guests(nesting: Nesting, host: int) -> tuple[_Guest, ...]:
    return tuple(_Guest(k, _guests(nesting, k)) for k, own in enumerate(nesting) if own == host)


def _summed_product(first: Array, second: Array) -> Array:
    """The real part of the product, summed over the waves, of arrays that share no other axis."""
    width = first.shape[-1]
    table = floats(first).reshape(-1, 2 * width) @ floats(second.conj()).reshape(-1, 2 * width).T
    paired = table.reshape(first.shape[:-1] + second.shape[:-1]).transpose(0, 3, 1, 4, 2, 5)
    return paired.reshape(list(map(mul, first.shape[:-1], second.shape[:-1])))
