"""Reading weights and quotas as callers give them."""

from collections.abc import Iterable

from gmpy2 import mpq

from exactld.model.errors import InputError
from exactld.model.notice import Caution, Notice, either
from exactld.model.numbers import common_denominator, exact, percentage, plain_text, short_text

ON_THE_QUOTA = ("quota-as-weight", "quota-as-share")  # notices that another quota outdates


def read_weight(value: object) -> mpq:
    """A weight: an exact number, zero or more."""
    weight = exact(value, "the weight")
    if weight < 0:
        raise InputError(f"the weight is {short_text(weight)}; it must be zero or more.")
    return weight


def read_quota(value: object, weights: Iterable[mpq]) -> mpq:
    """A quota from a weight, a percentage, or None for the least weight above half."""
    weights = list(weights)
    scale = common_denominator(weights)  # first, as its limit keeps the sum short
    total = sum(weights, mpq(0))
    if not total:
        raise InputError("every weight is 0, so nothing can win; give some agent a weight.")
    if value is None:
        return mpq(total * scale // 2 + 1, scale)
    share = percentage(value, "the quota")
    return exact(value, "the quota") if share is None else total * share


def taken_as_weight(what: str, value: object, weights: Iterable[mpq]) -> tuple[Notice, ...]:
    """A caution if a quota or a cap is taken as a weight, but looks like a share."""
    if value is None or "%" in str(value) or not 0 < (number := exact(value, f"the {what}")) < 1:
        return ()
    if (total := sum(weights, mpq(0))) <= 2:
        return ()
    share = f"{plain_text(100 * number)}%"
    text = (
        f"The {what} {short_text(number)} is read as a weight, of {short_text(total)} in all; for "
        f"a share of the total, write {either(share, repr(share))}."
    )
    return (Caution(f"{what}-as-weight", text, value=number),)
