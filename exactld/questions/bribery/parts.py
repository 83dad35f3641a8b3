"""What is left when some movers are cut loose: the tree under each of them, and the rest.

A part's *transform* is the mean of each wave at what the part accrues, so that the transforms of
independent parts multiply. The agent does not toss a coin: it counts by the spectrum's `within` if
present and by `without` if absent, and so the whole transform adds up to its score. A coalition
that lacks some of the agent's chain holds no swing, and is left out. A part's *mass* is what it
counts for when its top is cut off: 0 if it has the agent, and else 1.

That the chain of a place is present multiplies a transform by that place's *ratio*. Two chains, or
three, share their top, whose ratio counts once.
"""

from collections.abc import Sequence
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from exactld.model.forest import Choices, Forest
from exactld.questions.bribery.problem import Problem
from exactld.questions.bribery.spectra import Spectrum

BULK = 3  # movers
REST = BULK  # the number of the part that is under no mover
VOTING = -1  # a place in the rest

# One axis for each mover's place, of length 1 if that plays no part, and a last one for the waves.
Array: TypeAlias = NDArray[Any]


class Part:
    """`places` are its agents, and `whole` is its transform."""

    def __init__(
        self, places: list[int], chains: list[list[int]], ratios: Array, whole: Array, mass: int
    ) -> None:
        self.places, self.ratios, self.whole, self.mass = places, ratios, whole, mass
        self._chains = chains  # for each place, the places above it and itself, from the top

    def given(self, guests: Sequence[int]) -> Array:
        """The ratio for the chains of the places of one or two movers, along their axes."""
        table = self.ratios if len(guests) == 1 else self._pairs
        return table.reshape([len(self.places) if k in guests else 1 for k in range(BULK)] + [-1])

    def triples(self, weights: Array) -> Array:
        """[r, s, t]: the ratios for all three chains, weighted and summed over the waves."""
        # This is right where r and s share most, so that t leaves both at the same agent.
        later = floats((self._beyond * weights).conj())
        table = floats(self._pairs) @ later.transpose(0, 2, 1)
        first, second, third = self._shared[:, :, None], self._shared[:, None], self._shared[None]
        others = np.where(second >= third, table.transpose(0, 2, 1), table.transpose(2, 0, 1))
        return np.where(first >= np.maximum(second, third), table, others)

    @cached_property
    def _tops(self) -> Array:
        """[s, k]: the k-th place from the top of the chain of s, counting from 1; else -1."""
        longest = max(map(len, self._chains))
        return np.array([[-1, *chain] + [-1] * (longest - len(chain)) for chain in self._chains])

    @cached_property
    def _shared(self) -> Array:
        """For two places, the length of the chain that they share."""
        tops = self._tops
        shared: Array = ((tops[:, None] == tops) & (tops >= 0)).sum(axis=2, dtype=np.int8)
        return shared

    @cached_property
    def _beyond(self) -> Array:
        """[s, t]: the ratio for the chain of t, given that the chain of s is present."""
        inverses = np.ones((len(self.places) + 1, len(self.whole)), complex)
        np.divide(1, self.ratios, out=inverses[:-1], where=self.ratios != 0)
        beyond: Array = inverses[np.take_along_axis(self._tops, self._shared, 1)]
        beyond *= self.ratios
        return beyond

    @cached_property
    def _pairs(self) -> Array:
        """[s, t]: the ratio for both chains."""
        pairs: Array = self.ratios[:, None] * self._beyond
        return pairs


def cut_loose(
    problem: Problem, choices: Choices, movers: Sequence[int], spectrum: Spectrum
) -> dict[int, Part]:
    """Part k is the tree under the k-th mover."""
    forest = Forest([v if v in movers else to for v, to in enumerate(choices)])
    wholes, ratios = _transforms(problem, forest, spectrum)
    places: dict[int, list[int]] = {k: [] for k in range(len(movers))} | {REST: [VOTING]}
    for v, guru in enumerate(forest.gurus):
        places[movers.index(guru) if guru in movers else REST].append(v)
    parts = {}
    for k, own in places.items():
        rank = {v: place for place, v in enumerate(own)}
        chains = [[] if v == VOTING else [rank[u] for u in forest.chain(v)[::-1]] for v in own]
        gurus = [v for v in own if v != VOTING and forest.gurus[v] == v]
        has_agent = problem.agent in rank and forest.gurus[problem.agent] is not None
        parts[k] = Part(own, chains, ratios[own], wholes[gurus].prod(axis=0), int(not has_agent))
    return parts


def floats(values: Array) -> Array:
    """Real and imaginary parts side by side, so that a real product gives a real part."""
    return np.ascontiguousarray(values, complex).view(float)


def _transforms(problem: Problem, forest: Forest, spectrum: Spectrum) -> tuple[Array, Array]:
    """Each subtree's transform, and each place's ratio. Without a guru that is 0."""
    agent, order, parents = problem.agent, forest.order, forest.parents
    chain = forest.chain(agent)
    present, wholes = spectrum.own * spectrum.chances, np.empty_like(spectrum.own)
    wholes[:], wholes[chain] = 1 - spectrum.chances, 0
    present[agent], wholes[agent] = spectrum.own[agent] * spectrum.within, spectrum.without
    for v in reversed(order):
        wholes[v] += present[v]
        if v in chain:
            wholes[v][wholes[v] == 0] = 1e-20  # it will be divided by
        if parents[v] >= 0:
            present[parents[v]] *= wholes[v]
    ratios = np.zeros((len(present) + 1, present.shape[1]), complex)
    ratios[VOTING], ratios[order] = 1, present[order] / wholes[order]
    for v in order:
        if parents[v] >= 0:
            ratios[v] *= ratios[parents[v]]
    return wholes, ratios
