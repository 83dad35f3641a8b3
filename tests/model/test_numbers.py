from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from gmpy2 import mpq
from hypothesis import given
from hypothesis import strategies as st

from exactld import InputError
from exactld.model.numbers import decimal_text, exact, plain_text


@pytest.mark.parametrize(
    ("value", "expected"),
    [
        (0.51, Fraction(51, 100)),
        (np.float64(0.1), Fraction(1, 10)),
        (np.int64(7), 7),
        (Decimal("2.50"), Fraction(5, 2)),
        (" 2/3 ", Fraction(2, 3)),
        ("1.5e18", 1_500_000_000_000_000_000),
        (".5", Fraction(1, 2)),
        ("1234567890123456789012345678", 1234567890123456789012345678),
    ],
)
def test_numbers_are_read_exactly(value, expected):
    assert exact(value) == expected


@pytest.mark.parametrize(
    "value",
    [True, None, "", ".", "1/0", "0x10", float("nan"), "inf", "1e999999999", "9" * 1001, [1]],
)
def test_what_is_no_number_is_refused(value):
    with pytest.raises(InputError, match="the weight"):
        exact(value, "the weight")


@given(st.fractions(min_value=0, max_denominator=10**30), st.integers(0, 4000))
def test_printed_bounds_go_outward(fraction, shift):
    value = mpq(fraction) / 2**shift
    lower, upper = (Fraction(decimal_text(value, 9, way)) for way in ("down", "up"))
    assert lower <= value <= upper <= lower * Fraction("1.00000003")


@given(st.fractions(max_denominator=10**6) | st.decimals(-9, 9, places=5))
def test_plain_text_loses_nothing(number):
    assert exact(plain_text(exact(number))) == Fraction(number)
