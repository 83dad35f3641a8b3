"""Numbers in tables as people write them: 1,234.5 or 1.234,5 or 1 234 or 75%."""

import re
from collections.abc import Sequence

from gmpy2 import mpq

from exactld.formats.json_text import Numeral
from exactld.formats.tables.names import as_lines
from exactld.model.errors import InputError, quoted
from exactld.model.numbers import exact

MARKS = {"point": ".", "comma": ","}
HEX = re.compile(r"0[xX][0-9a-fA-F]{1,32}")  # shorter than an address

_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}\s*%?")
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}(?:([\s,.'\u2019_])\d{2,3}(?=\1))*[\s,.'\u2019_]\d{3}")
_NUMBER = re.compile(r"'?[+\u2212-]?[.,]?\d[\d\s,.'\u2019_]*(?:[eE][+-]?\d+|/\d+)?\s?%?")
_INTEGERS = re.compile(r"(?:[0-9]{1,99}+\n)*+")
_DECIMALS = re.compile(
    r"(?:(?:[1-9][0-9]{0,2}(?:,[0-9]{3}){1,30}+|[0-9]{1,99}+)(?:\.[0-9]{1,99}+)?+\n)*+"
)
_SWAPPED = str.maketrans(".,", ",.")
_OTHER = {".": ",", ",": "."}


def is_number(cell: str) -> bool:
    """Whether the cell looks like a number, however it is written."""
    return bool(_NUMBER.fullmatch(cell[:2000]))


def is_ambiguous(cell: str) -> bool:
    """Whether the cell's one mark may be decimal or separate thousands, as in 1,234."""
    return bool(_EITHER.fullmatch(cell))


def decimal_mark(cells: Sequence[str]) -> str | None:
    """The decimal mark that the first telling cell proves, if there is one."""
    if not any("." in text or "," in text for text in as_lines(cells)):
        return None
    for cell in (cell for cell in cells if "." in cell or "," in cell):
        last = max(cell.rfind("."), cell.rfind(","))
        if not isinstance(cell, Numeral) and not is_ambiguous(cell):
            return cell[last] if cell.count(cell[last]) == 1 else _OTHER[cell[last]]
    return None


def usual_mark(delimiter: str | None, cells: Sequence[str]) -> str | None:
    """The decimal mark where no cell proves one, or None if the file's style leaves it open."""
    if delimiter == ",":
        return "."
    commas = any("," in cell for cell in cells)
    return None if commas or delimiter == ";" else "."


def plain_numerals(cells: Sequence[str], mark: str | None) -> list[mpq] | None:
    """A whole column at once, if each cell is digits with at most the two usual marks."""
    if mark == "," and any(isinstance(cell, Numeral) for cell in cells):
        return None  # these have a point in any locale
    numbers: list[mpq] = []
    for lines in as_lines(cells):
        text = lines.translate(_SWAPPED) if mark == "," else lines
        if _INTEGERS.fullmatch(text):
            numbers += map(mpq, map(int, text.split()))
        elif mark and _DECIMALS.fullmatch(text):
            numbers += map(mpq, text.replace(",", "").split())
        else:
            return None
    return numbers if len(numbers) == len(cells) else None  # else a cell had several lines


def read_numeral(cell: str, mark: str | None, what: str) -> mpq:
    """Read one cell. With no known decimal mark, a cell that needs one is refused.

    >>> [str(read_numeral(cell, ",", "it")) for cell in ("1.234,5", "1 000", "12,5 %")]
    ['2469/2', '1000', '1/8']
    """
    if isinstance(cell, Numeral):
        return exact(cell, what)
    if cell.isascii() and cell.isdigit() and len(cell) < 100:
        return mpq(int(cell))
    if mark is None and is_ambiguous(cell):
        raise InputError(
            f"{what} {quoted(cell)} may have three decimals or a thousands separator; name the "
            "decimal mark with --decimal point or --decimal comma."
        )
    text = cell.removesuffix("%").strip().lstrip("'").replace("\u2212", "-")
    whole, point, rest = text.partition(mark or ".")
    if len(whole) < 2000 and _GROUPED.fullmatch(whole):
        whole = re.sub(r"[^\d+-]", "", whole)
    elif _OTHER[mark or "."] in text:
        raise InputError(
            f"{what} {quoted(cell)} does not fit the decimal mark {quoted(mark or '.')} of this "
            "column; write all its numbers one way."
        )
    return exact(whole + "." * len(point) + rest, what) / (100 if cell.endswith("%") else 1)
