"""A result's rows as a pandas data frame of floats."""

from collections.abc import Mapping, Sequence
from math import inf, nan, nextafter
from typing import TYPE_CHECKING, Any

from gmpy2 import log10, mpfr, mpq, mpz

from exactld.model.numbers import Rounding, outward

if TYPE_CHECKING:
    import pandas as pd

_NUMBERS = (mpq, mpfr, mpz, int, float)
_MAY_ALL_BE_MISSING = ("nakamoto", "new_utility", "exact")  # and are numbers all the same


def frame(rows: Sequence[Mapping[str, Any]], middles: Mapping[str, str]) -> "pd.DataFrame":
    try:
        import pandas as pd
    except ImportError:
        raise ImportError("to_pandas needs pandas; install it with `pip install pandas`.") from None

    columns = {key: [row[key] for row in rows] for key in (rows[0] if rows else ())}
    for key, prefix in middles.items():
        if key not in columns and f"{prefix}lower" in columns:
            ends = zip(columns[f"{prefix}lower"], columns[f"{prefix}upper"], strict=True)
            columns[key] = [(lower + upper) / 2 for lower, upper in ends]
    if "power" in columns and _is_numeric("power", columns["power"]):
        columns["log10_power"] = [log10(mpfr(power)) for power in columns["power"]]
    for key, values in columns.items():
        if _is_numeric(key, values):
            rounding = outward(key)
            columns[key] = [_float(value, rounding) for value in values]
    return pd.DataFrame(columns)


def _is_numeric(key: str, values: Sequence[object]) -> bool:
    return key in _MAY_ALL_BE_MISSING or any(type(value) in _NUMBERS for value in values)


def _float(value: Any, rounding: Rounding) -> float:
    if value is None:
        return nan
    nearest = float(mpfr(value))
    if rounding == "down" and nearest > value:
        return nextafter(nearest, -inf)
    return nextafter(nearest, inf) if rounding == "up" and nearest < value else nearest
