"""The output of `solve`."""

from collections.abc import Iterator, Sequence
from functools import cache
from typing import Any, TypeAlias

from exactld.equilibria.human_proof import human_proof
from exactld.equilibria.solution import Solution
from exactld.equilibria.verify import Deviation
from exactld.model.notice import option
from exactld.report.game_words import delegations_text, game_text, move_cells, profile_text
from exactld.report.view import (
    Block,
    Table,
    View,
    as_text,
    first_rows,
    hint,
    notice_texts,
    some_of_the_rows,
)

# Every profile of a small game, with the move that breaks it if one does.
_Proof: TypeAlias = Sequence[tuple[dict[str, str], Deviation | None]]

_SCREENFUL, _LISTED = 20, 100


def view(result: Solution, top: int | None = None, *, explain: bool = False) -> View:
    """A small game's profiles are gone through if it has no equilibrium, or with `explain`."""

    @cache
    def proof() -> _Proof:
        wanted = result.verdict == "none" or (explain and result.complete)
        return human_proof(result.game) if wanted else []

    def document() -> dict[str, Any]:
        moves = ({"profile": profile, **move._asdict()} for profile, move in proof() if move)
        return {
            "verdict": result.verdict,
            "complete": result.complete,
            "scope": result.scope,
            "engine": result.engine,
            "equilibria": [found._asdict() for found in result.equilibria],
            "dead_example": result.dead_example and result.dead_example._asdict(),
            "refutations": list(as_text(moves)),
            "notices": notice_texts(result),
        }

    def records() -> list[dict[str, Any]]:
        rows = [{"verdict": result.verdict} | row for row in result.rows()]
        empty = dict.fromkeys(("equilibrium", "dead", "name", "choice"))
        return rows or [{"verdict": result.verdict, **empty}]

    return View(lambda: _blocks(result, proof(), top), document, records)


def _blocks(result: Solution, proof: _Proof, top: int | None) -> Iterator[Block]:
    yield result.summary()
    yield game_text(result.game)
    found = result.equilibria or tuple(filter(None, [result.dead_example]))
    if shown := found[: top or _LISTED]:
        rows = [("dead" if each.dead else "live", profile_text(each.profile)) for each in shown]
        yield Table(["equilibrium", "delegations"], rows, words=2)
    if len(shown) < len(found):
        yield some_of_the_rows(f"The first {len(shown):,} are shown.")
    if len(result.equilibria) > _SCREENFUL:
        yield hint(
            f"{option('summary', True)} says what all live ones have in common, and is quicker."
        )
    if proof:
        yield f"All {len(proof)} profiles, each with the move that breaks it:"
        broken = [
            (
                delegations_text(profile) or "everyone votes",
                *(move_cells(*move) if move else ("none", "", "")),
            )
            for profile, move in proof
        ]
        table = Table(["delegations", "move", "utility", "after it"], broken, words=2)
        yield from first_rows(table, top, "profiles")
