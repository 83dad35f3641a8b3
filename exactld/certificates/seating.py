"""Who may sit where in a forest shape, if the result is to be an equilibrium.

With equal weights an agent's swings depend only on its *place* in the forest, not on who sits
where. A *shape* is a forest of places, written like a profile. In the shape (0, 0, 2) of three
agents and quota 2, place 1 hangs under place 0. It has 1 swing there and would have 2 as a voter,
so at alpha 1 only an agent half as accurate as its guru would take it.

Each place has a set of *candidates*, as a bit mask. Seating an agent strikes candidates elsewhere.
No rule here ever strikes an agent from the place that it has in an equilibrium, as the manual
proves. *Twins* are places with the same parent and the same subtree. Swapping them gives the same
profile, so twins take their agents in rising order.
"""

from collections.abc import Callable, Iterable
from functools import cache, cached_property
from operator import and_
from typing import TypeAlias

from exactld.certificates.outcomes import chain
from exactld.certificates.rules import subtrees
from exactld.model.game import Game, Profile
from exactld.model.utility import ranking

Candidates: TypeAlias = list[int]
Seats: TypeAlias = dict[int, int]  # from places to agents
# The swings that a place has if it moves under a target, or votes if that is itself.
Swings: TypeAlias = Callable[[int, int], int]


def mask(agents: Iterable[int]) -> int:
    return sum(1 << agent for agent in agents)


def members(agents: int) -> list[int]:
    return [agent for agent in range(agents.bit_length()) if agents >> agent & 1]


class Agents:
    """A game's network and accuracies, as sets of agents."""

    def __init__(self, game: Game) -> None:
        self.all = range(len(game.names))
        self.rank = ranking(game)
        self.best = max(self.all, key=game.accuracies.__getitem__)
        self.targets = [mask(others) for others in game.neighbors]
        self.sources = [mask(u for u in self.all if v in game.neighbors[u]) for v in self.all]
        self.no_better, self.no_worse = cache(self._no_better), cache(self._no_worse)

    def _no_better(self, swings: int, than: int, guru: int) -> int:
        """The gurus under whom `swings` are worth no more than `than` swings under `guru`."""
        bar = self.rank((than, guru))
        return mask(rival for rival in self.all if not bar < self.rank((swings, rival)))

    def _no_worse(self, swings: int, than: int, guru: int) -> int:
        """The gurus under whom `swings` are worth no less than `than` swings under `guru`."""
        bar = self.rank((than, guru))
        return mask(rival for rival in self.all if not self.rank((swings, rival)) < bar)


class Seating:
    """The rules for one shape, in which every place has a guru."""

    def __init__(self, agents: Agents, shape: Profile, swings: Swings) -> None:
        self.agents, self.shape, self.swings = agents, shape, swings
        self.places = range(len(shape))
        self.roots = [chain(shape, place)[-1] for place in self.places]
        self.hubs = sorted({root for place, root in enumerate(self.roots) if place != root})
        self._allowed: dict[tuple[int | None, ...], Candidates] = {}

    def willing(self, place: int, guru: int | None = None) -> int:
        """Who would not rather vote than sit here, under this guru or else the best of all."""
        now, voting = self.swings(place, self.shape[place]), self.swings(place, place)
        return self.agents.no_better(voting, now, self.agents.best if guru is None else guru)

    def start(self) -> Candidates:
        """An agent must be willing, and have the edges that its place needs and not too many."""
        candidates = []
        for place in self.places:
            delegators = self.shape.count(place) - (self.shape[place] == place)
            # It can have no edge to a better place in its own tree, whoever the guru is.
            kin = (v for v in self.places if v != place and self.roots[v] == self.roots[place])
            harmless = len(self.shape) - 1 - sum(self._gains(place, v, 0, 0) for v in kin)
            fitting = mask(
                agent
                for agent in self.agents.all
                if self.agents.sources[agent].bit_count() >= delegators
                and self.agents.targets[agent].bit_count() <= harmless
            )
            candidates.append(self.willing(place) & fitting)
        return candidates

    def narrowed(self, candidates: Candidates, seats: Seats, place: int) -> Candidates:
        """The candidates that remain once `place` has been added to the seats."""
        gurus = tuple(map(seats.get, self.hubs))
        # A new guru tells all who are seated what its tree is worth to them.
        for seated in seats if place in self.hubs else (place,):
            if (key := (seated, seats[seated], *gurus)) not in self._allowed:
                self._allowed[key] = [self._beside(seats, seated, other) for other in self.places]
            candidates = list(map(and_, candidates, self._allowed[key]))
        return candidates

    def _beside(self, seats: Seats, place: int, other: int) -> int:
        """Who may sit at `other`, given the agent at `place` and those at the hubs."""
        agents, agent = self.agents, seats[place]
        if other == place:
            return 1 << agent
        allowed = ~(1 << agent)
        if self.kinds[place] == self.kinds[other]:
            lower = (1 << agent) - 1
            allowed &= lower if other < place else ~lower
        if self.shape[place] == other:
            allowed &= agents.targets[agent]
        if self.shape[other] == place:
            allowed &= agents.sources[agent]
        if self.roots[other] == place:
            allowed &= self.willing(other, agent)
        if (guru := seats.get(self.roots[place])) is None:
            return allowed
        now, then = self.swings(place, self.shape[place]), self.swings(place, other)
        other_now, other_then = self.swings(other, self.shape[other]), self.swings(other, place)
        if self.roots[other] == other != self.roots[place]:  # each candidate is its own guru
            allowed &= ~agents.targets[agent] | agents.no_better(then, now, guru)
            allowed &= ~agents.sources[agent] | agents.no_worse(other_now, other_then, guru)
        elif (rival := seats.get(self.roots[other])) is not None:
            if self._gains(place, other, guru, rival):
                allowed &= ~agents.targets[agent]
            if self._gains(other, place, rival, guru):
                allowed &= ~agents.sources[agent]
        return allowed

    def _gains(self, place: int, target: int, guru: int, rival: int) -> bool:
        """Does the move pay, if the place is under `guru` now and the target is under `rival`?"""
        now, then = self.swings(place, self.shape[place]), self.swings(place, target)
        return bool(self.agents.rank((now, guru)) < self.agents.rank((then, rival)))

    @cached_property
    def kinds(self) -> list[object]:
        """Equal for twins."""
        trees = subtrees((1,) * len(self.shape), self.shape)
        return [(-1 if up == place else up, trees[place]) for place, up in enumerate(self.shape)]

    def is_equilibrium(self, seats: Seats) -> bool:
        """By the definition, for a full seating along the network's edges."""
        for place, agent in seats.items():
            guru = seats[self.roots[place]]
            if self._gains(place, place, guru, agent):
                return False
            for target, neighbor in seats.items():
                reachable = self.agents.targets[agent] >> neighbor & 1
                if reachable and self._gains(place, target, guru, seats[self.roots[target]]):
                    return False
        return True

    def profile(self, seats: Seats) -> Profile:
        choices = list(self.places)
        for place, agent in seats.items():
            choices[agent] = seats[self.shape[place]]
        return tuple(choices)
