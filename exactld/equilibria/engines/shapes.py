"""All live equilibria of a complete network with equal weights, one forest shape at a time.

There every agent has a guru, and swings depend only on places in the forest. So each shape's
indices are computed once, and what remains is to seat agents of fitting accuracy.
"""

from collections import defaultdict
from collections.abc import Iterator
from functools import cache

from exactld.certificates.rules import subtrees
from exactld.equilibria.payoffs import Payoffs
from exactld.model.deadline import Deadline
from exactld.model.forest import Forest
from exactld.model.game import Game, Profile, is_complete
from exactld.model.progress import advance

_MOST_AGENTS = 20  # 35 million shapes


def applies(game: Game) -> bool:
    return is_complete(game) and len(set(game.weights)) == 1 and len(game.names) <= _MOST_AGENTS


def forests(count: int) -> Iterator[Profile]:
    """One profile of each shape in which all have a guru, by Beyer and Hedetniemi's successor rule.

    >>> list(forests(3))
    [(0, 0, 1), (0, 0, 0), (0, 0, 2), (0, 1, 2)]
    """
    depths = list(range(count))  # in preorder
    while True:
        latest: dict[int, int] = {}
        profile = []
        for place, depth in enumerate(depths):
            profile.append(latest.get(depth - 1, place))
            latest[depth] = place
        yield tuple(profile)
        if not (last := max((place for place, depth in enumerate(depths) if depth), default=0)):
            return
        for place in range(last, count):
            depths[place] = depths[place - last + profile[last]]


def live_equilibria(payoffs: Payoffs, deadline: Deadline) -> Iterator[Profile]:
    for tried, shape in enumerate(forests(len(payoffs.game.names))):
        deadline.remaining()
        advance("Trying forest shapes", tried)
        if (offers := _offers(payoffs, shape)) is not None:
            yield from _Seating(payoffs, shape, offers, deadline).profiles()


def _offers(payoffs: Payoffs, shape: Profile) -> list[dict[int, int]] | None:
    """For each place, the most swings under each guru. None if some place is never content."""
    offers = {}
    # Most shapes fail at once, because someone deep in a chain gains by moving up.
    for place in sorted(range(len(shape)), key=lambda place: shape[shape[place]] == shape[place]):
        outcomes = payoffs.outcomes(shape, place)
        best = {guru: swings for swings, guru in sorted(outcomes.values(), key=lambda o: o[0])}
        swings, guru = outcomes[shape[place]]
        if payoffs.game.alpha and not 0 < swings == best[guru]:
            return None
        offers[place] = {guru: swings for guru, swings in best.items() if guru is not None}
    return [offers[place] for place in range(len(shape))]


class _Seating:
    """Backtracking over one shape. The agents that a place may still take are a bit mask."""

    def __init__(
        self, payoffs: Payoffs, shape: Profile, offers: list[dict[int, int]], deadline: Deadline
    ) -> None:
        self.rank, self.shape, self.deadline = cache(payoffs.rank), shape, deadline
        self.agents, self.forest = range(len(shape)), Forest(shape)
        trees = subtrees((1,) * len(shape), shape)
        self.kinds = [(self.forest.parents[place], trees[place]) for place in self.agents]
        self.allowed = cache(self._allowed)
        # What the agents under one guru have, against what the other place would offer them.
        self.temptations: dict[tuple[int, int], set[tuple[int, int]]] = defaultdict(set)
        for place, offered in enumerate(offers):
            guru = self.forest.chain(place)[-1]
            for rival, swings in offered.items():
                self.temptations[guru, rival].add((offered[guru], swings))

    def profiles(self) -> Iterator[Profile]:
        for seats in self._seat(dict.fromkeys(self.agents, (1 << len(self.agents)) - 1)):
            yield tuple(seats[self.shape[place]] for place in sorted(seats, key=seats.__getitem__))

    def _seat(self, empty: dict[int, int]) -> Iterator[dict[int, int]]:
        if not empty:
            yield {}
            return
        self.deadline.remaining()
        place = min(empty, key=lambda place: (self.shape[place] != place, empty[place].bit_count()))
        for agent in self.agents:
            if empty[place] >> agent & 1:
                allowed = self.allowed(place, agent)
                rest = {other: mask & allowed[other] for other, mask in empty.items()}
                del rest[place]
                if _enough_agents(rest):
                    yield from (seats | {place: agent} for seats in self._seat(rest))

    def _allowed(self, place: int, agent: int) -> list[int]:
        """Who may sit at each other place, once the agent sits at this one."""
        return [
            sum(1 << other for other in self.agents if self._fit({place: agent, there: other}))
            & ~(1 << agent)
            for there in self.agents
        ]

    def _fit(self, seats: dict[int, int]) -> bool:
        """Is nobody under one of these two places drawn to the other as a guru?"""
        first, second = min(seats), max(seats)
        if self.kinds[first] == self.kinds[second] and seats[first] > seats[second]:
            return False  # swapping twins gives the same profile, so keep one order
        for guru, rival in ((first, second), (second, first)):
            for now, then in self.temptations[guru, rival]:
                if self.rank((now, seats[guru])) < self.rank((then, seats[rival])):
                    return False
        return True


def _enough_agents(masks: dict[int, int]) -> bool:
    """Hall's condition, for the places with the fewest candidates first."""
    candidates = 0
    for places, mask in enumerate(sorted(masks.values(), key=int.bit_count), 1):
        if (candidates := candidates | mask).bit_count() < places:
            return False
    return True
