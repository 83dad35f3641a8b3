"""The output of `check`."""

from typing import Any

from exactld.certificates.checking import Check
from exactld.report.view import View


def check_view(result: Check) -> View:
    def document() -> dict[str, Any]:
        game = result.game
        return result.rows()[0] | {
            "quota": game and str(game.quota),
            "alpha": game and str(game.alpha),
            "weights": game and list(map(str, game.weights)),
        }

    return View(lambda: [result.summary()], document, result.rows)
