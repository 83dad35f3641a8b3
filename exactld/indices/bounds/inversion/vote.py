"""An election as arrays, and what is left of it once some agents are known to join or not."""

from dataclasses import dataclass, replace
from functools import cached_property
from math import gcd

import numpy as np
from gmpy2 import mpq
from numpy.typing import NDArray

from exactld.indices.bounds.floats import Floats, Positions, magnitudes
from exactld.indices.bounds.intervals import logs_of
from exactld.indices.bounds.inversion.circuit import Circuit
from exactld.indices.bounds.inversion.folding import Folding, common_lattice
from exactld.indices.reduced import Reduced
from exactld.model.rules import FAIR

ROOT = 0


@dataclass(frozen=True, eq=False)
class Vote:
    """The agents in preorder, after a weightless root that is always present.

    Agent v's subtree is the range from v to ends[v].
    """

    parents: Positions
    ends: Positions
    whole_weights: NDArray[np.object_]
    quota: int
    coins: Positions  # equal for agents with the same chance of joining
    log_join: Floats  # the logarithm of the chance that an agent is in the coalition
    log_stay: Floats  # and that it is not

    @staticmethod
    def of(members: Reduced) -> "Vote":
        count = len(members)
        chances = {FAIR: 0, mpq(1): 1}
        coins = np.zeros(count + 1, np.intp)
        coins[ROOT] = 1
        if members.chances:
            coins[1:] = [chances.setdefault(chance, len(chances)) for chance in members.chances]
        return Vote(
            np.array([-1, *members.parents]) + 1,
            np.array([count + 1, *members.sizes]) + np.arange(count + 1),
            np.array([0, *map(int, members.weights)], object),
            int(members.quota),
            coins,
            logs_of(list(chances), "nearest")[coins],
            logs_of([1 - chance for chance in chances], "nearest")[coins],
        )

    def with_chance(self, log_join: float, log_stay: float) -> "Vote":
        """The same vote, if it has fair coins, with another chance for all."""
        is_root = np.arange(len(self)) == ROOT
        return self._with_coins(
            np.where(is_root, 0, log_join), np.where(is_root, -np.inf, log_stay)
        )

    def with_sure(self, agents: Positions) -> "Vote":
        """The same vote if these agents always join, as the root does."""
        log_join, log_stay = self.log_join.copy(), self.log_stay.copy()
        log_join[agents], log_stay[agents] = 0, -np.inf
        return self._with_coins(log_join, log_stay)

    def _with_coins(self, log_join: Floats, log_stay: Floats) -> "Vote":
        other = replace(self, log_join=log_join, log_stay=log_stay)
        # These take long to make, and do not depend on the chances.
        other.__dict__.update(weights=self.weights, skeleton=self.skeleton, folding=self.folding)
        return other

    def __len__(self) -> int:
        return len(self.parents)

    @cached_property
    def unit(self) -> float:
        """A weight of 1, as a share of the *threshold*: half a unit below the quota."""
        return 2 / (2 * self.quota - 1)

    @cached_property
    def weights(self) -> Floats:
        """Each weight as a share of the threshold, correctly rounded."""
        return 2 * np.array(self.whole_weights / (2 * self.quota - 1), np.float64)

    @cached_property
    def total(self) -> float:
        return float(np.abs(self.weights).sum())  # a Chernoff bound may use negative weights

    @cached_property
    def log_magnitude(self) -> float:
        return float((magnitudes(self.log_join) + magnitudes(self.log_stay)).sum())

    @cached_property
    def is_leaf(self) -> NDArray[np.bool_]:
        """Whether nobody delegates to the agent."""
        return np.equal(self.ends, np.arange(1, len(self) + 1))

    @cached_property
    def skeleton(self) -> "Skeleton":
        return Skeleton(self, self.is_leaf)

    @cached_property
    def folding(self) -> Folding:
        return common_lattice(self.whole_weights, self.quota)

    def outcome(self) -> bool | None:
        """Whether every coalition wins, or None if some win and some lose."""
        if self.quota <= 0:
            return True
        return False if self.total < 1.001 and self.whole_weights.sum() < self.quota else None

    def ancestors(self, agent: int) -> Positions:
        """The agent's chain of delegates, from its guru down."""
        return np.flatnonzero(self.ends[1:agent] > agent) + 1

    def vetoers(self) -> Positions:
        """The agents without whom the quota is out of reach; none if one of them never joins."""
        running = np.concatenate([[0], np.cumsum(self.weights)])
        nearly = running[self.ends[1:]] - running[1:-1] > (self.total - 1) - 1e-6 * self.total
        if not len(candidates := np.flatnonzero(nearly) + 1):
            return candidates
        exactly = np.concatenate([[0], np.cumsum(self.whole_weights)])
        held = exactly[self.ends[candidates]] - exactly[candidates]
        vetoers: Positions = candidates[held > exactly[-1] - self.quota]
        return vetoers if np.isfinite(self.log_join[vetoers]).all() else vetoers[:0]

    def given(self, present: Positions, absent: Positions) -> tuple["Vote", Positions]:
        """The vote among the others, and their positions in this one.

        The delegates of those present must be present too. The latest answer is kept, since the
        next step is often in the same case.
        """
        key = present.tobytes(), absent.tobytes()
        if key not in self._latest:
            self._latest.clear()
            self._latest[key] = self._given(present, absent)
        return self._latest[key]

    @cached_property
    def _latest(self) -> dict[tuple[bytes, bytes], tuple["Vote", Positions]]:
        return {}

    def _given(self, present: Positions, absent: Positions) -> tuple["Vote", Positions]:
        stays = np.ones(len(self), bool)
        stays[present] = False
        for agent in absent:
            stays[agent : self.ends[agent]] = False
        kept = np.flatnonzero(stays)
        new_position = np.concatenate([[0], np.cumsum(stays)])
        parents = self.parents[kept]
        quota = self.quota - self.whole_weights[present].sum()
        weights, cap = self.whole_weights[kept], max(quota, 0)
        heavy = self.weights[kept] >= 0.99 * (cap / self.quota)
        weights[heavy] = np.minimum(weights[heavy], np.array(cap, object))
        if (common := gcd(*weights)) > 1:
            weights, quota = weights // common, -(-quota // common)
        rest = Vote(
            np.where(stays[parents], new_position[parents], ROOT),
            new_position[self.ends[kept]],
            weights,
            quota,
            self.coins[kept],
            self.log_join[kept],
            self.log_stay[kept],
        )
        return rest, kept


class Skeleton:
    """A circuit for some of the agents. The others are leaves, folded into their *hosts*."""

    def __init__(self, vote: Vote, is_folded: NDArray[np.bool_]) -> None:
        self.agents, self.folded = np.flatnonzero(~is_folded), np.flatnonzero(is_folded)
        slots = np.cumsum(~is_folded) - 1
        self.hosts = slots[vote.parents[self.folded]]
        self.circuit = Circuit(slots[vote.parents[self.agents]])
