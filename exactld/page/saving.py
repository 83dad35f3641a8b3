"""What the page hands over: the files that the command line would make, and its commands."""

import re
import shlex
import shutil
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

import exactld
from exactld.formats import json_text
from exactld.formats.document import to_document
from exactld.model.errors import require_choice
from exactld.model.game import Game
from exactld.model.notice import in_flags
from exactld.model.result import Drawable
from exactld.page.draft import Draft
from exactld.report import latex
from exactld.report.presentation import Presentation
from exactld.report.view import csv_lines

_FILES = (
    *("election.json", "results.csv", "results.json", "table.tex", "certificate.zip", "Claim.v"),
    *("picture.png", "picture.svg", "picture.pdf", "page.html"),
)


def name(draft: Draft, file: str) -> str:
    if file == "Claim.v":  # Coq takes few names for a file
        return file
    if file == "election.json" and isinstance(draft.election(), Game):
        file = "game.json"
    stem = re.sub(r"[^\w.]+", "-", Path(draft.source.name.removeprefix("example:")).stem).strip("-")
    return f"{stem}-{file}".replace("game-game", "game")


def commands(draft: Draft) -> dict[str, str]:
    """What repeats the page's answers, once the election is saved."""
    file = shlex.quote(name(draft, "election.json"))
    if draft.has_network:
        return {"shown": f"exactld verify {file}", "solve": f"exactld solve {file}"}
    index = f" --index {draft.power().index}" if draft.index else ""
    return {"shown": f"exactld power {file}{index}"}


def content(draft: Draft, file: str, every: bool | None) -> bytes:
    """Results are those of `solve` if `every` is given, of `verify` for a game, or of `power`."""
    require_choice("the file", file, _FILES)
    if file == "election.json":
        return "".join(json_text.lines(to_document(draft.election()))).encode()
    if file == "certificate.zip":
        return _certificate(draft.game(), every is not False)
    if file == "Claim.v":
        return _claim(draft.game(), of_profile=every is None).encode()
    result: Drawable
    if every is not None:
        result = exactld.solve(draft.game(), all=every)
    elif draft.has_network and file != "page.html":
        result = draft.verdict()
    else:
        result = draft.power()
    view = Presentation(result).view()
    match file:
        case "results.csv":
            return "".join(csv_lines(view.records())).encode()
        case "results.json":
            return "".join(json_text.lines(view.document())).encode()
        case "table.tex":
            return "".join(
                latex.render(view.blocks(), list(map(in_flags, result.notices)))
            ).encode()
    return replace(result.plot(), with_flags=True).content(file.partition(".")[2])


def _claim(game: Game, *, of_profile: bool) -> str:
    choices = (None if to is None else game.names[to] for to in game.choices)
    profile = dict(zip(game.names, choices, strict=True))
    return exactld.export(game, "coq", profile=profile if of_profile else None)


def _certificate(game: Game, every: bool) -> bytes:
    with TemporaryDirectory() as scratch:
        folder = Path(scratch, "certificate")
        exactld.solve(game, all=every, certificate=folder)
        return Path(shutil.make_archive(str(folder), "zip", scratch, folder.name)).read_bytes()
