"""The paper's experiments at full size, plots included, on two cores."""

from collections.abc import Iterator
from functools import partial
from tempfile import TemporaryDirectory
from time import perf_counter

from benchmarks.measure import Row, timed
from exactld import experiment


def at_full_size() -> Iterator[Row]:
    times = {}
    for name in "ABC":
        with TemporaryDirectory() as folder:
            times[name], _ = timed(partial(experiment, name, folder, jobs=2), clock=perf_counter)
    yield Row("Exact experiment B, by the clock", times["B"])
    yield Row("Exact experiments A, B and C, by the clock", sum(times.values()))


CASES = [at_full_size]
