"""The output of `outcome`."""

from collections.abc import Iterator
from typing import Any

from exactld.model.errors import listed
from exactld.model.numbers import decimal_text, readable_text
from exactld.questions.outcome import Outcome, Voter
from exactld.report.power_view import rule_document
from exactld.report.view import (
    Block,
    Table,
    View,
    as_text,
    notice_texts,
    rows_shown,
    shortened,
    some_of_the_rows,
)

OVERVIEW_WORDS = 1
OVERVIEW_KEY = (
    "Decisive voters would each alone have changed the result by switching between yes and no. "
    "Fewest is how few switches together would have."
)
OVERVIEW_PANELS = (
    ("weight cast", 1, {"yes": "yes", "no": "no", "abstain": "abstain"}),
    ("decisive voters", 1, {"": "decisive"}),
    ("fewest switches\nto overturn", 1, {"": "fewest"}),
)


def view(result: Outcome, top: int | None = None) -> View:
    """The table has the `top` weightiest ballots; JSON and CSV have all."""

    def document() -> dict[str, Any]:
        return {
            **{side: str(getattr(result, side)) for side in ("yes", "no", "abstain")},
            "passed": result.passed,
            "decisive": list(result.decisive),
            "fewest": result.fewest,
            **{key: x for key, x in rule_document(result.election).items() if key != "turnout"},
            "notices": notice_texts(result),
            "voters": as_text(result.rows()),
        }

    return View(lambda: _blocks(result, top), document, result.rows)


def overview_cells(result: Outcome) -> dict[str, str]:
    return {
        "result": result.verdict,
        "voters": f"{len(result.voters):,}",
        **{side: readable_text(getattr(result, side)) for side in ("yes", "no", "abstain")},
        "decisive": _decisive_cell(result.decisive),
        "fewest": "none" if result.fewest is None else f"{result.fewest:,}",
    }


def _decisive_cell(decisive: tuple[str, ...]) -> str:
    if len(decisive) == 1:
        return shortened(decisive[0], 14)
    return f"{len(decisive):,} voters" if decisive else "none"


def weightiest(result: Outcome, count: int) -> list[Voter]:
    """The decisive come first, so that they are not among those left out."""
    return sorted(result.voters, key=lambda voter: (not voter.decisive, -voter.weight))[:count]


def _blocks(result: Outcome, top: int | None) -> Iterator[Block]:
    count, cast = len(result.voters), result.yes + result.no + result.abstain
    shown = weightiest(result, rows_shown(count, top))
    rows = [
        (
            shortened(voter.name),
            voter.ballot,
            readable_text(voter.weight),
            decimal_text(100 * voter.weight / (cast or 1), 4) + "%",
            "yes" if voter.decisive else "",
        )
        for voter in shown
    ]
    yield result.summary()
    yield Table(("voter", "ballot", "weight", "of all cast", "decisive"), rows, words=2)
    if len(shown) < count:
        yield some_of_the_rows(f"{len(shown):,} of {count:,} ballots are shown.")
    if decisive := result.decisive:
        who = ("" if len(decisive) == 1 else "any one of ") + listed(decisive)
        yield f"A switch between yes and no by {who} would have changed the result."
    elif result.fewest:
        yield f"Nobody was decisive alone. Changing the result takes {result.fewest:,} switches."
    else:
        yield "No switches between yes and no would have changed the result."
