import random

import numpy as np
import pytest
from flint import fmpz_poly
from gmpy2 import mpq
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks.instances import attachment, caterpillar, chain, stars
from exactld.indices import planner
from exactld.indices.bounds import float_tree, tilted_convolution, wide_floats
from exactld.indices.bounds.goal import Goal
from exactld.indices.problem import Problem
from exactld.indices.reduced import members_of
from tests.strategies import elections


def on_floats(members):
    problem = Problem(members)
    return float_tree.enclose(problem, Goal.of(problem, 1e-3, 4)).powers


def encloses(found, members):
    values = planner.exact_banzhaf(members)
    total = sum(values)
    return all(
        bound.lower <= value <= bound.upper and share.lower <= value / total <= share.upper
        for value, bound, share in zip(values, found, found.shares(), strict=True)
    )


@given(elections(most=80))
def test_floats_enclose_the_exact_values(election):
    if members := members_of(election):
        assert encloses(on_floats(members), members)


@pytest.mark.parametrize(
    "election",
    [
        attachment(2500),
        attachment(2500, 1, "10%"),
        attachment(2500, 2, "90%"),
        stars(1, 2000, 1000),
        stars(3, 1000, 0, "20%"),
        chain(1500, 2000),
        caterpillar(2400),
        attachment(1500, 3, weights={a: 2 + (a == 5) + 40 * (a % 9 == 0) for a in range(1500)}),
        attachment(2000, 3, "30%", dict.fromkeys(range(0, 2000, 500), 900)),
    ],
)
def test_floats_stay_tight_far_outside_their_range(election):
    members = members_of(election)
    found = on_floats(members)
    assert encloses(found, members)
    assert all(bound.upper - bound.lower <= bound.lower * 1e-10 for bound in found)


def test_bounds_that_ignore_rounding_are_caught(monkeypatch):
    number = float_tree.FloatAlgebra.number

    def careless(algebra, run):
        value = number(algebra, run)
        algebra.roundings = -1
        return value

    monkeypatch.setattr(float_tree.FloatAlgebra, "number", careless)
    members = members_of(attachment(300))
    assert not encloses(on_floats(members), members)


@settings(max_examples=40)
@given(st.integers(0, 2**32))
def test_convolution_keeps_its_error_count_on_jagged_runs(seed):
    rng = random.Random(seed)

    def run():
        exponents, slope, holes = [0], 0, rng.choice([0, 0.5])
        for _ in range(rng.randint(1, 300)):
            slope = rng.randint(-30, 30) if rng.random() < 0.03 else slope
            exponents.append(exponents[-1] + slope + 900 * (rng.random() < 0.01))
        values = [rng.randrange(2**53) * (rng.random() >= holes) for _ in exponents]
        exponents = np.array(exponents) - min(exponents)
        whole = fmpz_poly([v << int(e) for v, e in zip(values, exponents, strict=True)])
        return wide_floats.settled(
            *wide_floats.normalised(np.array(values, float), exponents), 0
        ), whole

    (a, whole_a), (b, whole_b) = run(), run()
    start = rng.randrange(len(a))
    stop = rng.randint(start + 1, len(a) + len(b) - 1)
    product, truth = tilted_convolution.convolve(a, b, start, stop), whole_a * whole_b
    shrink = 1 - mpq(product.roundings, 2**53)
    for degree, mantissa, exponent in zip(range(start, stop), *product.apart(), strict=True):
        value = mpq(mantissa) * mpq(2) ** int(exponent) if mantissa else 0
        assert value * shrink <= int(truth[degree]) <= value / shrink
