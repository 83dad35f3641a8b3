"""The temporary folder of one server. Those that killed servers left behind are cleared."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from shutil import rmtree
from tempfile import TemporaryDirectory, gettempdir
from typing import BinaryIO

_PREFIX, _LOCK = "exactld-page-", "in-use"


@contextmanager
def own_folder() -> Iterator[str]:
    """It holds a lock, which the system releases however the process ends."""
    for folder in Path(gettempdir()).glob(f"{_PREFIX}*"):
        with suppress(OSError):  # it is in use, or another user's
            _clear_if_abandoned(folder)
    with TemporaryDirectory(prefix=_PREFIX) as name, Path(name, _LOCK).open("wb") as lock:
        with suppress(OSError):  # on a disk that knows no locks, it is never taken for abandoned
            _lock(lock)
            lock.write(b"locked")
            lock.flush()
        yield name


def _clear_if_abandoned(folder: Path) -> None:
    if folder.is_symlink() or (hasattr(os, "getuid") and folder.stat().st_uid != os.getuid()):
        return
    if (folder / _LOCK).stat().st_size:  # else its server has yet to lock it
        with (folder / _LOCK).open("r+b") as lock:
            _lock(lock)
        rmtree(folder)


def _lock(file: BinaryIO) -> None:
    if sys.platform == "win32":
        import msvcrt

        msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
    else:
        import fcntl

        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
