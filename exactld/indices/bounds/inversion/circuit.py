"""The passes up and down a forest, as a few layers of sums and products.

An agent's subtree has the transform f = absent + present * (the product of its delegators' f),
and the whole forest has M, the f of a root above all gurus. An input's *context* is what it is
multiplied by in M: the derivative of M by that input.

Going agent by agent would take as many steps as the longest chain is long. So the forest is
contracted instead. Each round folds the finished agents into their delegates, and merges every
other link of each chain with the one above. That takes a logarithmic number of rounds, and each
is a few array operations. The same steps, backwards, give all contexts.

With Ann <- Bo <- Cy, one round folds Cy into Bo, and Ann and Bo become one link whose `absent`
is "Ann is absent, or she is present and Bo is absent".
"""

from typing import NamedTuple

import numpy as np

from exactld.indices.bounds.floats import (
    LOG_ADD_ERROR,
    ROUNDING,
    Complexes,
    Floats,
    Positions,
    log_add,
    magnitudes,
)

_NONE = -1


class _Layer(NamedTuple):
    adds: bool  # else it multiplies
    left: Positions
    right: Positions
    gates: slice


class Circuit:
    """Gives each agent's two contexts. The agents are in preorder, and the first is the root."""

    def __init__(self, parents: Positions) -> None:
        self.agents = count = len(parents)
        self.size = 2 * count + 1  # the `absent` inputs, the `present` inputs, and the number 1
        self.layers: list[_Layer] = []
        contexts = self._differentiate(self._contract(parents), one=2 * count)
        self.absent_context, self.present_context = contexts[:count], contexts[count : 2 * count]

    def logs(self, absent: Floats, present: Floats) -> Floats:
        """The logarithm of every gate, from those of non-negative inputs."""
        logs = np.empty(self.size)
        logs[: 2 * self.agents + 1] = np.concatenate([absent, present, [0]])
        for adds, left, right, gates in self.layers:
            logs[gates] = log_add(logs[left], logs[right]) if adds else logs[left] + logs[right]
        return logs

    def error(self, logs: Floats) -> float:
        """The most that rounding in the gates changes a logarithm, or a value of `Mixture`."""
        errors = ROUNDING * magnitudes(logs)
        errors[: 2 * self.agents + 1] = 0
        for adds, left, right, gates in self.layers:
            if adds:
                errors[gates] += np.maximum(errors[left], errors[right]) + LOG_ADD_ERROR
            else:
                errors[gates] += errors[left] + errors[right] + 3 * ROUNDING
        return float(errors.max())

    def _contract(self, parents: Positions) -> int:
        """Add the gates of the pass up, and return that of M."""
        parents, live = parents.copy(), np.arange(self.agents)
        absent, present = live.copy(), live + self.agents
        while len(live) > 1:
            is_finished = np.bincount(parents[live[1:]], minlength=self.agents)[live] == 0
            finished, live = live[is_finished], live[~is_finished]
            subtrees = self._add(absent[finished], present[finished])
            delegates, products = self._multiply_by_group(parents[finished], subtrees)
            present[delegates] = self._multiply(present[delegates], products)

            # In preorder an only child comes next after its parent, so these pairs are disjoint.
            children = np.bincount(parents[live[1:]], minlength=self.agents)
            firsts = 2 * np.flatnonzero(children[live[:-1:2]] == 1)
            above, below = live[firsts], live[firsts + 1]
            broken_below = self._multiply(present[above], absent[below])
            absent[above] = self._add(absent[above], broken_below)
            present[above] = self._multiply(present[above], present[below])
            merged_into = np.arange(self.agents)
            merged_into[below] = above
            live = np.delete(live, firsts + 1)
            parents[live] = merged_into[parents[live]]
        return int(self._add(absent[:1], present[:1])[0])

    def _multiply_by_group(
        self, groups: Positions, gates: Positions
    ) -> tuple[Positions, Positions]:
        order = np.argsort(groups, kind="stable")
        groups, gates = groups[order], gates[order]
        while True:
            ranks = np.arange(len(groups)) - np.searchsorted(groups, groups)
            seconds = np.flatnonzero(ranks % 2)
            if not len(seconds):
                return groups, gates
            gates[seconds - 1] = self._multiply(gates[seconds - 1], gates[seconds])
            groups, gates = np.delete(groups, seconds), np.delete(gates, seconds)

    def _differentiate(self, output: int, one: int) -> Positions:
        """Add the gates of the pass down, and return the context of each earlier gate."""
        contexts = np.full(self.size, _NONE)
        contexts[output] = one
        for adds, left, right, gates in self.layers[::-1]:
            for operands, others in (left, right), (right, left):
                parts = contexts[gates].copy() if adds else self._multiply(contexts[gates], others)
                used_before = contexts[operands] != _NONE
                parts[used_before] = self._add(contexts[operands[used_before]], parts[used_before])
                contexts[operands] = parts
        return contexts

    def _add(self, left: Positions, right: Positions) -> Positions:
        return self._append(True, left, right)

    def _multiply(self, left: Positions, right: Positions) -> Positions:
        return self._append(False, left, right)

    def _append(self, adds: bool, left: Positions, right: Positions) -> Positions:
        start, self.size = self.size, self.size + len(left)
        if len(left):
            self.layers.append(_Layer(adds, left.copy(), right.copy(), slice(start, self.size)))
        return np.arange(start, self.size)


class Mixture:
    """A circuit whose gates are each divided by their value at frequency 0.

    A sum is then a weighted mean, and every value lies in the unit disc.
    """

    def __init__(self, circuit: Circuit, logs: Floats, width: int) -> None:
        self._circuit = circuit
        self._values = np.ones((circuit.size, width), np.complex128)
        with np.errstate(invalid="ignore"):
            self._weights = {
                gates.start: [
                    np.nan_to_num(np.exp(logs[side] - logs[gates]))[:, None]
                    for side in (left, right)
                ]
                for adds, left, right, gates in circuit.layers
                if adds
            }

    def contexts(self, present: Complexes) -> tuple[Complexes, Complexes]:
        """The contexts of the absent and the present inputs, with a column for each frequency."""
        circuit, values = self._circuit, self._values
        values[circuit.agents : 2 * circuit.agents] = present
        for adds, left, right, gates in circuit.layers:
            first, second = values.take(left, axis=0), values.take(right, axis=0)
            if adds:
                for operand, weight in zip(
                    (first, second), self._weights[gates.start], strict=True
                ):
                    parts = operand.view(np.float64)
                    parts *= weight
                np.add(first, second, out=values[gates])
            else:
                np.multiply(first, second, out=values[gates])
        return values.take(circuit.absent_context, 0), values.take(circuit.present_context, 0)
