"""The paper's experiments at full size, plots included, on two cores."""

from collections.abc import Iterator
from functools import partial
from tempfile import TemporaryDirectory

from benchmarks.measure import Row, timed, within
from exactld import experiment


def at_full_size() -> Iterator[Row]:
    times = {}
    for name in "ABC":
        with TemporaryDirectory() as folder:
            times[name], _ = timed(partial(experiment, name, folder, jobs=2))
    yield within("Exact experiment B", times["B"], 45)
    yield within("Exact experiments A, B and C", sum(times.values()), 300)


CASES = [at_full_size]
