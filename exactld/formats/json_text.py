"""JSON that loses no digit, hides no key, and says which version of a format it is."""

import json
import re
from collections.abc import Iterator, Mapping
from itertools import accumulate
from typing import Any

from exactld.model.errors import InputError, LimitError, quoted

MAX_NESTING = 20
_ALL_BUT_BRACKETS = re.compile(r'(?:"(?:[^"\\]++|\\.)*+"?|[^"\[\]{}]++)++', re.DOTALL)
_TWO_RECORDS = re.compile(r"\s*+\{[^\r\n]*\}[ \t]*+[\r\n]\s*+\{")
_BETWEEN_RECORDS = re.compile(r"\}(?=[ \t]*+[\r\n]\s*+\{)")  # no JSON string holds a line break


class Numeral(str):
    """A JSON number, as it was written."""

    __slots__ = ()


def parse(text: str) -> Any:
    """Parse JSON. Whole numbers of ordinary length become int, and all others `Numeral`."""
    brackets = _ALL_BUT_BRACKETS.sub("", text)
    if any(depth > MAX_NESTING for depth in accumulate(1 if b in "[{" else -1 for b in brackets)):
        raise LimitError(f"nested deeper than the limit of {MAX_NESTING} levels; flatten it.")
    try:
        return json.loads(
            text,
            parse_int=lambda digits: int(digits) if len(digits) < 100 else Numeral(digits),
            parse_float=Numeral,
            parse_constant=Numeral,
            object_pairs_hook=_without_repeats,
        )
    except json.JSONDecodeError as error:
        raise InputError(
            f"line {error.lineno}, column {error.colno}: not valid JSON ({error.msg}). "
            "Look there for a missing or extra comma, quote or bracket."
        ) from None


def lines_as_list(text: str) -> str:
    """JSON Lines as one list, with the line numbers kept. Any other text is left as it is."""
    if not _TWO_RECORDS.match(text):
        return text
    return "[" + _BETWEEN_RECORDS.sub("},", text) + "]"


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    document = dict(pairs)
    if len(document) < len(pairs):
        seen = set()
        for key, _ in pairs:
            if key in seen:
                raise InputError(f"the key {quoted(key)} occurs twice in one object; keep one.")
            seen.add(key)
    return document


def require_version(document: Mapping[str, Any], newest: int) -> None:
    """Refuse a format version that this release does not know. No version means 1."""
    version = str(document.get("version", 1)).removesuffix(".0")
    if version not in map(str, range(1, newest + 1)):
        newer = version.isdecimal() and version.strip("0")
        mend = "upgrade exactld" if newer else f'write "version": {newest}'
        raise InputError(
            f"this is format version {quoted(version)}, and this release reads up to version "
            f"{newest}; {mend}."
        )


def lines(document: Mapping[str, Any]) -> Iterator[str]:
    """JSON with one line for each key and each record. An iterator is written as a list."""
    yield "{"
    for count, (key, value) in enumerate(document.items()):
        yield f"{',' * bool(count)}\n  {json.dumps(key)}: "
        if isinstance(value, Iterator) or (value and isinstance(value, list)):
            yield "["
            for rank, record in enumerate(value):
                yield f"{',' * bool(rank)}\n    {json.dumps(record)}"
            yield "\n  ]"
        else:
            yield json.dumps(value)
    yield "\n}\n"
