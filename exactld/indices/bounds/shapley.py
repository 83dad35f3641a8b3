"""Bounds on the Shapley-Shubik index, as a mean of Banzhaf-like indices.

The index is the integral, over p from 0 to 1, of the chance of being a swing when everybody joins
with chance p (Owen, 1972). That chance is a polynomial in p, so Gauss-Legendre quadrature with a
few times sqrt(n) nodes is close to exact. At most nodes the vote is all but decided, and they cost
nothing. Each of the others is one inversion, or for few agents a walk over their whole weights.
"""

from bisect import bisect
from collections import Counter
from functools import partial, reduce
from math import ceil, cosh, expm1, log, pi, sqrt
from operator import add
from typing import NamedTuple

import numpy as np
from flint import arb, ctx

from exactld.indices.bounds.float_walk import FloatWalk
from exactld.indices.bounds.goal import Goal
from exactld.indices.bounds.intervals import Enclosure, Intervals, up
from exactld.indices.bounds.inversion import narrowing
from exactld.indices.bounds.inversion.cases import Case
from exactld.indices.bounds.inversion.distinctions import LOSES, WINS, narrow_widest
from exactld.indices.bounds.inversion.effort import Effort
from exactld.indices.bounds.inversion.transform import Transform
from exactld.indices.cost import AFFORDABLE, LIMIT, UNAFFORDABLE, Cost, announce_if_long
from exactld.indices.problem import Problem

_MOST_WALKED = 3000
_DECIDED = 7.0  # so many deviations from the quota, a node is forecast to cost nothing


def forecast(problem: Problem, goal: Goal) -> Cost:
    cost = Quadrature(problem, goal).cost()
    return cost if cost.within(Cost(LIMIT.seconds, LIMIT.memory / 2)) else UNAFFORDABLE


def enclose(problem: Problem, goal: Goal) -> Enclosure:
    quadrature = Quadrature(problem, goal)
    announce_if_long("Bounding the indices", quadrature.cost())
    return quadrature.enclose()


class Node(NamedTuple):
    log_join: float
    log_stay: float
    log_weight: float

    def times(self, chances: Intervals) -> Intervals:
        return chances * Intervals.from_logs(np.array([self.log_weight]))


class Quadrature:
    """The nodes for one vote, and the ones among them at which the vote is open."""

    def __init__(self, problem: Problem, goal: Goal) -> None:
        self._members, self._vote, self._goal = problem.members, problem.vote, goal
        agents = len(problem.members)
        self._log_negligible = log(min(goal.width, goal.tolerance) / 1000) - 2 * log(agents)
        self.count = min(ceil(sqrt(-agents * self._log_negligible / 2)) + 2, (agents + 1) // 2)
        # The first node at which the mean accrued weight passes the quota.
        self._middle = bisect(range(self.count), 1.0, key=lambda k: self._untilted(k).mean)

    def cost(self) -> Cost:
        """The vote is open while its mean is within a few deviations of the quota."""

        def distance(k: int) -> float:
            untilted = self._untilted(k)
            return (untilted.mean - 1) / untilted.deviation

        first, last = (bisect(range(self.count), at, key=distance) for at in (-_DECIDED, _DECIDED))
        nodes, effort = last - first + 2, Effort(0, 0)
        each = effort.of_opening(self._vote) + 2 * effort.of_pass(self._vote)
        return Cost(nodes * each, nodes * 24 * len(self._vote))

    def enclose(self) -> Enclosure:
        vote, goal = self._vote, self._goal
        allowed = 3 * self.cost().seconds + goal.usual_seconds
        effort = Effort(min(goal.width, goal.tolerance), allowed, has_many_votes=True)
        cases: list[tuple[Node, Case]] = []
        log_error = self._log_quadrature_error()
        below, above = range(self._middle - 1, -1, -1), range(self._middle, self.count)
        log_rest = np.logaddexp(self._open(below, cases, effort), self._open(above, cases, effort))
        error = Intervals(np.array([-np.inf]), up(np.array([log_error])))
        rest = Intervals(np.array([-np.inf]), up(np.array([log_rest])))

        steps: Counter[int] = Counter()
        if walk := self._affordable_walk(len(cases)):
            effort.allowed += len(cases) * walk.cost.seconds

        def current() -> Intervals:
            total = reduce(add, (node.times(case.bounds.at(slice(1, -1))) for node, case in cases))
            return total - error + error + rest

        def at_node(agent: int, factor: float, k: int) -> bool:
            node, case = cases[k]
            steps[k] += 1
            if walk and steps[k] == 2:  # one inversion was not enough
                effort.spend(walk.cost.seconds)
                case.learn(np.arange(1, len(vote)), walk.enclose(node.log_join, node.log_stay))
                return True
            return case.narrow(vote.with_chance(node.log_join, node.log_stay), agent + 1, factor)

        def narrow(agent: int, factor: float) -> bool:
            widths = [n.times(case.bounds.at([agent + 1])).log_widths()[0] for n, case in cases]
            # Whatever adds a good part of the width that is wanted in the end needs work.
            within = min(factor, 1e6) * sqrt(len(cases))
            return narrow_widest(widths, partial(at_node, agent, factor), within)

        return narrowing.pursue(goal, effort, current, narrow)

    def _affordable_walk(self, nodes: int) -> FloatWalk | None:
        if len(self._members) > _MOST_WALKED:
            return None
        walk = FloatWalk(self._members)
        return walk if walk.cost.within(Cost(AFFORDABLE.seconds / nodes, 1e9)) else None

    def _open(self, side: range, cases: list[tuple[Node, Case]], effort: Effort) -> float:
        """Open cases outward from the middle. Return a bound on all nodes left, as a logarithm.

        Below the middle a swing is at most P[win] / p likely, and P[win] only falls with p. The
        weights add up to 1, and no p is below 1 / count^2. Above the middle it is the same for
        losing and 1 - p.
        """
        tilt = 0.0
        for k in side:
            node = node_at(self.count, k)
            case = Case(self._vote.with_chance(node.log_join, node.log_stay), effort, tilt=tilt)
            cases.append((node, case))
            tilt, log_rare = case.tilt, case.bounds.upper[WINS if side.step < 0 else LOSES]
            log_rest = float(log_rare) - node_at(self.count, 0).log_join + 1e-6
            if log_rest < self._log_negligible:
                return log_rest
        return -np.inf

    def _log_quadrature_error(self) -> float:
        """Trefethen, Approximation Theory and Approximation Practice, Theorem 19.3.

        On the ellipse |p| + |1 - p| = cosh a, the polynomial is at most cosh(a)^(agents - 1).
        """
        agents = len(self._vote) - 1
        if 2 * self.count >= agents:
            return -np.inf
        a = 2 * (self.count - 1) / agents
        return log(3 / expm1(2 * a)) + agents * log(cosh(a)) - 2 * a * (self.count - 1)

    def _untilted(self, k: int) -> Transform:
        angle = pi * (k + 0.75) / (2 * self.count + 1)  # near enough the node, for a guess
        return Transform(self._vote.with_chance(*(2 * np.log([np.sin(angle), np.cos(angle)]))), 0)


def node_at(count: int, k: int) -> Node:
    """The k-th smallest Gauss-Legendre node on [0, 1], from Arb's proven enclosure."""
    with ctx.workprec(128):
        root, weight = arb.legendre_p_root(count, k, weight=True)
        return Node(*(float((value / 2).log()) for value in (1 - root, 1 + root, weight)))
