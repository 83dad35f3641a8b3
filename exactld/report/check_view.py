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
            "theorem": result.theorem,
            "notices": notice_texts(result),
        }

    proved = ["Coq proved:", *result.theorem.splitlines()] if result.theorem else []
    return View(lambda: [result.summary(), *proved], document, result.rows)
