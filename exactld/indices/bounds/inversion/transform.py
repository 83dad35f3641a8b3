"""The transform of the accrued weight S at a real argument, the *tilt*.

It is the mean of e^(tilt (S - threshold)). Weighing coalitions by that factor gives the *tilted*
chances, under which coalitions near the quota can be made typical however rare they are.
"""

from functools import cached_property

import numpy as np

from exactld.indices.bounds.floats import ROUNDING, Floats, grouped_sums, log_add
from exactld.indices.bounds.inversion.vote import ROOT, Skeleton, Vote


class Transform:
    """For each agent, the transform given that it is present, and given that it is absent.

    Both count only coalitions that hold the agent's chain, since in all others it changes nothing.
    The root's `present` is the transform of the whole vote. All are logarithms.
    """

    def __init__(self, vote: Vote, tilt: float, skeleton: Skeleton | None = None) -> None:
        self.vote, self.tilt = vote, tilt
        self.skeleton = skeleton = skeleton or vote.skeleton
        agents, leaves, circuit = skeleton.agents, skeleton.folded, skeleton.circuit

        own = tilt * vote.weights[leaves]
        of_leaves = log_add(vote.log_stay[leaves], vote.log_join[leaves] + own)
        carried = tilt * vote.weights[agents] + grouped_sums(skeleton.hosts, of_leaves, len(agents))
        self.gates = circuit.logs(vote.log_stay[agents], vote.log_join[agents] + carried)

        self.present, self.absent = np.empty(len(vote)), np.empty(len(vote))
        self.present[agents] = present = self.gates[circuit.present_context] + carried - tilt
        self.absent[agents] = self.gates[circuit.absent_context] - tilt
        self.absent[leaves] = absent = (present + vote.log_join[agents])[skeleton.hosts] - of_leaves
        self.present[leaves] = absent + own
        self.absent[ROOT] = -np.inf

    @property
    def whole(self) -> float:
        return float(self.present[ROOT])

    @property
    def sides(self) -> tuple[Floats, Floats]:
        return self.present, self.absent

    @cached_property
    def larger(self) -> Floats:
        """By Chernoff's inequality this bounds the agent's index, at any tilt."""
        return np.maximum(self.present, self.absent)

    @cached_property
    def error(self) -> float:
        """The most that rounding changed any of the logarithms."""
        vote = self.vote
        sizes = vote.log_magnitude + abs(self.tilt) * (vote.total + 1)
        return self.skeleton.circuit.error(self.gates) + ROUNDING * (32 * len(vote) + 12 * sizes)

    @cached_property
    def accrued(self) -> Floats:
        """The tilted chance that each agent is accrued."""
        return np.exp(self.vote.log_join + self.present - self.whole)

    @cached_property
    def log_odds(self) -> Floats:
        """The tilted odds that each agent is present, given that its chain is."""
        with np.errstate(invalid="ignore"):
            odds = self.vote.log_join + self.present - self.vote.log_stay - self.absent
        return np.fmax(odds, -np.inf)

    @cached_property
    def mean(self) -> float:
        """The tilted mean of the accrued weight. Like the variances, it only guides choices."""
        return float(self.accrued @ self.vote.weights)

    @cached_property
    def variances(self) -> Floats:
        """How much of the tilted variance of the accrued weight comes from each agent's coin."""
        vote, accrued = self.vote, self.accrued
        carried, inner = vote.weights.copy(), vote.skeleton.agents[1:]
        inner = inner[accrued[inner] > 1e-12]
        running = np.concatenate([[0], np.cumsum(accrued * vote.weights)])
        carried[inner] = (running[vote.ends[inner]] - running[inner]) / accrued[inner]
        with np.errstate(over="ignore"):
            absent: Floats = 1 / (1 + np.exp(self.log_odds))
        return accrued * absent * carried**2

    @property
    def deviation(self) -> float:
        return max(float(np.sqrt(self.variances.sum())), 1e-15)
