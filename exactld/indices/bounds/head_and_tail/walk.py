"""Through a forest on a grid: forward for the chance of each sum, and back for the swings."""

from collections.abc import Callable, Sequence
from itertools import accumulate, pairwise
from math import exp, sqrt
from typing import NamedTuple, TypeAlias

import numpy as np

from exactld.indices.bounds.floats import Floats
from exactld.model.progress import advance

_LEAST_ROOM = 1 << 20  # cells in a block


class Join(NamedTuple):
    """With this chance the agent adds so many cells, and else the walk goes on at `skip`."""

    agent: int
    chance: float
    cells: int
    skip: int
    length: int  # of the table after any move


class Coarsen(NamedTuple):
    """Each two cells become one."""

    length: int


class Trim(NamedTuple):
    """Only the cells from `start` on are kept. The sums in the others count as lost."""

    start: int
    length: int


Move: TypeAlias = Join | Coarsen | Trim


class _Place(NamedTuple):
    """The chances of arriving at a move with each sum, and of having skipped to later ones."""

    arriving: Floats
    skipping: tuple[tuple[int, Floats], ...] = ()


class Walk:
    """Fresh memory costs more than arithmetic. So the tables are kept only at the start of each
    block of moves, and made again, in one reused array, on the way back."""

    def __init__(self, moves: Sequence[Move]) -> None:
        self.moves, lengths = moves, [1, *(move.length for move in moves)]
        self.longest, self._ends = max(lengths), list(accumulate(lengths))
        room = max(sqrt(self._ends[-1] * self.longest), _LEAST_ROOM)
        filled = [end // room for end in self._ends]
        starts = [at for at in range(1, len(moves)) if filled[at] > filled[at - 1]]
        self._blocks = [range(*ends) for ends in pairwise([0, *starts, len(moves)])]
        self._saved = [_Place(np.ones(1))]
        for block in self._blocks:
            self._saved.append(self._forward(self._saved[-1], block))
        self.chances = self._saved.pop().arriving  # of accruing 0, 1, 2, ... cells

    def tilted(self, tilt: float) -> Floats:
        """The same chances, with each coalition weighed by e^(tilt Z).

        To Z, an agent whose chain is present adds 1/p if it joins, and else -1/(1 - p).
        """
        return self._forward(_Place(np.ones(1)), range(len(self.moves)), tilt).arriving

    def swings(self, ending: Floats) -> dict[int, float]:
        """Each agent's index, if `ending` has the chance of winning at each sum."""
        swings, winning = {}, ending[: len(self.chances)]
        joins = [(at, move) for at, move in enumerate(self.moves) if isinstance(move, Join)]
        first_to_skip = {move.skip: at for at, move in reversed(joins)}
        later: dict[int, Floats] = {}  # the tables that an earlier move skips to
        room = np.empty(max(self._ends[b.stop] - self._ends[b.start] for b in self._blocks))
        for block, start in zip(self._blocks[::-1], self._saved[::-1], strict=True):
            tables = self._again(start, block, room)
            for at in reversed(block):
                move, arriving = self.moves[at], tables[at - block.start]
                if at + 1 in first_to_skip:
                    later[at + 1] = winning
                match move:
                    case Join(agent, chance, cells, skip):
                        without = later[skip][: len(arriving)]
                        if first_to_skip[skip] == at:
                            del later[skip]
                        gain = winning[cells:] - without
                        swings[agent] = float(arriving @ gain)
                        gain *= chance
                        winning = np.add(gain, without, out=gain)
                    case Coarsen():
                        winning = np.repeat(winning, 2)[: len(arriving)]
                    case Trim(first, length):
                        winning = np.pad(winning, (first, len(arriving) - first - length))
        return swings

    def _again(self, start: _Place, block: range, room: Floats) -> list[Floats]:
        """The chances of arriving at each move of the block."""
        edges = [self._ends[at] - self._ends[block.start] for at in (*block, block.stop)]
        tables = [room[low:high] for low, high in pairwise(edges)]
        free = iter(tables)
        self._forward(start, block[:-1], allocate=lambda _: next(free))
        return [start.arriving, *tables]

    def _forward(
        self,
        start: _Place,
        block: range,
        tilt: float = 0,
        allocate: Callable[[int], Floats] = np.empty,
    ) -> _Place:
        table, skipping = start.arriving, list(start.skipping)
        for at in block:
            advance("Adding up light voters", at, len(self.moves))
            before, table = table, allocate(self.moves[at].length)
            match self.moves[at]:
                case Join(_, chance, cells, skip):
                    table[:cells] = 0
                    np.multiply(before, chance * exp(tilt / chance), out=table[cells:])
                    skipping.append((skip, before * ((1 - chance) * exp(-tilt / (1 - chance)))))
                case Coarsen():
                    table[:] = before[::2]
                    table[: len(before) // 2] += before[1::2]
                case Trim(first, length):
                    table[:] = before[first : first + length]
            while skipping and skipping[-1][0] == at + 1:
                skipped = skipping.pop()[1]
                table[: len(skipped)] += skipped
        return _Place(table, tuple(skipping))
