"""Run the formula of `ratios.py` within bounded memory: for a whole profile, or move by move."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from random import Random

from exactld.equilibria.pricing.ratios import Catalogue, Layout, Move, Ratios
from exactld.equilibria.pricing.residues import Points, VanishedError, combined, primes_for
from exactld.model.game import Game, Profile
from exactld.model.progress import advance
from exactld.model.votes import Votes

_AT_ONCE = 20_000  # values in one product, so that it stays in the cache
_KEPT = 250_000_000  # values kept from one profile to the next, at 4 bytes each
_MOST_MOVES = 60  # distinct ones of one agent. For more, pricing all places at once is cheaper.


class LargeGame:
    """Swings are by target, with -1 for voting. None means that another way is better."""

    def __init__(self, game: Game) -> None:
        self._neighbors, (self._weights, self._quota) = game.neighbors, Votes.of(game)
        self._points = max(self._quota, sum(self._weights) - self._quota + 1)
        self._primes = primes_for(self._points, len(self._weights))
        self._values = self._points * len(self._primes)
        self._random = Random(0)
        self._forget()

    def _forget(self) -> None:
        self._catalogue = Catalogue(self._weights)
        self._ratios: Ratios | None = None
        self._profile: Profile = ()
        self._priced: dict[Move, int] = {}

    def everyone(self, profile: Profile) -> dict[int, dict[int, int]]:
        """The swings of most agents, in one pass for each group of primes."""
        self._forget()
        layout = Layout(self._catalogue, profile)
        options = {v: moves for v in layout.kinds if (moves := self._moves(layout, v))}
        residues: dict[Move, list[int]] = {
            move: [] for move in sorted({m for moves in options.values() for m in moves.values()})
        }
        together = max(_AT_ONCE // self._points, 1)
        for start in range(0, len(self._primes) if residues else 0, together):
            advance("Pricing moves", start, len(self._primes))
            ratios = self._new_ratios(self._primes[start : start + together], layout)
            for move, known in residues.items():
                known += ratios.swings(move)
            del ratios  # or two groups' values would be held at once
        swings = dict(zip(residues, combined(self._primes, residues.values()), strict=True))
        return {v: {to: swings[m] for to, m in moves.items()} for v, moves in options.items()}

    def one(self, profile: Profile, agent: int) -> dict[int, int] | None:
        """The swings of one agent, from what earlier profiles left behind."""
        if self._values * 4 * len(profile) > 2 * _KEPT:
            return None
        if profile != self._profile:
            self._turn_to(profile)
        if not (moves := self._moves(self._layout, agent)):
            return None
        self._price(set(moves.values()).difference(self._priced))
        return {target: self._priced[move] for target, move in moves.items()}

    def _turn_to(self, profile: Profile) -> None:
        if self._ratios and self._ratios.held() * self._values > _KEPT:
            self._forget()
        self._profile, self._priced = (), {}
        self._layout = Layout(self._catalogue, profile)
        try:
            if self._ratios:
                self._ratios.turn_to(self._layout.gurus)
        except VanishedError:
            self._forget()
            self._layout = Layout(self._catalogue, profile)
        self._profile = profile

    def _price(self, moves: Iterable[Move]) -> None:
        ratios = self._ratios = self._ratios or self._new_ratios(self._primes, self._layout)
        for move in sorted(moves):
            (self._priced[move],) = combined(self._primes, [ratios.swings(move)])

    def _moves(self, layout: Layout, agent: int) -> dict[int, Move] | None:
        if agent not in layout.kinds:
            return None
        moves = layout.moves(agent, self._neighbors[agent])
        return moves if len(set(moves.values())) <= _MOST_MOVES else None

    def _new_ratios(self, primes: Sequence[int], layout: Layout) -> Ratios:
        while True:
            with suppress(VanishedError):
                points = Points(primes, self._points, self._random.randrange(2, min(primes)))
                ratios = Ratios(self._catalogue, points, self._quota)
                ratios.turn_to(layout.gurus)
                return ratios
