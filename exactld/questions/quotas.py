"""Several quotas as people write them: `50%,2/3`, or `50%:80%:5%`."""

from collections.abc import Iterable

from gmpy2 import mpq

from exactld.model.errors import InputError, LimitError, quoted
from exactld.model.numbers import Number, exact

MAX_QUOTAS = 1000


def expand(quotas: Number | Iterable[Number], *, shares: bool = False) -> list[Number]:
    """List the quotas one by one. With `shares`, a number below 1 is a share of the total.

    >>> expand("50%:60%:5%,7"), expand("2/3", shares=True)
    (['50%', '55%', '60%', '7'], ['200/3%'])
    """
    if isinstance(quotas, str) or not isinstance(quotas, Iterable):
        quotas = [quotas]
    listed: list[Number] = []
    for entry in quotas:
        if isinstance(entry, str):
            for part in filter(str.strip, entry.split(",")):
                listed += _run(part.strip(), shares)
                _require_few(len(listed))
        else:
            listed.append(entry)
            _require_few(len(listed))
    if not listed:
        raise InputError("there are no quotas; write a range, 50%:80%:5%, or a list, 50%,60%.")
    return listed


def _run(text: str, shares: bool) -> list[str]:
    parts = [part.strip() for part in text.split(":")]
    if len(parts) not in (1, 3):
        raise InputError(f"{quoted(text)} is no range; write FIRST:LAST:STEP, as in 50%:80%:5%.")
    signs = {part.endswith("%") for part in parts}
    if len(signs) > 1:
        raise InputError(f"{quoted(text)} mixes shares and weights; give all three a %, or none.")
    numbers = [exact(part.removesuffix("%"), "a quota") for part in parts]
    unit = "%" if True in signs else ""
    if shares and not unit and 0 < numbers[0] < 1:
        numbers, unit = [100 * number for number in numbers], "%"
    first, last, step = numbers if len(numbers) == 3 else (numbers[0], numbers[0], mpq(1))
    if step <= 0 or last < first:
        raise InputError(
            f"{quoted(text)} must rise: put the lower quota first, and a step above 0."
        )
    count = int((last - first) // step) + 1
    _require_few(count)
    return [f"{first + k * step}{unit}" for k in range(count)]


def _require_few(count: int) -> None:
    if count > MAX_QUOTAS:
        raise LimitError(f"there are over {MAX_QUOTAS:,} quotas; take a longer step.")
