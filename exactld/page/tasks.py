"""What the page can ask for. Each task calls a public function, and words its result."""

import shutil
from base64 import b64encode
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory
from time import monotonic
from typing import Any

import exactld
from exactld.formats import json_text, loading
from exactld.formats.document import to_document
from exactld.model.errors import InputError, printable, require_choice, require_count
from exactld.model.game import Game
from exactld.model.notice import in_flags
from exactld.page import moves
from exactld.page.draft import Draft
from exactld.questions.quotas import expand
from exactld.report import power_view
from exactld.report.browser import explanation, scene
from exactld.report.sweep_view import quota_text
from exactld.report.view import csv_lines, shortened

Answer = dict[str, Any]

_MOST_SWEPT = 5  # agents whose share is followed across the quotas
_MOMENT = 0.04  # seconds
_FILES = ("election.json", "results.csv", "results.json", "certificate.zip")
_PICTURES = ("picture.png", "picture.svg", "picture.pdf", "page.html")


def read(draft: Draft) -> Answer:
    """What was read. A file that cannot be read still has headers to choose from."""
    source = draft.source
    answer: Answer = {"name": printable(source.name), "summary": None, "problem": None}
    answer["notices"] = []
    try:
        account = draft.original().read
        answer["notices"] = _reading_notices(draft)
    except InputError as error:
        account, answer["problem"] = None, printable(source.reworded(str(error)))
    try:
        headers, *rows = loading.preview(source.path, **source.options) or [[]]
    except InputError:
        headers, rows = [], []
    answer["headers"] = headers
    answer["rows"] = [[shortened(cell) for cell in cells] for cells in rows]
    if account:
        answer["summary"] = printable(account.summary())
    return answer | {"columns": dict(account.columns) if account else {}}


def _reading_notices(draft: Draft) -> list[str]:
    return [
        printable(draft.source.reworded(in_flags(notice))) for notice in draft.original().notices
    ]


def power(draft: Draft, agent: int | None = None) -> Answer:
    """`agent` is the one that the page has chosen, if any."""
    started = monotonic()
    shown = scene.scene(draft.power())
    if shown["outline"] and monotonic() - started < _MOMENT:
        shown |= _if_quick(draft, agent)
    told = set(_reading_notices(draft))
    shown["notices"] = [notice for notice in shown["notices"] if notice not in told]
    return shown | {"rule": draft.rule()}


def _if_quick(draft: Draft, agent: int | None) -> Answer:
    """What the page would ask for next, as far as it takes less time than asking would."""
    ready: Answer = {}
    if agent is not None and (found := explain(draft, agent, steps=1000))["decided"]:
        ready["explanation"] = found
    if isinstance(game := draft.election(), Game) and any(game.neighbors):
        with suppress(InputError, TimeoutError):  # the page will ask, and then hear of it
            ready["standing"] = moves.standing(game, timeout=_MOMENT)
    return ready


def explain(draft: Draft, agent: int, steps: int = 300_000) -> Answer:
    require_count("the agent", agent, 0, len(draft.election().names) - 1)
    return explanation.explanation(draft.power(), agent, steps)


def verify(draft: Draft) -> Answer:
    return moves.standing(draft.game())


def solve(draft: Draft, every: bool) -> Answer:
    return moves.solution(draft.game(), exactld.solve(draft.game(), all=every))


def sweep(draft: Draft, quotas: str) -> Answer:
    """The shares of those who lead at the present quota, at each of these."""
    leaders = [agent.name for agent in draft.power().strongest(_MOST_SWEPT)]
    election = draft.election()
    results = exactld.sweep(election, expand(quotas, typed_for=election), index=draft.index).quotas
    return {
        "names": [printable(name) for name in leaders],
        "points": [
            {
                "at": float(result.election.quota / result.election.total_weight),
                "quota": quota_text(result.election),
                "figures": scene.concentration(result),
                "shares": [scene.share(result[name]) for name in leaders],
            }
            for result in sorted(results, key=lambda result: result.election.quota)
        ],
    }


def save(draft: Draft, file: str, every: bool = False) -> Answer:
    require_choice("the file", file, (*_FILES, *_PICTURES))
    if file == "election.json":
        content = "".join(json_text.lines(to_document(draft.election()))).encode()
    elif file == "results.csv":
        content = "".join(csv_lines(power_view.view(draft.power()).records())).encode()
    elif file == "results.json":
        content = "".join(json_text.lines(power_view.view(draft.power()).document())).encode()
    elif file == "certificate.zip":
        content = _certificate(draft, every)
    else:
        content = replace(draft.power().plot(), with_flags=True).content(file.partition(".")[2])
    stem = Path(draft.source.name.removeprefix("example:")).stem
    return {"name": f"{stem}-{file}", "base64": b64encode(content).decode()}


def _certificate(draft: Draft, every: bool) -> bytes:
    with TemporaryDirectory() as scratch:
        folder = Path(scratch, "certificate")
        exactld.solve(draft.game(), all=every, certificate=folder)
        return Path(shutil.make_archive(str(folder), "zip", scratch, folder.name)).read_bytes()


TASKS: dict[str, Callable[..., Answer]] = {
    task.__name__: task for task in (read, power, explain, verify, solve, sweep, save)
}
