"""When two cells name the same agent, and when a cell names nobody."""

import re
from collections.abc import Sequence
from unicodedata import normalize

ADDRESS = re.compile(r"0[xX][0-9a-fA-F]{40}(?:[0-9a-fA-F]{24})?")
ZERO_ADDRESS = re.compile(r"0[xX]0+")
NOBODY = re.compile(r"|n/?a|#n/a|<na>|nan|<?nil>?|null|none|\\n|[-\u2013\u2014]|0x0+", re.I)
_WHOLE = re.compile(r"(-?\d+)[.,]0")


class Names:
    """One spelling for each agent: the first met. Only hex addresses ignore case.

    >>> Names().column(["3.0", "0x" + "A" * 40, "0x" + "a" * 40])[::2] == ["3", "0x" + "A" * 40]
    True
    """

    def __init__(self) -> None:
        self._first: dict[str, str] = {}

    def __call__(self, cell: str) -> str:
        if len(cell) > 41 and ADDRESS.fullmatch(cell):
            return self._first.setdefault(cell.lower(), cell)
        if cell.endswith((".0", ",0")) and (whole := _WHOLE.fullmatch(cell)):
            return whole[1]  # a data frame writes an integer column with gaps as floats
        return str(cell) if cell.isascii() else normalize("NFC", cell)

    def column(self, cells: Sequence[str]) -> list[str]:
        """The same for each cell, and faster where a look at them all shows that none changes."""
        text = "\n".join(cells) + "\n"
        if self._first or not text.isascii() or ".0\n" in text or ",0\n" in text:
            return list(map(self, cells))
        if "0x" in text or "0X" in text:
            self._first = dict(zip(map(str.lower, cells), cells, strict=True))
            if len(self._first) < len(cells):
                self._first = {}
                return list(map(self, cells))
        return list(map(str, cells))
