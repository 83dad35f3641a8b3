"""Sentences and tables as one LaTeX float. It is ASCII, and needs only the package booktabs."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from itertools import takewhile

from exactld.model.errors import printable
from exactld.report.view import Block, Table, for_print

_SPELLINGS = {
    **{special: "\\" + special for special in "#$%&_{}"},
    **{opener: f"{{{opener}}}" for opener in "[]*"},  # a row's end would take these as arguments
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "'": r"\textquotesingle{}",
    "`": r"\textasciigrave{}",
    '"': r"\texttt{\char34}",
    "->": r"$\to$",
    "--": "-{}-{}",
    ",,": ",{},{}",
    "\u2026": r"\ldots{}",
    "\u2013": r"\textendash{}",
    "\u2014": r"\textemdash{}",
    "\u2019": r"\textquoteright{}",
    **{
        c: f"\\{name}{{}}"
        for c, name in zip(
            "ßæÆœŒøØłŁ\u0131", ["ss", "ae", "AE", "oe", "OE", "o", "O", "l", "L", "i"], strict=True
        )
    },
}
_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0323\u0327",
        "`'^~=u.\"rHvdc",
        strict=True,
    )
)
_SPECIAL = re.compile("|".join([*map(re.escape, _SPELLINGS), "[^ -~]"]))
# A size, with the characters across and the rows down that fit an article's page in it.
_SIZES = (("normalsize", 65, 38), ("footnotesize", 80, 48), ("scriptsize", 95, 62))


def render(blocks: Iterable[Block], notices: Iterable[str] = ()) -> Iterator[str]:
    """The sentences before the first table are the caption. Notices become comments."""
    shown = list(for_print(blocks))
    caption = [str(block) for block in takewhile(lambda block: isinstance(block, str), shown)]
    for notice in notices:
        yield f"% Notice: {printable(notice).encode('ascii', 'backslashreplace').decode()}\n"
    yield "\\begin{table}[htbp]\n\\centering\n"
    if caption:
        yield f"\\caption{{{escaped(' '.join(caption))}}}\n"
    yield f"\\{_size(shown)}\n"
    for block in shown[len(caption) :]:
        yield "\\par\\smallskip\n"
        yield from _table(block) if isinstance(block, Table) else [escaped(block) + "\n"]
    yield "\\end{table}\n"


def _table(block: Table) -> Iterator[str]:
    def row(cells: Iterable[str]) -> str:
        return " & ".join(map(escaped, cells)) + " \\\\\n"

    columns = "".join("l" if is_word else "r" for is_word in block.are_words())
    yield f"\\begin{{tabular}}{{{columns}}}\n\\toprule\n{row(block.headers)}\\midrule\n"
    yield from map(row, block.rows)
    yield "\\bottomrule\n\\end{tabular}\n"


def _size(blocks: list[Block]) -> str:
    tables = [block for block in blocks if isinstance(block, Table)]
    widths = (
        sum(max(map(len, column)) + 2 for column in zip(table.headers, *table.rows, strict=True))
        for table in tables
    )
    width, rows = max(widths, default=0), len(blocks) + sum(len(table.rows) for table in tables)
    return next((size for size, across, down in _SIZES if width <= across and rows <= down), "tiny")


def escaped(text: str) -> str:
    r"""Text that TeX prints as it stands.

    >>> print(escaped("Zoë_1 -> 50%"))
    Zo\"{e}\_1 $\to$ 50\%
    """
    composed = unicodedata.normalize("NFC", printable(text))
    return _SPECIAL.sub(lambda found: _SPELLINGS.get(found[0]) or _letter(found[0]), composed)


def _letter(letter: str) -> str:
    base, *marks = list(unicodedata.normalize("NFD", letter))
    if base.isascii() and base.isalpha() and len(marks) == 1 and marks[0] in _ACCENTS:
        return f"\\{_ACCENTS[marks[0]]}{{{base}}}"
    # XeTeX and LuaTeX print the letter if the font has it. Otherwise its code point stands for it.
    code, stand_in = ord(letter), f"{{[U+{ord(letter):04X}]}}"
    return (
        f"\\ifdefined\\Umathchar\\iffontchar\\font{code} \\char{code} \\else{stand_in}\\fi"
        f"\\else{stand_in}\\fi{{}}"
    )
