"""Terms of SMT-LIB as text, for Z3 and for export."""

from collections.abc import Iterable


def assertion(clause: list[int]) -> str:
    literals = (f"x{literal}" if literal > 0 else f"(not x{-literal})" for literal in clause)
    return f"(assert {joined('or', literals, 'false')})"


def joined(operator: str, terms: Iterable[str], neutral: str) -> str:
    """An n-ary term. Strict readers want at least two operands."""
    terms = list(terms) or [neutral]
    return terms[0] if len(terms) == 1 else f"({operator} {' '.join(terms)})"
