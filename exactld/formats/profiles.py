"""A profile as typed on a command line."""

import re
from typing import Any

from exactld.formats import json_text
from exactld.model.election import Election
from exactld.model.errors import InputError, quoted

_SIGN = re.compile(":|->")
_REST = re.compile(r"(;\s*the rest vote|^\s*everyone votes)\s*$")


def parse_profile(text: str, election: Election) -> dict[str, Any]:
    """Read "a->b,c->d" as the output spells it, "a:b,c:d", or JSON for names that hold commas."""
    if text.lstrip().startswith("{"):
        return dict(json_text.parse(text))
    delegations = {}
    for pair in filter(str.strip, _REST.sub("", text).split(",")):
        # A name may itself hold a sign, so prefer the cut that leaves two known names.
        cuts = [(pair[: m.start()].strip(), pair[m.end() :].strip()) for m in _SIGN.finditer(pair)]
        if not cuts:
            raise InputError(f"{quoted(pair)} is no delegation; write AGENT->DELEGATE, in quotes.")
        name, to = max(cuts, key=lambda cut: sum(part in election.positions for part in cut))
        if name in delegations:
            raise InputError(f"{quoted(name)} is listed twice; give each agent one choice.")
        delegations[name] = to or None
    return delegations
