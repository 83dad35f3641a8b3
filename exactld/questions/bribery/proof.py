"""Go through every set of movers, and every place for them that might beat the best so far.

To raise the index, no placement of some movers beats this one: the mover on the agent's own
chain, if there is one, votes, and all others delegate to the agent. A swing stays a swing, since
no less is accrued with the agent and no more without it. Where those changes are allowed, they
settle the set. Elsewhere they bound it.

To lower the index, note that the movers' places play no part in a coalition that holds none of
them. So with two movers the agent keeps at least a quarter of the DB it has if they abstain.

What these bounds leave is sifted in bulk where the election is small, and else valued one by one.
"""

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import combinations
from math import prod

from gmpy2 import mpq

from exactld.model.forest import Choices
from exactld.questions.bribery.parts import BULK
from exactld.questions.bribery.placements import Placements
from exactld.questions.bribery.problem import Moves, Problem
from exactld.questions.bribery.symmetry import Symmetry

_WORTH_BULK = 20  # placements


class Proof:
    """Once `steps` ends, no moves beat the problem's best, unless it is `unsettled`."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.symmetry = Symmetry(problem)
        self.bulk = Placements(problem)

    def try_moving_all(self) -> bool:
        """Where the changes suffice for everybody's ideal place, that is the optimum."""
        problem, ideal = self.problem, self._ideal(self.problem.movable)
        if problem.minimize or len(ideal) > problem.changes or not problem.allows(ideal):
            return False
        problem.offer(ideal, problem.score(ideal))
        return True

    def steps(self) -> Iterator[None]:
        """Yields often, so that the caller can stop or do other work."""
        problem = self.problem
        for movers in self._sets():
            if problem.best.lower >= self._ceiling:
                problem.unsettled = False
                return
            yield
            if problem.minimize or not self._is_settled_by_ideal(movers):
                yield from self._place({}, movers)

    @cached_property
    def _ceiling(self) -> mpq:
        """No score is higher, however many move."""
        problem = self.problem
        return mpq(0) if problem.minimize else problem.score(self._ideal(problem.movable)).upper

    def _is_settled_by_ideal(self, movers: Sequence[int]) -> bool:
        problem, ideal = self.problem, self._ideal(movers)
        if not problem.allows(ideal):
            return problem.rules_out(ideal)
        if ideal != problem.moves:
            problem.offer(ideal, problem.promising(ideal))
        return True

    def _sets(self) -> Iterator[Sequence[int]]:
        """The sets of movers, up to symmetry, smallest first."""
        problem, choices = self.problem, self.problem.election.choices
        if not self.symmetry.exists:
            for size in range(1, problem.changes + 1):
                yield from combinations(problem.movable, size)
            return
        smaller: list[tuple[int, ...]] = [()]
        for _ in range(problem.changes):
            found: dict[tuple[int, ...], tuple[int, ...]] = {}
            for movers in smaller:
                marks = dict.fromkeys(movers, "moves")
                others = (v for v in problem.movable if v not in marks)
                for mover in self.symmetry.unlike(others, choices, marks):
                    form = self.symmetry.form(choices, marks | {mover: "moves"})
                    if form not in found:
                        found[form] = (*movers, mover)
                        yield found[form]
            smaller = list(found.values())

    def _ideal(self, movers: Sequence[int]) -> Moves:
        """The placement that gives the agent most, whether or not the network allows it."""
        problem, choices = self.problem, self.problem.election.choices
        top = _end_of_chain(problem.profile(dict.fromkeys(movers)), problem.agent)
        moves = {mover: mover if mover == top else problem.agent for mover in movers}
        if top not in moves and choices[top] != top:
            return {}  # whatever they do, the agent has no guru
        return {mover: to for mover, to in moves.items() if to != choices[mover]}

    def _place(self, placed: Moves, loose: Sequence[int]) -> Iterator[None]:
        problem = self.problem
        if not loose:
            if placed != problem.moves:
                problem.offer(placed, problem.promising(placed))
            yield
            return
        cut = {**placed, **dict.fromkeys(loose)}
        all_stay_out = prod(1 - problem.chances[mover] for mover in loose)
        if problem.minimize and problem.rules_out(cut, all_stay_out):
            yield
            return
        choices = problem.profile(cut)
        if (
            self.bulk.spectra
            and len(loose) <= BULK
            and prod(len(problem.options(mover)) for mover in loose) >= _WORTH_BULK
        ):
            try:
                for moves in self.bulk.promising(choices, loose):
                    yield from self._place({**placed, **moves}, ())
                yield
                return
            except FloatingPointError:
                pass  # its error bound is void, so these are valued one by one
        mover, *rest = loose
        marks = {v: v for v in loose}
        for to in self.symmetry.unlike(problem.options(mover), choices, marks):
            if to == mover or _end_of_chain(choices, to) != mover:
                yield from self._place({**placed, mover: to}, rest)


def _end_of_chain(choices: Choices, agent: int) -> int:
    """A guru, an agent without a choice, or some member of a cycle."""
    passed = set()
    while agent not in passed and (delegate := choices[agent]) is not None:
        passed.add(agent)
        agent = delegate
    return agent
