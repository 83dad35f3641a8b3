"""When two cells name the same agent, and when a cell names nobody."""

import re
from collections.abc import Callable, Iterator, Sequence
from unicodedata import normalize

# PostgreSQL writes bytes as \x1f..., and a log pads an address with zeros to 64 digits.
ADDRESS = re.compile(r"[0\\][xX][0-9a-fA-F]{40}(?:[0-9a-fA-F]{24})?")
ZERO_ADDRESS = re.compile(r"[0\\][xX]0{40,}")
NOBODY = re.compile(r"|n/?a|#n/a|<na>|nan|<?nil>?|null|none|\\n|[-\u2013\u2014]|0x0+", re.I)
_SPACES = re.compile("[\xa0\u1680\u2000-\u200a\u202f\u205f\u3000]")
_BATCH, _WORTH_NUMPY = 2000, 300_000  # cells
_PADDING = "0" * 24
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
                self._first = {_digits(n): n for n in self._unindexed if n[1:2] in ("x", "X")}
                self._unindexed = ()
            return self._first.setdefault(_digits(cell), cell)
        if cell.endswith((".0", ",0")) and (whole := _WHOLE.fullmatch(cell)):
            return whole[1]  # a data frame writes an integer column with gaps as floats
        return str(cell) if cell.isascii() else _SPACES.sub(" ", normalize("NFC", cell))

    def column(self, cells: Sequence[str]) -> list[str]:
        """The same for each cell, and faster where a look at them all shows that none changes."""
        if self._first or self._unindexed or not _are_settled(cells):
            return list(map(self, cells))
        self._unindexed = names = list(map(str, cells))
        return names


def split_names(cell: str, is_name: Callable[[str], bool]) -> list[str]:
    """The names in a cell that may hold several.

    >>> split_names("a; b", {"a"}.__contains__), split_names("['a', 'b']", {"a"}.__contains__)
    (['a', 'b'], ['a', 'b'])
    """
    if is_name(cell):
        return [cell]
    if cell.startswith("[") and cell.endswith("]"):  # as pandas writes a list
        parts = [part.strip(" '\"") for part in cell[1:-1].split(",")]
    else:
        parts = re.split("[;|]", cell)
        enough = all if _WHOLE.fullmatch(cell) else any  # with no agent 0, `2,0` is agent 2
        if len(parts) == 1 and enough(is_name(part.strip()) for part in cell.split(",")):
            parts = cell.split(",")
    return list(filter(None, map(str.strip, parts)))


def _digits(address: str) -> str:
    return address[2:].lower().removeprefix(_PADDING) if len(address) > 42 else address[2:].lower()


def _are_settled(cells: Sequence[str]) -> bool:
    """True only if no cell needs another spelling, and no two differ in case alone."""
    has_capitals = False
    for text in as_lines(cells):
        if not text.isascii() or ".0\n" in text or ",0\n" in text:
            return False
        has_capitals = has_capitals or not text.islower()
    return not has_capitals or _are_distinct(map(hash, map(str.lower, cells)), len(cells))


def as_lines(cells: Sequence[str]) -> Iterator[str]:
    """Texts with a line for each cell, to search many cells at once without copying them all."""
    for start in range(0, len(cells), _BATCH):
        yield "\n".join([*cells[start : start + _BATCH], ""])


def _are_distinct(hashes: Iterator[int], count: int) -> bool:
    if count < _WORTH_NUMPY:
        return len(set(hashes)) == count
    import numpy as np

    return bool(np.diff(np.sort(np.fromiter(hashes, np.int64, count))).all())
