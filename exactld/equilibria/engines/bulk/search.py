"""Find the shapes that pass the sieve, and seat the agents in them, as tasks for any worker."""

from collections.abc import Iterator, Sequence
from functools import lru_cache, partial
from itertools import islice
from math import lcm
from typing import Any, TypeAlias

import numpy as np

from exactld.certificates.seating import Agents
from exactld.equilibria.engines.bulk import growth
from exactld.equilibria.engines.bulk.batches import Beginnings, regrouped
from exactld.equilibria.engines.bulk.extremes import Highest
from exactld.equilibria.engines.bulk.places import Places
from exactld.equilibria.engines.bulk.seats import Seats
from exactld.equilibria.engines.bulk.sieve import Sieve
from exactld.equilibria.engines.bulk.temptation import Temptation
from exactld.equilibria.engines.bulk.weighting import Shapes, weighted_batches
from exactld.equilibria.engines.reach import is_grown, most_listed, shape_count
from exactld.equilibria.engines.spread import Spread, pieces
from exactld.model.deadline import Deadline
from exactld.model.forest import Forest
from exactld.model.game import Game, Profile
from exactld.model.votes import Votes

# Some of the shapes: all that begin so, or a list of those that passed the sieve.
_Share: TypeAlias = Beginnings | Sequence[str]

_SIEVED, _SEATED, _SEARCHED = 200_000, 2048, 512  # shapes in one task
_BEGINNINGS = 8  # in one task. They lead to very different numbers of shapes, so each has a mix.


def equilibria(game: Game, spread: Spread, deadline: Deadline) -> Iterator[Profile]:
    """Those in which everyone has a guru."""
    shares = _shares(game, spread, deadline)
    found = spread("Seating agents", partial(_all, game), shares, deadline)
    return (tuple(text.encode()) for text in found)


class Representatives:
    """An equilibrium of each shape that has one, a second if that is all, and the extremes.

    `proved` tells, for the least (-1) and the most accurate (1), whether the search ended.
    """

    def __init__(self, game: Game, spread: Spread, deadline: Deadline) -> None:
        self._game, self._spread, self._deadline = game, spread, deadline
        self.proved = {-1: True, 1: True}

    def __iter__(self) -> Iterator[Profile]:
        game, found = self._game, []
        shares = _shares(game, self._spread, self._deadline)
        for shape, profile in self._spread(
            "Seating agents", partial(_first, game), shares, self._deadline
        ):
            found.append((shape, profile))
            yield tuple(profile)
        if len(found) == 1:
            seats = Seats(*_tables(game, _listed([found[0][0]])))
            every = (p for rows in seats.equilibria(self._deadline) for p in seats.profiles(rows))
            yield from (tuple(profile.tolist()) for profile in islice(every, 2))
        if found:
            yield from self._extremes(sorted(found))

    def _extremes(self, found: list[tuple[Any, Profile]]) -> Iterator[Profile]:
        tasks = []
        for sign in self.proved:
            scores = _scores(self._game, sign)
            totals = [sum(scores[g] for g in Forest(p).gurus if g is not None) for _, p in found]
            # Shapes that did well go together, where the best of them prunes the others.
            shapes = [
                shape for _, (shape, _) in sorted(zip(totals, found, strict=True), reverse=True)
            ]
            tasks += [(sign, max(totals), some) for some in pieces(shapes, _SEARCHED)]
        work = partial(_highest, self._game)
        for sign, profile, proved in self._spread(
            "Comparing accuracy", work, tasks, self._deadline
        ):
            self.proved[sign] &= proved
            if profile:
                yield tuple(profile)


def _shares(game: Game, spread: Spread, deadline: Deadline) -> Sequence[_Share]:
    if is_grown(game):
        return pieces(growth.survivors(Sieve.of(game), spread, deadline), _SEATED)
    count = len(game.names)
    tasks = shape_count(count) * Votes.of(game).arrangements() // _SIEVED + 1
    if tasks == 1:
        return [Beginnings()]
    length = next((k for k in range(1, count) if shape_count(k) >= _BEGINNINGS * tasks), count)
    depths, period = map(np.hstack, zip(*Beginnings().continued(length), strict=True))
    tasks = min(tasks, len(period))
    return [Beginnings(depths[:, task::tasks], period[task::tasks]) for task in range(tasks)]


def _passing(game: Game, share: _Share, deadline: Deadline) -> Iterator[Shapes]:
    if not isinstance(share, Beginnings):
        return iter([growth.as_shapes(share)])
    sieve = _prepared(game)[0]

    def passing(shapes: Shapes) -> Any:
        deadline.remaining()
        return np.array(shapes)[:, :, sieve.passes(shapes)]

    passed = map(passing, weighted_batches(sieve.weights, share))
    return (Shapes(*shapes) for shapes in regrouped(passed))


@lru_cache(maxsize=1)
def _prepared(game: Game) -> tuple[Sieve, Temptation]:
    return Sieve.of(game), Temptation(game)


def _tables(game: Game, shapes: Shapes) -> tuple[Places, Agents, Sequence[int]]:
    weights, quota = Votes.of(game)
    return Places(shapes, quota, _prepared(game)[1]), Agents(game), weights


def _all(game: Game, share: _Share, deadline: Deadline) -> Iterator[str]:
    """Up to one more than a list may hold. They may be millions, so each choice is a character."""

    def profiles() -> Iterator[str]:
        for shapes in _passing(game, share, deadline):
            seats = Seats(*_tables(game, shapes))
            for rows in seats.equilibria(deadline):
                yield from pieces(seats.profiles(rows).tobytes().decode(), len(game.names))

    return islice(profiles(), most_listed(game) + 1)


def _first(game: Game, share: _Share, deadline: Deadline) -> Iterator[list[Any]]:
    """Each shape that has an equilibrium, with one."""
    for shapes in _passing(game, share, deadline):
        seats = Seats(*_tables(game, shapes))
        for rows in seats.one_for_each_shape(deadline):
            seated = np.array(shapes)[:, :, rows.shapes].transpose(2, 0, 1).tolist()
            yield from map(list, zip(seated, seats.profiles(rows).tolist(), strict=True))


def _highest(game: Game, task: tuple[int, int, Any], deadline: Deadline) -> Iterator[list[Any]]:
    sign, to_beat, listed = task
    search = Highest(*_tables(game, _listed(listed)), _scores(game, sign), to_beat)
    search.run(deadline)
    yield [sign, search.profile, search.proved]


def _listed(shapes: Sequence[Any]) -> Shapes:
    return Shapes(*np.array(shapes, np.int8).transpose(1, 2, 0))


def _scores(game: Game, sign: int) -> list[int]:
    unit = lcm(*(int(accuracy.denominator) for accuracy in game.accuracies))
    return [int(sign * unit * accuracy) for accuracy in game.accuracies]
