"""Search by learning: a solver proposes a profile, an exact deviation refutes it, a clause follows.

The clauses come only from the rules that the certificate checker admits. This module decides
which rule is worth applying, and may be as clever or as wrong as it likes.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import count
from typing import Any, Protocol

from exactld.certificates.rules import DEEPEST_SHAPE, Formula, subtrees
from exactld.equilibria.payoffs import Payoffs
from exactld.model.deadline import Deadline
from exactld.model.forest import Forest
from exactld.model.game import Profile, moved
from exactld.model.progress import advance

_FAMILIAR = 4  # a shape's gates slow every later proposal, so it must first come up this often
_BATCH = 20_000


class TrialOverError(Exception):
    """The search has made as many proposals as it was allowed."""


class Solver(Protocol):
    def add(self, clauses: Iterable[list[int]]) -> None: ...

    def propose(self, choices: Sequence[dict[int, int]], deadline: Deadline) -> Profile | None:
        """Each agent's true choice in some model, or None if there is no model."""


def sat() -> Solver:
    from exactld.equilibria.engines.sat_engine import SatSolver

    return SatSolver()


def z3() -> Solver:
    from exactld.equilibria.engines.z3_engine import Z3Solver

    return Z3Solver()


class Search:
    """One formula, which grows until its only models are equilibria."""

    def __init__(
        self, payoffs: Payoffs, new_solver: Callable[[], Solver], deadline: Deadline
    ) -> None:
        self.payoffs, self.new_solver, self.deadline = payoffs, new_solver, deadline
        self.formula = formula = Formula(payoffs.game, payoffs.outcomes)
        self._applied: set[tuple[Any, ...]] = set()
        self._shapes: Counter[Any] = Counter()
        self._equal = len(set(formula.weights)) == 1 and bool(formula.game.alpha)
        for agent in formula.agents:
            deadline.remaining()
            formula.apply("define", agent)
            if not formula.game.alpha or formula.weights[agent] == max(formula.weights):
                formula.apply("guru", agent)
            if self._equal:
                formula.apply("shortcut", agent)

    def equilibria(self, *, dead: bool, proposals: int | None = None) -> Iterator[Profile]:
        """Every live equilibrium. After those, with `dead`, every other one."""
        return self._models([] if dead else [[self.formula.live]], dead, proposals)

    def only_dead(self) -> Iterator[Profile]:
        """Every dead equilibrium, where another engine has found the live ones."""
        return self._models([[-self.formula.live]], dead=True)

    def _models(
        self, assumed: list[list[int]], dead: bool, proposals: int | None = None
    ) -> Iterator[Profile]:
        formula, solver, sent = self.formula, self.new_solver(), 0
        if dead and self._equal:
            for agent in formula.agents:
                self._apply("rescue", agent)
        solver.add(assumed)
        for _ in count() if proposals is None else range(proposals):
            sent = self.send(solver, sent)
            advance("Refuting profiles", len(formula.reasons))
            if (profile := solver.propose(formula.choice, self.deadline)) is None:
                return
            if not self._refuted(profile, dead):
                formula.apply("listed", profile)
                yield profile
        raise TrialOverError

    def send(self, solver: Solver, sent: int) -> int:
        """Give the solver the clauses after the first `sent`, and count all that it has."""
        clauses = self.formula.clauses
        for start in range(sent, len(clauses), _BATCH):
            self.deadline.remaining()
            solver.add(clauses[start : start + _BATCH])
        return len(clauses)

    def _apply(self, rule: str, *arguments: Any) -> bool:
        if fresh := (rule, arguments) not in self._applied:
            self._applied.add((rule, arguments))
            self.formula.apply(rule, *arguments)
        return fresh

    def _refuted(self, profile: Profile, dead_wanted: bool) -> bool:
        """Learn a clause that excludes the profile, unless it is a wanted equilibrium."""
        formula, forest = self.formula, Forest(profile)
        lost = tuple(agent for agent, guru in enumerate(forest.gurus) if guru is None)
        is_dead = bool(lost) and self.payoffs.is_dead(profile)
        if is_dead and not dead_wanted:
            return self._apply("needed", lost)
        if dead_wanted and not is_dead and self._apply("enough", tuple(sorted(forest.order))):
            return True

        accuracies = formula.game.accuracies
        gains = [
            0 if g is None else accuracies[g] / accuracies[v] for v, g in enumerate(forest.gurus)
        ]
        # Delegators who gain least in accuracy are the likeliest to leave.
        suspects = sorted(formula.agents, key=lambda v: (profile[v] == v, gains[v]))
        for agent in suspects:
            self.deadline.remaining()
            if (move := self.payoffs.best_move(profile, agent)) is None:
                continue
            if gains[agent] < 1 and (coalition := self._swing(profile, agent)) is not None:
                formula.apply("swing", profile, agent, coalition)
            elif lost or not self._by_shape(profile, forest, agent, move):
                formula.apply("reply", profile, agent)
            return True
        return False

    def _swing(self, profile: Profile, agent: int) -> tuple[int, ...] | None:
        """A small coalition that the agent would swing as a voter, if greed finds one."""
        weights, quota = self.formula.weights, self.formula.quota
        forest = Forest(moved(profile, agent, agent))
        members, accrued, without = {agent}, weights[agent], 0
        for v in sorted(forest.order, key=lambda v: (forest.depths[v], -weights[v])):
            if accrued >= quota:
                break
            joining = set(forest.chain(v)) - members
            weight = sum(weights[u] for u in joining)
            outside = weight if forest.gurus[v] != agent else 0
            if without + outside < quota:
                members, accrued, without = members | joining, accrued + weight, without + outside
        return tuple(sorted(members)) if accrued >= quota else None

    def _by_shape(self, profile: Profile, forest: Forest, agent: int, move: int) -> bool:
        """Refute every profile with this shape and the same fault, if that is worth its gates."""
        outcomes, rank = self.payoffs.outcomes(profile, agent), self.payoffs.rank
        if rank(outcomes[profile[agent]]) < rank(outcomes[agent]):
            move = agent  # voting is open to everyone, so that clause says the most
        if move not in (agent, profile[move]) or max(forest.depths) >= DEEPEST_SHAPE:
            return False
        trees = subtrees(self.formula.weights, profile)
        shape = tuple(sorted(trees[v] for v, choice in enumerate(profile) if choice == v))
        self._shapes[shape] += 1
        return self._shapes[shape] >= _FAMILIAR and self._apply("shape", profile, agent, move)
