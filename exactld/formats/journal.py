"""An experiment's folder: its settings, and a line for each instance as soon as it finishes."""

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

    A line's checksum covers the settings too, so a torn or foreign line is never believed.
    """

    def __init__(self, folder: Path, settings: Mapping[str, Any], outputs: list[str]) -> None:
        self._path, self._stamp = folder / _LINES, json.dumps(settings, sort_keys=True)
        if (folder / _SETTINGS).exists():
            with located(str(folder / _SETTINGS)):
                _require_same(_read_settings(folder), json.loads(self._stamp))
            return
        if taken := [name for name in (_LINES, *outputs) if (folder / name).exists()]:
            raise InputError(f"{folder}: the run would overwrite {taken[0]}; choose a new --out.")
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


def _read_settings(folder: Path) -> dict[str, Any]:
    stored = json_text.parse(files.decode(files.read_bytes(folder / _SETTINGS))[0])
    if not isinstance(stored, dict) or "experiment" not in stored:
        raise InputError("these are not an experiment's settings; choose a new --out.")
    json_text.require_version(stored, VERSION)
    return stored


def _require_same(stored: Mapping[str, Any], wanted: Mapping[str, Any]) -> None:
    for key in sorted(wanted, key=lambda key: key != "experiment"):
        if stored.get(key) != wanted[key]:
            was, now = (quoted(json.dumps(each.get(key))) for each in (stored, wanted))
            raise InputError(
                f"this folder holds a run whose {key} is {was}, not {now}. Choose a new --out, or "
                "repeat those settings to resume it."
            )
