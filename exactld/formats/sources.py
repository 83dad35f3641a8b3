"""What a source holds: a table, or a document in our own JSON form. The content tells which."""

import os
from collections.abc import Mapping, Sequence
from typing import Any, TypeAlias, TypeGuard

from exactld.formats import json_text
from exactld.formats.files import PathLike, decode, label, read_bytes, unpacked
from exactld.formats.tables.delimited import read_text, split_again
from exactld.formats.tables.frames import is_frame, read_frame
from exactld.formats.tables.sheet import EMPTY, Layout, Sheet
from exactld.model.errors import InputError, quoted
from exactld.model.notice import Notice
from exactld.model.notices import ignored_option

# Or a data frame, which has no type that could be named without importing its library.
Source: TypeAlias = PathLike | bytes | Mapping[str, Any] | Sequence[Any] | Any


def is_file(source: Source) -> TypeGuard[PathLike]:
    return isinstance(source, str | os.PathLike)


def read_content(source: Source, layout: Layout) -> tuple[Sheet | Any, list[Notice]]:
    """A source as a sheet or as parsed JSON, with notices."""
    if is_frame(source):
        return read_frame(source, layout), _unused(layout, "sheet", "encoding")
    if isinstance(source, Mapping | list | tuple):
        return source, _unused(layout, "sheet", "encoding")
    if is_file(source):
        data = read_bytes(source)
    elif isinstance(source, bytes):
        data = unpacked(source)
    else:
        raise InputError(f"cannot load {quoted(source)}; give a path, a dict or a data frame.")
    if data.startswith(b"PK\x03\x04"):
        from exactld.formats.tables.workbook import read_workbook

        return split_again(read_workbook(data, layout), layout), _unused(layout, "encoding")
    if data.startswith(b"PAR1") and (data[4:5] == b"\x15" or data.endswith(b"PAR1")):
        from exactld.formats.tables.parquet import read_parquet

        return read_parquet(data, layout), _unused(layout, "sheet", "encoding")
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("this is an old or encrypted Excel file; save it as plain xlsx or CSV.")
    text, notices = decode(data, layout.encoding)
    notices += _unused(layout, "sheet")
    del data  # as large as the text
    if not text or text.isspace():
        raise InputError(EMPTY)
    start = "".join(text[:10_000].split())[:2]
    named_json = is_file(source) and label(source).lower().endswith(".json")
    if start[:1] == "{" or start in ("[", "[{", "[[", "[]", '["') or named_json:
        return json_text.parse(json_text.lines_as_list(text)), notices
    return split_again(read_text(text, layout), layout), notices


def _unused(layout: Layout, *names: str) -> list[Notice]:
    kinds = {"sheet": "workbook", "encoding": "text file"}
    return [ignored_option(n, f"this is no {kinds[n]}") for n in names if getattr(layout, n)]
