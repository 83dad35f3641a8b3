"""The output of `dynamics`."""

from collections.abc import Iterator
from typing import Any

from exactld.report.game_words import move_cells, profile_text
from exactld.report.view import Block, Table, View, as_text, first_rows, notice_texts
from exactld.simulation.dynamics import Run

_KEYS = ("rule", "power", "seed", "profile", "converged", "rounds", "equilibrium", "dead")


def view(run: Run, top: int | None = None, *, trace: bool = False) -> View:
    """With `trace`, the table shows the moves too, and CSV has them in place of the profile."""

    def blocks() -> Iterator[Block]:
        yield run.summary()
        if trace and run.moves:
            rows = [(str(move.round), *move_cells(*move[1:])) for move in run.moves]
            table = Table(["round", "move", "utility", "after it"], rows, words=2)
            yield from first_rows(table, top, "moves")
        yield f"Profile: {profile_text(run.profile)}"

    def moves() -> list[dict[str, Any]]:
        return [move._asdict() for move in run.moves]

    def document() -> dict[str, Any]:
        facts = {key: getattr(run, key) for key in _KEYS}
        return facts | {"notices": notice_texts(run), "moves": list(as_text(moves()))}

    return View(blocks, document, moves if trace else run.rows)
