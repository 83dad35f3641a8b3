"""Good moves, fast: add the best single move while one helps, then try to replace each."""

from collections.abc import Iterator
from heapq import nlargest
from random import Random

from exactld.model.forest import Forest
from exactld.model.progress import advance
from exactld.questions.bribery.forecast import Forecast
from exactld.questions.bribery.problem import Bounds, Moves, Problem, without
from exactld.questions.bribery.symmetry import Symmetry

_TRIED = 3  # of the moves with the best forecasts
_HASTE = 4  # one in so many of the changes still to make may be made at once
_MOST_PAIRS = 2_000_000  # of a mover and a target, in one ranking


class LocalSearch:
    """Offers the problem every profile that it values."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.symmetry = Symmetry(problem)
        self.random = Random(0)
        self._scores: dict[frozenset[tuple[int, int]], Bounds] = {}
        self._rankings: dict[frozenset[tuple[int, int]], list[Moves]] = {}

    def climb(self, moves: Moves) -> None:
        """Go on from these moves until no replacement of one of them helps."""
        moves = self._filled(moves)
        while True:
            trials = (self._filled(without(moves, mover)) for mover in moves)
            better = next(
                (t for t in trials if self._score(t).lower > self._score(moves).upper), None
            )
            if better is None:
                return
            moves = better

    def restarts(self) -> Iterator[None]:
        """Climb from other starts, without end: some of the best moves, and a lesser one."""
        while True:
            best = self.problem.moves
            kept = self.random.sample(sorted(best), self.random.randrange(len(best) or 1))
            moves: Moves = {mover: best[mover] for mover in kept}
            if ranked := self._ranked(moves):
                moves = ranked[int(len(ranked) * self.random.random() ** 3)]
            if self.problem.allows(moves):
                self.climb(moves)
            yield

    def _filled(self, moves: Moves) -> Moves:
        while len(moves) < self.problem.changes:
            ranked, room = self._ranked(moves), self.problem.changes - len(moves)
            several = {mover: to for more in ranked[: room // _HASTE] for mover, to in more.items()}
            tried = filter(self.problem.allows, [*ranked[:_TRIED], several or moves])
            best = max(tried, key=self._score, default=None)
            if best is None or self._score(best).lower <= self._score(moves).upper:
                break
            moves = best
        return moves

    def _score(self, moves: Moves) -> Bounds:
        key = frozenset(moves.items())
        if key not in self._scores:
            advance("Trying moves", len(self._scores))
            self._scores[key] = self.problem.score(moves)
            if self.problem.allows(moves):  # taking a move back may have closed a cycle
                self.problem.offer(moves, self._scores[key])
        return self._scores[key]

    def _ranked(self, moves: Moves) -> list[Moves]:
        """These moves and one more: each mover's most hopeful, best first."""
        key = frozenset(moves.items())
        if key not in self._rankings:
            guesses = nlargest(50, self._guesses(moves), key=lambda guess: guess[0])
            self._rankings[key] = [{**moves, mover: to} for _, mover, to in guesses]
        return self._rankings[key]

    def _guesses(self, moves: Moves) -> Iterator[tuple[float, int, int]]:
        problem, choices = self.problem, self.problem.profile(moves)
        forest = Forest(choices)
        free = [v for v in problem.movable if v not in moves]
        if forest.gurus[problem.agent] is None:
            # Only a guru on its own chain gives the agent any power, and the nearest gives most.
            if (delegate := choices[problem.agent]) in free:
                yield 0, delegate, delegate
            return
        forecast = Forecast(problem, choices)
        movers = self.symmetry.unlike(free, choices, {})
        anyone = self.symmetry.unlike(range(len(choices)), choices, {})
        if not problem.minimize:
            anyone = [problem.agent]
        elif len(movers) * len(anyone) > _MOST_PAIRS:
            anyone = nlargest(_MOST_PAIRS // len(movers) + 1, anyone, key=forest.depths.__getitem__)
        for done, mover in enumerate(movers):
            advance("Ranking moves", done, len(movers))
            if problem.neighbors is None:
                targets = [to for to in (mover, *anyone) if to != choices[mover]]
            else:
                targets = problem.options(mover)
            if targets:
                scores = forecast.scores(mover, targets)
                yield float(scores.max()), mover, targets[int(scores.argmax())]
