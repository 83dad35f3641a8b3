"""The files that the page may open. It knows them by keys that we gave out, and never by path."""

import json
import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from secrets import token_hex
from typing import Any

from exactld.formats import json_text
from exactld.formats.document import to_document
from exactld.formats.files import PathLike, example_names, label, read_bytes, write_atomically
from exactld.formats.loading import load
from exactld.formats.sources import is_file
from exactld.formats.tables.selection import conditions
from exactld.model.election import Election
from exactld.model.errors import InputError, located, quoted
from exactld.page.building import NEW_GAME

# The options of `load` that the page may set, with their types. None of these is a path.
_PLAIN_OPTIONS = {
    "columns": dict,
    "where": list,
    "repeats": str,
    "rules": str,
    "no_header": bool,
    "order_by": str,
    "undirected": bool,
    "encoding": str,
    "decimal": str,
    "sheet": str,
    "system": str,
    "quorum": str,
    "history": str,
}
_USUAL = {"repeats": "error"}
NEW = "New game"  # the key and the name of the source that holds one agent
_FILE_OPTIONS = ("network", "delegations")


@dataclass(frozen=True)
class Source:
    """What to `load`, and how. `names` has the user's name for each of our copies."""

    path: str
    names: Mapping[str, str]
    options: Mapping[str, Any] = field(default_factory=dict)

    @property
    def name(self) -> str:
        return self.names[self.path]

    def reworded(self, message: str) -> str:
        """The message with the user's names for the files."""
        for path, name in self.names.items():
            message = message.replace(path, name)
        return message


class Sources:
    """The examples, and copies in `folder` of what was uploaded or named on the command line."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        examples = (f"example:{name}" for name in example_names())
        self._known = {key: Source(key, {key: key}) for key in examples}
        self._known[NEW] = self._known[self.add(NEW, json.dumps(NEW_GAME).encode())]

    def add(self, name: str, content: bytes) -> str:
        """Keep a file, and give its key."""
        key = token_hex(8)
        suffix = re.search(r"(\.[A-Za-z]{1,8})?\Z", name)  # it may tell the reader the format
        path = self._folder / f"{key}{suffix[0] if suffix else ''}"
        write_atomically({path: content})
        self._known[key] = Source(str(path), {str(path): name})
        return key

    def adopt(self, source: Any, options: Mapping[str, Any]) -> dict[str, Any]:
        """Take the caller's source and options, and give them as the page will ask for them."""
        files = [source, *(options[o] for o in _FILE_OPTIONS if options.get(o) is not None)]
        if not all(map(is_file, files)):
            stored = to_document(source) if isinstance(source, Election) else source
            document = to_document(load(stored, **options))
            key = self.add("election.json", "".join(json_text.lines(document)).encode())
            return {"source": key, "reading": {}}
        given = {option: value for option, value in options.items() if value not in (None, {}, ())}
        if "quorum" in given:
            given["quorum"] = str(given["quorum"])
        if "where" in given:
            given["where"] = list(map(str, conditions(given["where"])))
        reading = {option: given.pop(option) for option in _PLAIN_OPTIONS if option in given}
        reading = {o: value for o, value in reading.items() if value != _USUAL.get(o, False)}
        for option in _FILE_OPTIONS:
            if (path := given.pop(option, None)) is not None:
                reading[option] = path if path == "complete" else self._copy(path)
        key = self._copy(source)
        self._known[key] = replace(self._known[key], options=given)
        return {"source": key, "reading": reading}

    def resolve(self, key: object, reading: object) -> Source:
        """The source that the page asks for, with its reading options."""
        source = self._find(key)
        if not isinstance(reading, dict):
            raise InputError("the reading options must be an object.")
        options, names = dict(source.options), dict(source.names)
        for option, value in reading.items():
            if option in _FILE_OPTIONS and (option, value) != ("network", "complete"):
                other = self._find(value)
                options[option], names = other.path, names | dict(other.names)
            elif option == "network" or isinstance(value, _PLAIN_OPTIONS.get(option, ())):
                options[option] = value
            else:
                raise InputError(f"{quoted(option)} is not a reading option of that type.")
        return Source(source.path, names, options)

    def _copy(self, source: PathLike) -> str:
        """A copy lets standard input be read twice, and keeps undo true if the file changes."""
        if source in self._known and source != NEW:
            return str(source)
        with located(label(source)):
            return self.add(Path(label(source)).name, read_bytes(source))

    def _find(self, key: object) -> Source:
        if not isinstance(key, str) or key not in self._known:
            raise InputError("no such file is open here; open it again.")
        return self._known[key]
