"""The answer to: is there a game without an equilibrium?"""

from dataclasses import dataclass
from typing import Any

from gmpy2 import mpq

from exactld.model.game import Game, named_network
from exactld.model.notice import Notice
from exactld.model.numbers import short_text
from exactld.model.result import Result


@dataclass(frozen=True, repr=False)
class Counterexample(Result):
    """`found` is true with a `game`, false if provably there is none, and None if undecided."""

    found: bool | None
    game: Game | None
    agents: int
    quotas: tuple[mpq, ...]
    live: bool
    alpha: mpq
    weights: tuple[mpq, ...]
    _networks: str
    notices: tuple[Notice, ...]

    def summary(self) -> str:
        wanted = "live equilibrium" if self.live else "equilibrium"
        if self.game:
            return (
                f"Found a game with no {wanted}, confirmed by the exact solver: {self.agents} "
                f"agents, quota {short_text(self.game.quota)}{self._departures()}."
            )
        first, last = short_text(self.quotas[0]), short_text(self.quotas[-1])
        quotas = f"quota {first}" if first == last else f"a quota from {first} to {last}"
        games = f"game of {self.agents} agents on {self._networks} with {quotas}"
        if departures := self._departures():
            games += f"{departures},"
        if self.found is None:
            return f"Undecided: time ran out. A {games} and no {wanted} may or may not exist."
        return (
            f"Proved: every {games} has {'a' if self.live else 'an'} {wanted}, "
            "for all accuracies in (1/2, 1]."
        )

    def _departures(self) -> str:
        """Alpha and the weights, where they are not 1."""
        text = f", alpha {short_text(self.alpha)}" if self.alpha != 1 else ""
        if self.weighted:
            text += f", weights {' '.join(map(short_text, self.weights))}"
        return text

    @property
    def weighted(self) -> bool:
        return set(self.weights) != {1}

    def rows(self) -> list[dict[str, Any]]:
        if not self.game:
            return []
        agents = zip(named_network(self.game).items(), self.game.accuracies, strict=True)
        rows = [
            {"name": name, "accuracy": q, "neighbors": ";".join(to)} for (name, to), q in agents
        ]
        if self.weighted:
            return [row | {"weight": w} for row, w in zip(rows, self.weights, strict=True)]
        return rows
