"""Sentences and tables in Markdown, with the pipe tables that GitHub and pandoc read."""

import re
from collections.abc import Iterable, Iterator

from exactld.model.errors import printable
from exactld.report.view import Block, Table, for_print

_MARKUP = re.compile(r"[\\`*_\[\]<|$&~^@#]|^>|^[+-](?= )|:(?=//|\w+:)")


def render(blocks: Iterable[Block]) -> Iterator[str]:
    for number, block in enumerate(for_print(blocks)):
        yield "\n" * (number > 0)
        yield from _table(block) if isinstance(block, Table) else [_paragraph(block)]


def _paragraph(text: str) -> str:
    escaped = _escaped(text.strip())
    return re.sub(r"^(\d+)([.)] )", r"\1\\\2", escaped) + "\n"  # else it would start a list


def _table(block: Table) -> Iterator[str]:
    rules = [":--" if is_word else "--:" for is_word in block.are_words()]
    for cells in [map(_escaped, block.headers), rules, *(map(_escaped, row) for row in block.rows)]:
        yield f"| {' | '.join(cells)} |\n"


def _escaped(text: str) -> str:
    return _MARKUP.sub(r"\\\g<0>", printable(text))
