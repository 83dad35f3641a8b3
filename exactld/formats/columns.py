"""Finding a table's header row, and which column holds which field."""

import re
from collections.abc import Iterable, Mapping, Sequence

from exactld.model.errors import InputError, listed, quoted, require_choice, suggestion

# After a field's own name come its usual synonyms. Rarer ones count only if no usual one is there.
_SYNONYMS = {
    "name": (
        "agent id voter address delegator from",
        "names agents voters party member state country player holder account wallet user node "
        "source voterid agentid votername agentname",
    ),
    "delegate": (
        "trustee proxy to",
        "delid delegates delegatee delegatesto delegatedto delegateto delegateid delegation target",
    ),
    "weight": (
        "votes balance amount seats",
        "weights stake tokens shares votingpower electoralvotes",
    ),
    "abstains": ("abstain abstained abstention", ""),
    "accuracy": ("competence", ""),
    "neighbors": ("neighbours", ""),
    "estimate": ("estimated estimates", "power db banzhaf index value"),
}
FIELDS = tuple(field for field in _SYNONYMS if field != "estimate")
HEADER_DEPTH = 50  # how many rows are searched for the header


def key(header: str) -> str:
    """A header without its case, punctuation or unit: "Weight (ETH)" is "weight"."""
    return re.sub(r"\(.*\)|\[.*\]|[\W_]", "", header[:200].casefold())


def header_score(row: Sequence[str], given: Iterable[str]) -> int:
    """How many fields, and headers that the user named, this row would supply."""
    keys = {key(cell) for cell in row[:2000]}
    known = sum(not keys.isdisjoint([f, *" ".join(more).split()]) for f, more in _SYNONYMS.items())
    return known + 2 * sum(key(header) in keys - {""} for header in given)


def position_of(header: str, headers: Sequence[str]) -> int:
    """The column that the user means."""
    for same in (str.strip, lambda text: text.strip().casefold(), key):
        matches = [k for k, cell in enumerate(headers) if same(cell) == same(header)]
        if len(matches) == 1:
            return matches[0]
        if matches:
            raise InputError(f"two columns are headed {quoted(header)}; rename one.")
    hint = suggestion(header, headers) or f" The headers are {listed(headers, 12)}."
    raise InputError(f"no column is headed {quoted(header)}.{hint}")


def assign(
    headers: Sequence[str], fields: Sequence[str], chosen: Mapping[str, str]
) -> dict[str, int]:
    """The column of each of these fields that the table has."""
    for field in chosen:
        require_choice("the field in --column", field, FIELDS)
    taken = {field: position_of(header, headers) for field, header in chosen.items()}
    keys = [None if k in taken.values() else key(cell) for k, cell in enumerate(headers)]
    for field in fields:
        for names in () if field in taken else (field, *_SYNONYMS[field]):
            matches = [k for k, cell in enumerate(keys) if cell in names.split()]
            if len(matches) > 1:
                raise InputError(
                    f"the columns {' and '.join(quoted(headers[k]) for k in matches[:4])} could "
                    f"each be the {field}; choose with --column {field}=HEADER."
                )
            if matches:
                taken[field] = matches[0]
                break
    if "name" not in taken:
        raise InputError(
            f"none of the headers {listed(headers, 12)} names the agents. Add a header row such "
            "as name,weight,delegate, or choose with --column name=HEADER."
        )
    return {field: column for field, column in taken.items() if field in fields}
