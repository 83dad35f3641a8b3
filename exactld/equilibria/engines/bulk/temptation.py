"""Whether a move pays, as one comparison of small integers.

A move from `now` swings under one guru to `then` swings under a rival pays if then/now is above a
bar that the two accuracies set. Put the n^2 pairs of guru and rival in the order of their bars.
Then a move pays for the first so many pairs, and that number is its *temptation*.
"""

from bisect import bisect_left
from functools import cache

import numpy as np

from exactld.equilibria.engines.bulk.batches import Array
from exactld.model.game import Game
from exactld.model.utility import ranking

_STEPS = 1 << 30  # to a whole ratio. A ratio in the same step as a bar is compared in full.


class Temptation:
    """At [agent, temptation], `rivals` has the gurus who would draw a mover away from the agent,
    and `losers` the gurus from whom the agent would draw one. Sets of agents are bit masks.
    """

    def __init__(self, game: Game) -> None:
        count, accuracies = len(game.names), game.accuracies
        self._rank, self._exactly = ranking(game), cache(self._counted)
        self._pairs = [(guru, rival) for guru in range(count) for rival in range(count)]
        self._pairs.sort(key=lambda pair: accuracies[pair[0]] / accuracies[pair[1]])
        self._bars = np.array([self._bar(pair, count) for pair in self._pairs])
        self.rivals, self.losers = np.zeros((2, count, count**2 + 1), np.uint32)
        for position, (guru, rival) in enumerate(self._pairs):
            self.rivals[guru, position + 1 :] |= 1 << rival
            self.losers[rival, position + 1 :] |= 1 << guru

    def of(self, now: Array, then: Array) -> Array:
        """The temptation of each move."""
        now, then = np.broadcast_arrays(now.astype(np.int64), then.astype(np.int64))
        step = then * _STEPS // np.maximum(now, 1)
        temptation: Array = np.searchsorted(self._bars, step).astype(np.int16)
        close = (self._bars.take(temptation, mode="clip") == step) | (now == 0)
        moves, which = np.unique(now[close] << 32 | then[close], return_inverse=True)
        counted = [self._exactly(*divmod(move, 1 << 32)) for move in moves.tolist()]
        temptation[close] = np.array(counted, np.int16)[which]
        return temptation

    def _bar(self, pair: tuple[int, int], agents: int) -> int:
        """The most steps that do not pay. No ratio of swings reaches 2^agents."""
        steps = range(1, _STEPS << agents)
        return bisect_left(steps, True, key=lambda then: self._pays(_STEPS, then, pair))

    def _counted(self, now: int, then: int) -> int:
        return bisect_left(self._pairs, True, key=lambda pair: not self._pays(now, then, pair))

    def _pays(self, now: int, then: int, pair: tuple[int, int]) -> bool:
        return bool(self._rank((now, pair[0])) < self._rank((then, pair[1])))
