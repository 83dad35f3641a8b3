"""Network formats that we do not read. Taken for lists of edges, they would give nonsense."""

import re

from exactld.model.errors import InputError

_SIGNATURES = {
    "GEXF": r"<gexf\b",
    "DOT": r"^\s*(?:strict +)?(?:di)?graph\b[^\n{,]{0,80}\s*\{\s*(?![\s'}])",
    "Matrix Market": r"\A%%MatrixMarket",
    "DIMACS": r"^p \w+ \d+ \d+\s*$",
    "UCINET": r"\A\s*dl\W+n\s*=",
    "JSON": r'\A\s*(?:\{\s*"|\[\s*[\[{])',
}


def require_known(text: str) -> None:
    """Refuse text that starts like a file of another format."""
    for name, signature in _SIGNATURES.items():
        if re.search(signature, text[:2000], re.IGNORECASE | re.MULTILINE):
            raise InputError(f"this looks like {name}; export it as GraphML or a list of edges.")
