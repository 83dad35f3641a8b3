"""The folder of a long run: its settings, and a line for each task as soon as it finishes."""

import json
import os
import zlib
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from exactld import __version__
from exactld.formats import files, json_text
from exactld.model.errors import InputError, located, quoted

VERSION = 1
_SETTINGS, _LINES = "settings.json", "journal.jsonl"


class Journal:
    """Opening one claims the folder for these settings, or refuses if others have it.

    A line's checksum covers the settings too, so a torn or foreign line is never believed. The
    first of the settings names the kind of run, and `flag` is the option that gave the folder.
    """

    def __init__(
        self, folder: Path, settings: Mapping[str, Any], outputs: list[str], flag: str = "--out"
    ) -> None:
        self._path, self._stamp = folder / _LINES, json.dumps(settings, sort_keys=True)
        if (folder / _SETTINGS).exists():
            with located(str(folder / _SETTINGS)):
                _require_same(folder, json.loads(json.dumps(settings)), flag)
            return
        if taken := [name for name in (_LINES, *outputs) if (folder / name).exists()]:
            raise InputError(f"{folder}: the run would overwrite {taken[0]}; choose a new {flag}.")
        files.make_folder(folder)
        document = {"version": VERSION, "exactld": __version__, **settings}
        files.write_atomically({folder / _SETTINGS: "".join(json_text.lines(document))})

    def entries(self) -> list[Any]:
        """What earlier runs added."""
        found = []
        with files.writing(self._path), self._path.open("ab+") as file:
            file.seek(0)
            for line in file:
                with suppress(ValueError, KeyError, TypeError, RecursionError):
                    record = json.loads(line)
                    if record["checksum"] == self._checksum(record["entry"]):
                        found.append(record["entry"])
        return found

    def add(self, entry: Any) -> None:
        line = json.dumps({"version": VERSION, "checksum": self._checksum(entry), "entry": entry})
        with files.writing(self._path), self._path.open("ab+") as file:
            file.seek(max(file.tell() - 1, 0))
            torn = file.read(1) not in (b"", b"\n")
            file.write(b"\n" * torn + line.encode() + b"\n")
            file.flush()
            os.fsync(file.fileno())

    def _checksum(self, entry: Any) -> int:
        return zlib.crc32((self._stamp + json.dumps(entry)).encode())


def _require_same(folder: Path, wanted: Mapping[str, Any], flag: str) -> None:
    stored = json_text.parse(files.decode(files.read_bytes(folder / _SETTINGS))[0])
    if not isinstance(stored, dict) or next(iter(wanted)) not in stored:
        raise InputError(f"these are not the settings of this kind of run; choose a new {flag}.")
    json_text.require_version(stored, VERSION)
    for key in wanted:
        if stored.get(key) != wanted[key]:
            was, now = (quoted(json.dumps(each.get(key))) for each in (stored, wanted))
            raise InputError(
                f"this folder holds a run whose {key} is {was}, not {now}. Choose a new {flag}, or "
                "repeat those settings to resume it."
            )
