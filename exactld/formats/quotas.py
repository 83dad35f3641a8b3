"""A quota as it is typed on a command line, where 2/3 means two thirds of the total."""

from collections.abc import Iterable

from gmpy2 import mpq

from exactld.model.notice import Caution, Notice
from exactld.model.numbers import exact, plain_text


class Typed(str):
    """A quota from the command line. In a file or in Python, one below 1 stays a weight."""

    __slots__ = ()


def slash_as_share(text: str) -> str:
    """A quota below 1 that is spelt with a slash, as a percentage. Any other stays as it is."""
    if "/" in text and "%" not in text and 0 < (quota := exact(text, "the quota")) < 1:
        return f"{plain_text(100 * quota)}%"
    return str(text)


def typed_quota(text: str, weights: Iterable[mpq]) -> tuple[str, list[Notice]]:
    """The quota as `read_quota` takes it, and a notice if a decimal was read as a share.

    >>> typed_quota("2/3", [mpq(1, 2)] * 2)[0], typed_quota("0.75", [mpq(1, 2)] * 2)[0]
    ('200/3%', '0.75')
    """
    text = slash_as_share(text)
    if text.strip().endswith("%") or not 0 < (quota := exact(text, "the quota")) < 1:
        return text, []
    if any(weight.denominator != 1 for weight in weights):
        return text, []
    share = f"{plain_text(100 * quota)}%"
    notice = Caution(
        "quota-as-share",
        f"The quota {text.strip()} is below 1 and all weights are whole, so it is read as a "
        f"share of the total: {share}.",
    )
    return share, [notice]
