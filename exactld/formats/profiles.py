"""A profile as typed on a command line."""

from typing import Any

from exactld.formats import json_text
from exactld.model.election import Election
from exactld.model.errors import InputError, quoted


def parse_profile(text: str, election: Election) -> dict[str, Any]:
    """Read "a:b,c:d", or a JSON object for names that hold commas."""
    if text.lstrip().startswith("{"):
        return dict(json_text.parse(text))
    delegations = {}
    for pair in filter(str.strip, text.split(",")):
        # A name may itself hold a colon, so prefer the cut that leaves two known names.
        cuts = [(pair[:k].strip(), pair[k + 1 :].strip()) for k, c in enumerate(pair) if c == ":"]
        if not cuts:
            raise InputError(f"{quoted(pair)} is no delegation; write AGENT:DELEGATE.")
        name, to = max(cuts, key=lambda cut: sum(part in election.positions for part in cut))
        if name in delegations:
            raise InputError(f"{quoted(name)} is listed twice; give each agent one choice.")
        delegations[name] = to or None
    return delegations
