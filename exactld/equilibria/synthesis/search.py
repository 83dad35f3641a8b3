"""Find a game without an equilibrium, or prove that there is none.

Z3 proposes accuracies and edges. The exact solver answers with an equilibrium, and the condition
that this profile be none joins the formula. Once Z3 has no proposal left, no such game exists.
Proposals are games at alpha = 1 whose accuracies are strengths (see `strengths.py`).
"""

from collections import deque
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import count, islice

import z3
from gmpy2 import mpq

from exactld.equilibria.engines import responses
from exactld.equilibria.engines.learning import Search, sat
from exactld.equilibria.engines.z3_engine import Watched
from exactld.equilibria.payoffs import Payoffs
from exactld.equilibria.synthesis import strengths
from exactld.equilibria.synthesis.conditions import Unknowns
from exactld.model.deadline import Deadline
from exactld.model.game import Game, Profile
from exactld.model.numbers import common_denominator
from exactld.model.progress import advance, listening

_PATIENCE = 400  # proposals spent on one wish for a simpler game; a count, so that runs repeat
FIRST_BITS = 16  # of the bound on strengths, where that is irrational


class Synthesis:
    """The search at one quota. `frame` is the game but for accuracies, with all edges allowed."""

    def __init__(self, frame: Game, unknowns: Unknowns, live: bool, deadline: Deadline) -> None:
        self.frame, self.unknowns, self.live, self.deadline = frame, unknowns, live, deadline
        self.equilibria: list[Profile] = []  # of the proposals so far
        self._bits = FIRST_BITS
        self._payoffs, self._context = Payoffs(frame), z3.Context()
        self._solver = z3.SimpleSolver(ctx=self._context)
        self._solver.set("arith.solver", 2, "relevancy", 0)  # about twice as fast here
        self._watched = Watched(self._solver)
        self._solver.from_string("".join(unknowns.declarations()))
        self._strengths = [z3.Real(f"q{u}", self._context) for u in range(unknowns.agents)]
        self._edges = {edge: z3.Bool(edge, self._context) for edge in unknowns.edges}

    def attempts(
        self, most_edges: int | None = None, decimals: int | None = None
    ) -> Iterator[Game | None]:
        """None for each proposal that has an equilibrium, until one has not or none is left."""
        wanted, wishes = z3.FreshBool(ctx=self._context), []
        if most_edges is not None and not self.unknowns.fixed:
            wishes.append(z3.AtMost(*self._edges.values(), most_edges))
        if decimals is not None:
            wishes += [z3.IsInt(accuracy * 10**decimals) for accuracy in self._strengths]
        self._solver.add(*(z3.Implies(wanted, wish) for wish in wishes))
        while self._watched.satisfiable(self.deadline, wanted):
            game = self._proposal()
            if (profile := self._equilibrium(game)) is not None:
                self.equilibria.append(profile)
                condition = self.unknowns.no_equilibrium(profile, self._payoffs.outcomes)
                self._solver.from_string(condition)
                yield None
            elif self._in_range(game):
                yield self._tidied(game)
                return

    def _in_range(self, game: Game) -> bool:
        """Are all its accuracies surely above 1/2? If not, later proposals get a closer bound."""
        if min(game.accuracies) > strengths.weakest(self.frame.alpha, self._bits)[1]:
            return True
        self._bits *= 2
        least = strengths.weakest(self.frame.alpha, self._bits)[0]
        self._solver.from_string(self.unknowns.all_above(least))
        return False

    def _proposal(self) -> Game:
        model = self._solver.model()
        chosen = {name for name, edge in self._edges.items() if z3.is_true(model[edge])}
        values = tuple(mpq(model[q].as_string()) for q in self._strengths)
        return self._keeping(replace(self.frame, accuracies=values, alpha=mpq(1)), chosen)

    def _tidied(self, game: Game) -> Game:
        """Drop the edges that are not needed, and turn strengths into the shortest accuracies."""
        edge = self.unknowns.edge
        used = {edge(u, v) for u, others in enumerate(game.neighbors) for v in others}
        for spare in sorted(used.intersection(self.unknowns.edges)):
            if self._equilibrium(fewer := self._keeping(game, used - {spare})) is None:
                game = fewer
        alpha = self.frame.alpha
        roundings = (
            tuple(strengths.accuracy(strength, alpha, decimals) for strength in game.accuracies)
            for decimals in count(1)  # every gain is strict, so some number of digits is enough
        )
        games = (replace(game, accuracies=rounding, alpha=alpha) for rounding in roundings)
        return next(short for short in games if self._equilibrium(short) is None)

    def _keeping(self, game: Game, edges: set[str]) -> Game:
        neighbors = (
            tuple(v for v in others if self.unknowns.fixed or self.unknowns.edge(u, v) in edges)
            for u, others in enumerate(game.neighbors)
        )
        return replace(game, neighbors=tuple(neighbors))

    def _equilibrium(self, game: Game) -> Profile | None:
        payoffs = Payoffs(game)
        if profile := responses.settle(payoffs, self.deadline):
            return profile
        with listening(None):
            search = Search(payoffs, sat, self.deadline)
            profile = next(search.equilibria(dead=False), None)
            return profile or (None if self.live else next(search.equilibria(dead=True), None))


def ever_simpler(searches: list[Synthesis]) -> Iterator[Game]:
    """A game without an equilibrium if there is any, then ones with fewer edges and digits."""
    game = next(filter(None, _in_turns(search.attempts() for search in searches)), None)
    if game is None:
        return
    unknowns = searches[0].unknowns
    while game is not None:
        yield (best := game)
        edges = sum(map(len, best.neighbors)) // (2 if unknowns.undirected else 1)
        game = None if unknowns.fixed else _soon(searches, edges - 1)
    if best.alpha != 1:  # a short strength is then no short accuracy
        return
    for decimals in range(1, 5):
        if 10**decimals % common_denominator(best.accuracies) == 0:
            return
        if game := _soon(searches, edges, decimals):
            yield game
            return


def _soon(searches: list[Synthesis], most_edges: int, decimals: int | None = None) -> Game | None:
    attempts = _in_turns(search.attempts(most_edges, decimals) for search in searches)
    return next(filter(None, islice(attempts, _PATIENCE)), None)


def _in_turns(attempts: Iterable[Iterator[Game | None]]) -> Iterator[Game | None]:
    """So that a quota that is hard to rule out does not hold up one with an easy game."""
    waiting, tried = deque(attempts), 0
    while waiting:
        for result in islice(current := waiting.popleft(), 1):
            advance("Trying games", tried := tried + 1)
            waiting.append(current)
            yield result
