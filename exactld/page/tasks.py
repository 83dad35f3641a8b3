"""What the page can ask for. Each task calls a public function, and words its result."""

from base64 import b64encode
from collections.abc import Callable
from contextlib import suppress
from time import monotonic
from typing import Any

import exactld
from exactld.formats import loading
from exactld.indices.result import exactness
from exactld.model.errors import InputError, printable, require_count
from exactld.model.notice import in_flags
from exactld.page import moves, saving
from exactld.page.draft import Draft
from exactld.questions.quotas import expand
from exactld.report.browser import explanation, scene
from exactld.report.sweep_view import quota_text
from exactld.report.view import shortened

Answer = dict[str, Any]

_MOST_SWEPT = 5  # agents whose share is followed across the quotas
_MOMENT = 0.04  # seconds
_PATIENCE = 2  # seconds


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
    shown = scene.scene(draft.power(), has_network=draft.has_network)
    if shown["outline"] and monotonic() - started < _MOMENT:
        shown |= _if_quick(draft, agent)
    told = set(_reading_notices(draft))
    shown["notices"] = [notice for notice in shown["notices"] if notice not in told]
    return shown | {"rule": draft.rule(), "commands": saving.commands(draft)}


def _if_quick(draft: Draft, agent: int | None) -> Answer:
    """What the page would ask for next, as far as it takes less time than asking would."""
    ready: Answer = {}
    if draft.has_network:
        with suppress(InputError, TimeoutError):  # the page will ask, and then hear of it
            ready["standing"] = moves.standing(draft.verdict(_MOMENT))
    is_waiting = draft.has_network and not ready
    if agent is None or agent >= len(draft.election().names) or is_waiting:
        return ready
    if (found := explain(draft, agent, steps=1000))["decided"]:
        ready["explanation"] = found
    return ready


def explain(draft: Draft, agent: int, steps: int = 300_000) -> Answer:
    names = draft.election().names
    require_count("the agent", agent, 0, len(names) - 1)
    found = explanation.explanation(draft.power(), agent, steps)
    if draft.has_network:
        with suppress(InputError, TimeoutError):
            found["utility"] = moves.reasons(draft.verdict(_PATIENCE), names[agent])
    return found


def coalition(draft: Draft, agent: int, rank: int) -> Answer:
    """One of the coalitions that the agent swings, counting from 0."""
    require_count("the agent", agent, 0, len(draft.election().names) - 1)
    require_count("the coalition", rank, 0, 10**6)
    return explanation.nth_coalition(draft.power(), agent, rank)


def verify(draft: Draft) -> Answer:
    return moves.standing(draft.verdict())


def solve(draft: Draft, every: bool) -> Answer:
    return moves.solution(draft.game(), exactld.solve(draft.game(), all=every))


def sweep(draft: Draft, quotas: str, agent: int | None = None) -> Answer:
    """The shares of the chosen agent, and of those who lead now, at each quota or quorum."""
    election = draft.election()
    chosen = election.names[agent : agent + 1] if isinstance(agent, int) and agent >= 0 else ()
    strongest = (leader.name for leader in draft.power().strongest(_MOST_SWEPT))
    leaders = list(dict.fromkeys([*chosen, *strongest]))[:_MOST_SWEPT]
    varied: Any = {"quorums" if election.ballots else "quotas": expand(quotas, typed_for=election)}
    results = exactld.sweep(election, index=draft.index, **varied).quotas
    return {
        "names": [printable(name) for name in leaders],
        "caveat": f"These are {exactness(results)}." if any(r.guarantee for r in results) else None,
        "points": [
            {
                "at": float(result.election.threshold / result.election.supply),
                "quota": quota_text(result.election),
                "figures": scene.concentration(result),
                "shares": [scene.share(result[name]) for name in leaders],
            }
            for result in sorted(results, key=lambda result: result.election.threshold)
        ],
    }


def save(draft: Draft, file: str, every: bool | None = None) -> Answer:
    """With `every`, a file about what `solve` finds: all equilibria, or one."""
    content = saving.content(draft, file, every)
    return {"name": saving.name(draft, file), "base64": b64encode(content).decode()}


TASKS: dict[str, Callable[..., Answer]] = {
    task.__name__: task for task in (read, power, explain, coalition, verify, solve, sweep, save)
}
