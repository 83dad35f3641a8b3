"""Several quotas as people write them: `50%,2/3`, or `50%:80%:5%`."""

from collections.abc import Iterable

from gmpy2 import mpq

from exactld.model.election import Election
from exactld.model.errors import InputError, LimitError, quoted
from exactld.model.numbers import Number, exact

MAX_QUOTAS = 1000


def expand(quotas: Number | Iterable[Number], *, typed_for: Election | None = None) -> list[Number]:
    """List the quotas one by one.

    In quotas that were typed for an election, a number below 1 is a share if it has a slash or
    all weights are whole.

    >>> expand("50%:60%:5%,7"), expand("2/3", typed_for=Election.from_weights([1.5, 2]))
    (['50%', '55%', '60%', '7'], ['200/3%'])
    """
    whole = typed_for is not None and all(w.denominator == 1 for w in typed_for.weights)
    if isinstance(quotas, str) or not isinstance(quotas, Iterable):
        quotas = [quotas]
    listed: list[Number] = []
    for entry in quotas:
        if isinstance(entry, str):
            for part in filter(str.strip, entry.split(",")):
                has_slash = typed_for is not None and "/" in part.partition(":")[0]
                listed += _run(part.strip(), whole or has_slash)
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
