"""A finished experiment: its rows, and their means with confidence intervals."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from math import sqrt
from statistics import NormalDist
from typing import Any

import numpy as np
from gmpy2 import mpq

from exactld.model.notice import Notice
from exactld.model.result import Result
from exactld.simulation.measures import COMPARED, MEASURES, Row
from exactld.simulation.settings import VARIED, Settings

_RESAMPLES = 2000
_Z = NormalDist().inv_cdf(0.975)


@dataclass(frozen=True, repr=False)
class Experiment(Result):
    """`rows()` has one row for each instance and rule, and `means()` sums them up."""

    settings: Settings
    _rows: tuple[Row, ...]
    notices: tuple[Notice, ...]

    @property
    def varied(self) -> str:
        """The parameter that the grid varies: "density", "alpha" or "quota"."""
        return VARIED[self.settings.experiment]

    def summary(self) -> str:
        settings = self.settings
        return (
            f"Experiment {settings.experiment} on {settings.power} indices: {settings.agents} "
            f"agents, {settings.instances:,} instances for each {self.varied}, "
            f"seed {settings.seed}."
        )

    def rows(self) -> list[Row]:
        return [dict(row) for row in self._rows]

    def means(self) -> list[Row]:
        """Each measure's mean at each value and rule, with a 95% confidence interval.

        Shares of runs get Wilson's interval, and the others a bootstrap percentile interval.
        """
        return [dict(row) for row in self._means]

    @cached_property
    def _means(self) -> list[Row]:
        return list(self._summed_up())

    def _summed_up(self) -> Iterator[Row]:
        count = self.settings.instances
        for position, value in enumerate(self.settings.grid):
            block = self._rows[position * count * len(COMPARED) :][: count * len(COMPARED)]
            for rule in COMPARED:
                for measure in MEASURES:
                    values = [row[measure] for row in block if row["rule"] == rule]
                    lower, upper = (_wilson if type(values[0]) is bool else _bootstrap)(values)
                    yield {
                        self.varied: float(mpq(value)),
                        "rule": rule,
                        "measure": measure,
                        "mean": float(np.mean(values)),
                        "lower": lower,
                        "upper": upper,
                    }


def _wilson(values: list[bool]) -> tuple[float, float]:
    count, hits = len(values), sum(values)
    centre, spread = hits + _Z**2 / 2, _Z * sqrt(hits * (count - hits) / count + _Z**2 / 4)
    return max((centre - spread) / (count + _Z**2), 0), min((centre + spread) / (count + _Z**2), 1)


def _bootstrap(values: list[float]) -> tuple[Any, Any]:
    if len(values) < 2:
        return None, None
    random, data = np.random.default_rng(0), np.array(values)
    batches = max(_RESAMPLES * len(data) // 10**6, 1)
    shape = _RESAMPLES // batches, len(data)
    means = [random.choice(data, shape).mean(axis=1) for _ in range(batches)]
    lower, upper = np.quantile(means, [0.025, 0.975])
    return float(lower), float(upper)
