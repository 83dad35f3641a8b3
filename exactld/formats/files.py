"""Reading bytes within a limit, decoding them, and writing without losing anything."""

import codecs
import errno
import os
import sys
import zlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO, TypeAlias

from exactld.model.errors import DiskError, InputError, LimitError, cause, quoted, suggestion
from exactld.model.notice import Notice, option

PathLike: TypeAlias = str | os.PathLike[str]

MAX_BYTES = 200_000_000
_EXAMPLES = Path(__file__).parent.parent / "examples"
_DISK_FAULTS = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG, errno.EIO)
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)


def example_names() -> list[str]:
    """The examples shipped in the package."""
    return sorted(path.stem for path in _EXAMPLES.glob("*.json"))


def label(source: PathLike) -> str:
    """What messages call a source."""
    return "standard input" if source == "-" else os.fspath(source)


def read_bytes(source: PathLike, most: int | None = None) -> bytes:
    """The content of a path, `-` or `example:NAME`, unpacked if it is gzipped."""
    most = most or MAX_BYTES
    if isinstance(source, str) and source.startswith("example:"):
        name, names = source.removeprefix("example:"), example_names()
        if name not in names:
            raise InputError(
                f"no such example.{suggestion(name, names)} `exactld examples` lists them."
            )
        source = _EXAMPLES / f"{name}.json"
    try:
        if source == "-":
            data = _limited(sys.stdin.buffer, most)
        else:
            _require_size(size := Path(source).stat().st_size, most)
            with Path(source).open("rb") as file:
                data = _limited(file, most, expected=size)
    except (OSError, ValueError) as error:
        if isinstance(error, InputError):
            raise
        raise InputError(f"cannot be read ({cause(error)}); check the path.") from None
    return unpacked(data, most)


def unpacked(data: bytes, most: int | None = None) -> bytes:
    """A file's content, unpacked if it is gzipped, and within the limit either way."""
    most = most or MAX_BYTES
    _require_size(len(data), most)
    return _gunzipped(data, most) if data.startswith(b"\x1f\x8b") else data


def _limited(file: BinaryIO, most: int, expected: int = 0) -> bytes:
    chunks, size = [], 0
    while chunk := file.read(max(expected - size, 1 << 22)):
        chunks.append(chunk)
        _require_size(size := size + len(chunk), most)
    return b"".join(chunks)


def _gunzipped(data: bytes, most: int) -> bytes:
    import gzip
    from io import BytesIO
    from typing import cast

    try:
        return _limited(cast(BinaryIO, gzip.GzipFile(fileobj=BytesIO(data))), most)
    except (OSError, EOFError, zlib.error):
        raise InputError("this gzip file is damaged; unpack it and pass what is inside.") from None


def _require_size(size: int, most: int) -> None:
    if size > most:
        raise LimitError(f"larger than the limit of {most // 10**6:,} MB; drop what is not needed.")


def decode(data: bytes, encoding: str | None = None) -> tuple[str, list[Notice]]:
    """The text of a file, and a notice if its encoding had to be assumed."""
    encoding = encoding or next((name for mark, name in _MARKS if data.startswith(mark)), None)
    start = data[:400]
    if not encoding and start.count(0) > len(start) / 5:
        encoding = "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    notices = []
    try:
        try:
            text = data.decode(encoding or "utf-8")
        except UnicodeDecodeError:
            if encoding:
                raise
            text = data.decode("cp1252")
            notices.append(
                Notice(
                    "encoding",
                    "Not UTF-8, so read as Windows-1252. If names look wrong, set "
                    f"{option('encoding')}.",
                )
            )
    except LookupError:
        raise InputError(f"{quoted(encoding)} is no text encoding; try utf-8 or cp1250.") from None
    except UnicodeError:
        raise InputError(
            f"this is not {encoding or 'UTF-8 or Windows-1252'} text; name its encoding with "
            "--encoding, or save it as UTF-8."
        ) from None
    text = text.lstrip("\ufeff").rstrip("\x1a\x00")
    if text.startswith("```") and text.rstrip().endswith("```"):  # pasted from Markdown
        text = "\n" + text.partition("\n")[2].rstrip().removesuffix("```")
    if "\x00" in text:
        raise InputError("this is not a text file; save it as CSV, JSON or xlsx.")
    return text, notices


def write_atomically(contents: Mapping[Path, str | bytes]) -> None:
    """Replace files, each in one step, and none before all are safely on disk.

    A symbolic link stays, and the file behind it is replaced, with its permissions kept.
    """
    drafts: dict[Path, tuple[Path, Path]] = {}
    try:
        for path, content in contents.items():
            data = content.encode() if isinstance(content, str) else content
            with writing(path):
                if path.exists() and not path.is_file():  # a device or a pipe must stay one
                    path.write_bytes(data)
                    continue
                target = Path(os.path.realpath(path))
                draft = target.with_name(f".{target.name[:50]}.{os.getpid()}.{len(drafts)}.draft")
                drafts[path] = draft, target
                _write_draft(draft, data, target)
        for path, (draft, target) in drafts.items():
            with writing(path):
                draft.replace(target)
    finally:
        for draft, _ in drafts.values():
            with suppress(OSError):
                draft.unlink()


def _write_draft(draft: Path, data: bytes, target: Path) -> None:
    with draft.open("wb") as file:
        with suppress(OSError):  # the target may be new, or its disk may know no permissions
            draft.chmod(target.stat().st_mode & 0o777)
        file.write(data)
        file.flush()
        os.fsync(file.fileno())


def make_folder(path: Path) -> None:
    """Make sure that a folder is there."""
    with writing(path):
        path.mkdir(parents=True, exist_ok=True)


@contextmanager
def writing(path: Path) -> Iterator[None]:
    """Report a failure to write: as the disk's fault, or as a place that was badly chosen."""
    try:
        yield
    except OSError as error:
        problem = f"{path}: cannot be written ({cause(error)})"
        if error.errno in _DISK_FAULTS:
            raise DiskError(f"{problem}; make room, or choose another disk.") from None
        raise InputError(f"{problem}; choose another place.") from None
