"""The output of `check`."""

from typing import Any

from exactld.certificates.checking import Check
from exactld.report.view import View, notice_texts


def view(result: Check, top: None = None) -> View:
    def document() -> dict[str, Any]:
        game = result.game
        return result.rows()[0] | {
            "quota": game and str(game.quota),
            "alpha": game and str(game.alpha),
            "weights": game and list(map(str, game.weights)),
            "notices": notice_texts(result),
        }

    return View(lambda: [result.summary()], document, result.rows)
