"""What the proofs assume of the libraries on this machine, and the arithmetic built on it."""

import gmpy2
import numpy as np
import pytest
from gmpy2 import mpfr, mpq
from hypothesis import given
from hypothesis import strategies as st

from exactld.indices.bounds.floats import (
    FFT_ERROR,
    FFT_NORM_ERROR,
    LIBRARY,
    LOG_ADD_ERROR,
    ROUNDING,
    grouped_sums,
    log_add,
    unit_circle,
)
from exactld.indices.bounds.intervals import Intervals
from tests.indices.bounds.tables import encloses

PRECISE = gmpy2.context(precision=200)


def sample(least, most, signs=(1,)):
    """Numbers of every magnitude between two powers of ten."""
    rng = np.random.default_rng(0)
    return 10 ** rng.uniform(least, most, 4000) * rng.choice(signs, 4000)


NEAR_ZEROS = np.pi / 2 * np.rint(sample(0, 11))
ANGLES = np.concatenate([sample(-20, 12, (-1, 1)), NEAR_ZEROS])
FUNCTIONS = {
    "exp": (np.exp, sample(-20, 2.84, (-1, 1))),
    "expm1": (np.expm1, sample(-20, 2.84, (-1, 1))),
    "log": (np.log, np.concatenate([sample(-300, 300), 1 + sample(-15, -1, (-1, 1))])),
    "log1p": (np.log1p, sample(-20, 0)),
    "cos": (lambda angles: unit_circle(angles).real, ANGLES),
    "sin": (lambda angles: unit_circle(angles).imag, ANGLES),
}


def worst_error(name, function, arguments):
    truths = (getattr(PRECISE, name)(argument) for argument in arguments.tolist())
    pairs = zip(function(arguments).tolist(), truths, strict=True)
    return max(abs(PRECISE.sub(value, truth) / truth) for value, truth in pairs)


@pytest.mark.parametrize("name", FUNCTIONS)
def test_elementary_functions_are_as_accurate_as_assumed(name):
    function, arguments = FUNCTIONS[name]
    assert worst_error(name, function, arguments) <= LIBRARY
    assert worst_error(name, lambda x: function(x) * (1 + 2 * LIBRARY), arguments) > LIBRARY


@pytest.mark.parametrize("length", [64, 1 << 12, 1 << 22])
def test_the_fft_is_as_accurate_as_assumed(length):
    rng = np.random.default_rng(0)
    bins, outputs = rng.choice(length, 50, replace=False), rng.choice(length, 50)
    values = rng.normal(size=50) + 1j * rng.normal(size=50)
    histogram = np.zeros(length, complex)
    histogram[bins] = values
    by_definition = np.exp(-2j * np.pi * (np.outer(outputs, bins) % length) / length) @ values
    error = np.abs(np.fft.fft(histogram)[outputs] - by_definition).max()
    assert error <= FFT_ERROR / 1000 * np.abs(values).sum()


@pytest.mark.parametrize("length", [18, 15 << 8, 9 << 17])
def test_so_is_a_whole_convolution(length):
    rng = np.random.default_rng(0)
    first, second = rng.integers(0, 1000, length - 3), rng.integers(0, 1000, 4)
    spectrum = np.fft.rfft(first, length) * np.fft.rfft(second, length)
    truth = np.convolve(first, second)
    error = np.linalg.norm(np.fft.irfft(spectrum, length) - truth)
    assert 0 < error <= FFT_NORM_ERROR / 30 * np.linalg.norm(truth)


@given(st.floats(-1e6, 1e6), st.floats(-50, 50))
def test_log_add(a, gap):
    found = float(log_add(np.array([a]), np.array([a + gap]))[0])
    truth = PRECISE.log(PRECISE.add(PRECISE.exp(a), PRECISE.exp(a + gap)))
    assert abs(PRECISE.sub(found, truth)) <= LOG_ADD_ERROR + ROUNDING * abs(found)


def test_grouped_sums_do_not_pile_up_roundings():
    values, groups = np.full(100_000, 0.1), np.zeros(100_000, np.intp)
    truth, allowed = mpq(0.1) * 100_000, 2 * ROUNDING * 10_000
    assert abs(mpq(grouped_sums(groups, values, 1)[0]) - truth) < allowed
    assert abs(mpq(np.bincount(groups, values)[0]) - truth) > allowed


CHANCE = st.builds(
    lambda part, zeros: mpq(part) / 10**zeros, st.fractions(0, 1), st.sampled_from([0, 0, 9, 5000])
)


@given(CHANCE, CHANCE)
def test_interval_arithmetic_rounds_outward(a, b):
    small, large = sorted([a / 2, b / 2])
    x, y = Intervals.around([small]), Intervals.around([large])
    assert encloses(x + y, [small + large])
    assert encloses(y - x, [large - small])
    assert encloses(x * y, [small * large])
    assert encloses(x.complement(), [1 - small])
    assert not large or encloses(x / y, [small / large])


@given(st.lists(CHANCE, min_size=1, max_size=6).filter(any))
def test_sums_and_shares_round_outward_and_stay_narrow(values):
    intervals, total = Intervals.around(values), sum(values)
    assert encloses(intervals.sum(), [total])
    assert encloses(intervals.shares(), [value / total for value in values])
    assert intervals.shares().relative_widths().max() < 1e-9


def test_a_lone_positive_chance_has_a_share_of_exactly_one():
    shares = Intervals.around([mpq(0), mpq(1, 3)]).shares()
    assert list(shares) == [(mpfr(0), mpfr(0)), (mpfr(1), mpfr(1))]
