"""What every result can do: become rows for pandas, and show itself in a notebook."""

from abc import ABC, abstractmethod
from typing import Any

from gmpy2 import mpfr, mpq

from exactld.model.numbers import decimal_text, outward, short_text

_SHOWN = 40


class Result(ABC):
    """The answer of one job. `pandas.DataFrame(result.rows())` gives it as a table."""

    notices: tuple[str, ...]

    @abstractmethod
    def summary(self) -> str:
        """The answer in a sentence or two."""

    @abstractmethod
    def rows(self) -> list[dict[str, Any]]:
        """The answer as records with the same keys."""

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {self.summary()}>"

    def _repr_html_(self) -> str:
        rows = self.rows()
        lines = [_tag("p", self.summary())]
        if rows:
            lines += ["<table><tr>", *(_tag("th", key) for key in rows[0]), "</tr>"]
            for row in rows[:_SHOWN]:
                lines += ["<tr>", *(_tag("td", _cell(*item)) for item in row.items()), "</tr>"]
            lines.append("</table>")
        if len(rows) > _SHOWN:
            lines.append(_tag("p", f"The first {_SHOWN} of {len(rows):,} rows; rows() has all."))
        lines += [_tag("p", notice) for notice in self.notices]
        # The classes keep a notebook's MathJax away from names such as $x$.
        return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(lines)}</div>'


def _cell(field: str, value: object) -> str:
    if not isinstance(value, mpq | mpfr):
        return "" if value is None else str(value)
    if field.endswith(("estimate", "lower", "upper")):
        return decimal_text(value, 6, outward(field))
    return short_text(value)


def _tag(tag: str, text: str) -> str:
    from html import escape

    return f"<{tag}>{escape(text)}</{tag}>"
