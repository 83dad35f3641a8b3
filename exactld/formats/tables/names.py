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

    >>> [name[:4] for name in Names().column(["3.0", "0x" + "A" * 40, "0x" + "a" * 40])]
    ['3', '0xAA', '0xAA']
    """

    def __init__(self) -> None:
        self._first: dict[str, str] = {}
        self._unindexed: Sequence[str] = ()  # a column that is indexed only if an address comes up

    def __call__(self, cell: str) -> str:
        if len(cell) > 41 and ADDRESS.fullmatch(cell):
            if self._unindexed:
                self._first = {name.lower(): name for name in self._unindexed}
                self._unindexed = ()
            return self._first.setdefault(cell.lower(), cell)
        if cell.endswith((".0", ",0")) and (whole := _WHOLE.fullmatch(cell)):
            return whole[1]  # a data frame writes an integer column with gaps as floats
        return str(cell) if cell.isascii() else normalize("NFC", cell)

    def column(self, cells: Sequence[str]) -> list[str]:
        """The same for each cell, and faster where a look at them all shows that none changes."""
        if self._first or self._unindexed or not _are_settled(cells):
            return list(map(self, cells))
        self._unindexed = names = list(map(str, cells))
        return names


def _are_settled(cells: Sequence[str]) -> bool:
    """True only if no cell needs another spelling, and no two differ in case alone."""
    text = "\n".join([*cells, ""])
    if not text.isascii() or ".0\n" in text or ",0\n" in text:
        return False
    return text.islower() or len(set(map(hash, map(str.lower, cells)))) == len(cells)
