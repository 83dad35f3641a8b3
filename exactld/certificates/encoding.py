"""Variables that describe a profile. Every clause here is true of every profile."""

from collections import Counter
from functools import cache
from itertools import combinations
from typing import TypeAlias

from exactld.certificates.circuit import FALSE, TRUE, Circuit
from exactld.model.game import Game

# A subtree up to renaming: its root's whole weight, and its delegators' subtrees in order.
Tree: TypeAlias = "tuple[int, tuple[Tree, ...]]"


class Encoding(Circuit):
    """`choice[u][v]`: u chooses v. `reach[u][v]`: one or more delegations lead from u to v."""

    def __init__(self, game: Game) -> None:
        super().__init__()
        self.game, self.agents = game, range(len(game.names))
        self.choice = [{v: self.variable() for v in game.options(u)} for u in self.agents]
        self.live = self.variable()
        self.reach = [{v: self.variable() for v in self._reachable(u)} for u in self.agents]
        self.has_tree, self.has_place = cache(self._has_tree), cache(self._has_place)

    def _reachable(self, agent: int) -> list[int]:
        found, fresh = set[int](), set(self.game.neighbors[agent])
        while fresh:
            found |= fresh
            fresh = set().union(*(self.game.neighbors[v] for v in fresh)) - found
        return sorted(found)

    def define(self, u: int) -> None:
        """u makes one choice, and reaches its delegate and whoever that one reaches."""
        self.add(*self.choice[u].values())
        for one, other in combinations(self.choice[u].values(), 2):
            self.add(-one, -other)
        for w, reaches in self.reach[u].items():
            self.add(-self.choice[u][u], -reaches)
            self.add(
                -self.reach[u].get(u, FALSE), -reaches, -self.choice[w][w]
            )  # no guru on a cycle
            for v in self.game.neighbors[u]:
                onward = TRUE if v == w else self.reach[v].get(w, FALSE)
                self.add(-self.choice[u][v], -onward, reaches)
                self.add(-self.choice[u][v], onward, -reaches)

    def guru(self, u: int, g: int) -> int:
        """g is u's guru."""
        return self.all_of([self.choice[g][g], TRUE if u == g else self.reach[u].get(g, FALSE)])

    def counted(self, u: int) -> int:
        """u has a guru."""
        return self.any_of([self.guru(u, g) for g in [u, *self.reach[u]]])

    def has_gurus(self, trees: list[Tree]) -> int:
        """Each tree stands under a guru, as often as it is listed."""
        return self._hold(trees, {u: self.choice[u][u] for u in self.agents})

    def _has_tree(self, v: int, tree: Tree) -> int:
        """The subtree under v is exactly this one."""
        weight, subtrees = tree
        edges = {u: self.choice[u][v] for u in self.agents if u != v and v in self.choice[u]}
        if weight != self.game.integer_form[0][v] or len(subtrees) > len(edges):
            return FALSE
        no_more = -self.at_least(len(subtrees) + 1, edges.values())
        return self.all_of([no_more, self._hold(list(subtrees), edges)])

    def _hold(self, trees: list[Tree], edges: dict[int, int]) -> int:
        return self.all_of(
            self.at_least(
                count, [self.all_of([e, self.has_tree(u, tree)]) for u, e in edges.items()]
            )
            for tree, count in Counter(trees).items()
        )

    def _has_place(self, u: int, trees: tuple[Tree, ...]) -> int:
        """These are the subtrees under u, under its delegate, and so on up to its guru."""
        if (own := self.has_tree(u, trees[0])) == FALSE or len(trees) == 1:
            return self.all_of([own, self.choice[u][u]])
        upward = [
            self.all_of([self.choice[u][v], self.has_place(v, trees[1:])])
            for v in self.game.neighbors[u]
        ]
        return self.all_of([own, self.any_of(upward)])
