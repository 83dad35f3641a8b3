"""Two additions to the paper's model: each agent's chance of joining, and a count of members."""

from gmpy2 import mpq

from exactld.model.errors import InputError, quoted
from exactld.model.numbers import exact, percentage, short_text

FAIR = mpq(1, 2)


def read_support(value: object) -> mpq:
    """An agent's chance of joining a coalition: a number from 0 to 1, or a percentage.

    >>> str(read_support("60%")), str(read_support(0.25))
    ('3/5', '1/4')
    """
    percent = percentage(value, "the support")
    chance = exact(value, "the support") if percent is None else percent
    if not 0 <= chance <= 1:
        raise InputError(
            f"the support is {short_text(chance)}; give a chance from 0 to 1, such as 0.6 or 60%."
        )
    return chance


def read_min_members(value: object, count: int) -> int | None:
    """How many of `count` agents a coalition must accrue. A percentage is rounded up.

    >>> read_min_members("55%", 28), read_min_members(3, 28), read_min_members(0, 28)
    (16, 3, None)
    """
    if value is None:
        return None
    percent = percentage(value, "min_members")
    wanted = exact(value, "min_members") if percent is None else percent * count
    if not 0 <= wanted <= count or (percent is None and wanted.denominator != 1):
        raise InputError(
            f"min_members is {quoted(value)}; give a whole number of agents up to {count:,}, "
            "or a share of them such as 55%."
        )
    return int(-(-wanted // 1)) or None
