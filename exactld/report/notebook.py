"""Sentences and tables as HTML, for a notebook."""

from collections.abc import Iterable
from html import escape

from exactld.model.errors import printable
from exactld.model.notice import Notice
from exactld.model.reading import Reading
from exactld.report.view import Block, Table


def render(blocks: Iterable[Block], notices: Iterable[Notice], read: Reading | None) -> str:
    """The terminal's order: what was read, the notices, and the answer."""
    parts = [_tag("p", read.summary())] if read and not read.plain else []
    for notice in notices:
        label = "<strong>Warning:</strong>" if notice.is_warning else "Notice:"
        parts.append(f"<p>{label} {escape(printable(notice))}</p>")
    parts += [
        table(block) if isinstance(block, Table) else _tag("p", block) for block in blocks if block
    ]
    # The classes keep a notebook's MathJax away from names such as $x$.
    return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'


def table(block: Table) -> str:
    styles = [
        f' style="text-align: {"left" if is_word else "right"}"' for is_word in block.are_words()
    ]

    def row(tag: str, cells: Iterable[str]) -> str:
        tags = (_tag(tag, cell, style) for cell, style in zip(cells, styles, strict=True))
        return f"<tr>{''.join(tags)}</tr>"

    body = "".join(row("td", cells) for cells in block.rows)
    return f"<table><thead>{row('th', block.headers)}</thead><tbody>{body}</tbody></table>"


def _tag(tag: str, text: str, style: str = "") -> str:
    return f"<{tag}{style}>{escape(printable(text))}</{tag}>"
