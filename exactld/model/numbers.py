"""Reading numbers exactly, and writing them without underflow."""

import re
from collections.abc import Iterable
from decimal import Decimal
from functools import cache
from numbers import Rational, Real
from operator import attrgetter
from typing import Literal, TypeAlias

import gmpy2
from gmpy2 import mpfr, mpq, mpz

from exactld.model.errors import InputError, LimitError, quoted

Number: TypeAlias = int | float | str | Decimal | Rational
Rounding: TypeAlias = Literal["nearest", "down", "up"]

MAX_DIGITS = 1000
_LARGEST = mpz(10) ** (2 * MAX_DIGITS)
_DECIMAL = re.compile(r"([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:[eE]([+-]?\d+))?", re.ASCII)
_FRACTION = re.compile(r"\+?(-?\d+) */ *(\d*[1-9]\d*)", re.ASCII)
_MODES = {"nearest": gmpy2.RoundToNearest, "down": gmpy2.RoundDown, "up": gmpy2.RoundUp}


def exact(value: object, what: str = "the number") -> mpq:
    """Read a number without loss. A float means its shortest decimal form.

    >>> [str(exact(value)) for value in (0.51, "2/3", "1.5e3")]
    ['51/100', '2/3', '1500']
    """
    number: mpq
    if type(value) is mpq or type(value) is int:
        number = mpq(value)
    elif isinstance(value, bool) or not isinstance(value, str | Real | Decimal):
        raise InputError(f"{what} is {quoted(value)}; write a number such as 3, 0.51 or 2/3.")
    elif isinstance(value, Rational):
        number = mpq(int(value.numerator), int(value.denominator))
    else:
        return _parse(str(value).strip(), what)
    if number.denominator > _LARGEST or abs(number.numerator) > _LARGEST:
        raise _too_long(what)
    return number


def _parse(text: str, what: str) -> mpq:
    if len(text) > MAX_DIGITS:
        raise _too_long(what)
    if match := _DECIMAL.fullmatch(text):
        sign, whole, decimals, exponent = match.groups("")
        if abs(int(exponent or 0)) > MAX_DIGITS:
            raise _too_long(what)
        return int(sign + whole + decimals) * mpq(10) ** (int(exponent or 0) - len(decimals))
    if match := _FRACTION.fullmatch(text):
        return mpq(int(match[1]), int(match[2]))
    raise InputError(f"{what} is {quoted(text)}; write a number such as 3, 0.51 or 2/3.")


def _too_long(what: str) -> LimitError:
    return LimitError(f"{what} passes the limit of {MAX_DIGITS:,} digits; round or rescale it.")


def common_denominator(numbers: Iterable[mpq]) -> mpz:
    """The least integer that makes all the numbers whole."""
    common = mpz(1)
    for denominator in set(map(attrgetter("denominator"), numbers)):
        common = gmpy2.lcm(common, denominator)
        if common > _LARGEST:
            raise LimitError(
                f"the weights have no common denominator within {2 * MAX_DIGITS:,} digits; "
                "round them to decimals."
            )
    return common


def rounded(rounding: Rounding, precision: int = 128) -> gmpy2.context:
    """A context in which every mpfr operation rounds the given way."""
    return gmpy2.context(precision=precision, round=_MODES[rounding])


@cache
def outward(field: str) -> Rounding:
    """How to round a result's field so that a bound stays a bound."""
    return "down" if field.endswith("lower") else "up" if field.endswith("upper") else "nearest"


def decimal_text(number: mpq | mpfr, digits: int = 9, rounding: Rounding = "nearest") -> str:
    """A decimal with so many significant digits, however small the number is.

    >>> decimal_text(mpq(2, 3), 4, "down"), decimal_text(mpq(1, 2) ** 5000, 3)
    ('0.6666', '7.08e-1506')
    """
    if not number:
        return "0"
    if type(number) is not mpfr:
        with rounded(rounding):
            number = mpfr(number)
    return format(number, f".{digits}{rounding[0].upper()}g").removesuffix(".0")


def plain_text(number: mpq) -> str:
    """The exact value as people write it: a decimal if one is short, else a fraction.

    >>> plain_text(mpq(51, 100)), plain_text(mpq(2, 3))
    ('0.51', '2/3')
    """
    places = 24
    scaled = abs(number) * 10**places
    if number.denominator == 1 or scaled.denominator != 1:
        return str(number)
    digits = str(scaled).rjust(places + 1, "0")
    return f"{'-' * (number < 0)}{digits[:-places]}.{digits[-places:].rstrip('0')}"


def short_text(number: mpq | mpfr, longest: int = 20) -> str:
    """The exact value where it is short, else six digits marked with a tilde."""
    if type(number) is not mpfr and (number.numerator * number.denominator).bit_length() < 200:
        text = min(plain_text(number), str(number), key=len)
        if len(text) <= longest:
            return text
    return "~" + decimal_text(number, 6)


def readable_text(number: mpq) -> str:
    """A weight for the eye: long ones in groups of three, and very long ones to five digits.

    >>> [readable_text(mpq(n)) for n in ("4000", "2/3", "12345678", "1234567890123456", 10**24)]
    ['4000', '2/3', '12,345,678', '~1.2346e15', '1e24']
    """
    if number < 10**4:
        return short_text(number, 11)
    if number < 10**12:
        return f"{'~' * (number.denominator > 1)}{int(number + mpq(1, 2)):,}"
    # By way of Decimal, as gmpy2 2.3.0 and 2.3.1 cannot write this format.
    digits, _, exponent = f"{Decimal(int(number)):.4e}".partition("e")
    is_exact = mpq(digits) * 10 ** int(exponent) == number
    return f"{'' if is_exact else '~'}{digits.rstrip('0').rstrip('.')}e{int(exponent)}"


def part_text(part: mpq, whole: mpq) -> str:
    """A part of a total, with its percentage where the two are too long to compare at a glance.

    >>> part_text(mpq(7), mpq(13)), part_text(mpq(10**20), mpq(4 * 10**20))
    ('7 of 13', '1e20 of 4e20 (25%)')
    """
    text = f"{readable_text(part)} of {readable_text(whole)}"
    if whole < 10**5:
        return text
    percent = decimal_text(100 * part / whole, 4)
    return f"{text} ({'' if mpq(percent) * whole == 100 * part else '~'}{percent}%)"


def percentage(value: object, what: str) -> mpq | None:
    """The share that a text such as "60%" stands for, and None for any other value."""
    if isinstance(value, str) and value.strip().endswith("%"):
        return exact(value.strip()[:-1], what) / 100
    return None
