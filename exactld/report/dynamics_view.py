"""The output of `dynamics`."""

from collections.abc import Iterator
from typing import Any

from exactld.report.game_views import move_cells, profile_text
from exactld.report.view import Table, View, as_text
from exactld.simulation.dynamics import Run

_KEYS = ("rule", "power", "seed", "profile", "converged", "rounds", "equilibrium", "dead")


def view(run: Run, *, trace: bool) -> View:
    """With `trace`, the table shows the moves too, and CSV has them in place of the profile."""

    def blocks() -> Iterator[str | Table]:
        if trace and run.moves:
            rows = [(str(move.round), *move_cells(*move[1:])) for move in run.moves]
            yield Table(["round", "move", "utility", "after it"], rows, words=2)
        yield run.summary()
        yield f"Profile: {profile_text(run.profile)}"

    def moves() -> list[dict[str, Any]]:
        return [move._asdict() for move in run.moves]

    def document() -> dict[str, Any]:
        facts = {key: getattr(run, key) for key in _KEYS}
        return facts | {"notices": list(run.notices), "moves": list(as_text(moves()))}

    return View(blocks, document, moves if trace else run.rows)
