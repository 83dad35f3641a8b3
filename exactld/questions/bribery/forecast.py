"""A guess at the agent's DB after each single move, at any size. It only ranks moves for trying.

The formula is that of `placements`, for one mover. But the waves are tilted, so that the mean
accrued weight is the quota, and only the longest are taken: in a large election they are all that
matter. Transforms are kept as logarithms, since they pass a float's range.
"""

from collections.abc import Sequence
from copy import copy
from math import exp, log, log1p, sqrt
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from exactld.model.forest import Choices, Forest
from exactld.model.game import moved
from exactld.model.progress import advance
from exactld.questions.bribery.problem import Problem

_Array: TypeAlias = NDArray[Any]

_POINTS = 96
_DEVIATIONS = 16  # in one period
_TINY = 1e-9  # keeps logarithms finite


class Forecast:
    """Guesses for one profile, in which the agent has a guru. They share an unknown scale."""

    def __init__(self, problem: Problem, choices: Choices) -> None:
        self.problem = problem
        total = sum(problem.weights)
        self.weights = [weight / total for weight in problem.weights]
        self.weights[problem.agent] += _TINY
        self.chances = [min(max(float(chance), _TINY), 1 - _TINY) for chance in problem.chances]
        self.quota = (2 * problem.quota - 1) / (2 * total)
        self._arrange(choices)

        tilt, deviation = self._tilt()
        unit = 1 / total
        period = max(_DEVIATIONS * deviation, 2 * _POINTS * unit)
        self.points = points = tilt + 2j * np.pi * (np.arange(_POINTS) + 0.5) / period
        with np.errstate(all="ignore"):
            self._transform()
            steps = points * np.sinc(points * unit / 2j / np.pi)
            self.kernel = -points * self.quota - np.log(steps)
            self.kernel -= (self.all + self.kernel).real.max()

    def scores(self, mover: int, targets: Sequence[int]) -> _Array:
        """A guess for each target. It is minus infinity for those below the mover."""
        places = np.array([-1 if to == mover else to for to in targets])
        ranks = np.where(places < 0, -1, self.ranks[places])
        with np.errstate(all="ignore"):
            if mover in self.chain:
                scores = self._carrying_the_agent(mover, places)
            else:
                scores = self._elsewhere(mover, places, ranks)
        below = (self.ranks[mover] < ranks) & (ranks < self.ends[mover])
        sign = -1 if self.problem.minimize else 1
        return np.where(below | ~np.isfinite(scores), -np.inf, sign * scores.real)

    def _carrying_the_agent(self, mover: int, places: _Array) -> _Array:
        loose = copy(self)
        loose._arrange(moved(tuple(self.live.choices), mover, mover))
        loose._transform()
        scores: _Array = loose.ratios[places] @ np.exp(loose.all + self.kernel)
        return scores

    def _elsewhere(self, mover: int, places: _Array, ranks: _Array) -> _Array:
        scoring, gain = np.exp(self.all + self.kernel), np.expm1(self.wholes[mover])
        chain = self.live.chain(mover)
        above = chain[:0:-1]
        lost = 0  # the part of the whole transform that goes when the mover leaves its place
        if chain:
            lost = -np.expm1(-self.wholes[mover]) * self.ratios[above[-1] if above else -1]
        rest = scoring * (1 - lost)
        scores: _Array = rest.sum() + self.ratios[places] @ (rest * gain)
        if above:
            # In the mover's own tree, the chain down to where a target branches off counts once.
            near = (self.ranks[above[0]] <= ranks) & (ranks < self.ends[above[0]])
            entered = np.searchsorted(self.ranks[above], ranks[near], "right")
            not_left = np.searchsorted(-self.ends[above], -ranks[near])
            forks = np.array(above)[np.minimum(entered, not_left) - 1]
            beyond = np.exp(self.log_ratios[places[near]] - self.log_ratios[forks])
            scores[near] -= (beyond - self.ratios[places[near]]) @ (scoring * gain * lost)
        return scores

    def _arrange(self, choices: Choices) -> None:
        self.live = Forest(choices)
        self.chain = set(self.live.chain(self.problem.agent))
        # Lost weight can be brought back, so it too is arranged in trees.
        self.forest = self.live.opened()
        self.ranks = np.argsort(self.forest.order)
        self.ends = self.ranks + self.forest.held([1] * len(choices))

    def _transform(self) -> None:
        forest, agent, points = self.forest, self.problem.agent, self.points
        present = np.outer(self.weights, points) + np.log(self.chances)[:, None]
        self.wholes = np.zeros_like(present)
        self.all = np.zeros_like(points)
        for done, v in enumerate(reversed(forest.order)):
            advance("Ranking moves", done, len(forest.order))
            if v in self.chain and v != agent:
                self.wholes[v] = present[v]
            else:
                absent = -self.chances[v] if v == agent else 1 - self.chances[v]
                scale = max(present[v].real.max(), 0)
                self.wholes[v] = np.log(np.exp(present[v] - scale) + absent * exp(-scale)) + scale
            if forest.parents[v] >= 0:
                present[forest.parents[v]] += self.wholes[v]
            elif self.live.gurus[v] is not None:
                self.all += self.wholes[v]
        self.log_ratios = np.full((len(present) + 1, len(points)), -np.inf + 0j)
        self.log_ratios[-1] = 0
        for v in self.live.order:
            self.log_ratios[v] = self.log_ratios[forest.parents[v]] + present[v] - self.wholes[v]
        self.ratios = np.exp(self.log_ratios)

    def _tilt(self) -> tuple[float, float]:
        """The tilt under which the mean is the quota, and the standard deviation there."""
        reach = 1 / sqrt(sum(weight * weight for weight in self.weights))
        low, high = -8 * sqrt(len(self.weights)) * reach, 8 * sqrt(len(self.weights)) * reach
        while high - low > reach / 8:
            advance("Ranking moves", 0)
            middle = (low + high) / 2
            low, high = (middle, high) if self._mean(middle) < self.quota else (low, middle)
        variance = (self._mean(high + reach) - self._mean(high - reach)) / (2 * reach)
        return high, sqrt(max(variance, 0.01 / reach**2))

    def _mean(self, tilt: float) -> float:
        """The tilted mean of the accrued weight, given the agent's chain."""
        logs = [tilt * weight for weight in self.weights] + [0.0]
        means = [*self.weights, 0.0]
        for v in reversed(self.live.order):
            parent = self.live.parents[v]
            if v not in self.chain:
                present, absent = logs[v] + log(self.chances[v]), log1p(-self.chances[v])
                logs[v] = max(present, absent) + log1p(exp(-abs(present - absent)))
                means[v] *= exp(present - logs[v])
            logs[parent] += logs[v]
            means[parent] += means[v]
        return means[-1]
