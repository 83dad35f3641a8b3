"""Random ballots of many members in many samples, at a cost that follows the ballots cast."""

from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from exactld.indices.ballots.poll import NO, SILENT, YES

Array: TypeAlias = NDArray[Any]

_WORD = 2**32
DRIFT = 4 / _WORD  # at most, between a member's chances and those that it is drawn with


class Cast(NamedTuple):
    """A row for each ballot that may have been cast: by whom, in which sample, and what it says."""

    members: Array
    samples: Array
    states: Array


class Block:
    """Members of like turnout. Their ballots are found by skipping over those not cast."""

    def __init__(self, members: Array, turnouts: Array, supports: Array) -> None:
        self.members = members
        own = turnouts[members]
        self.rate = rate_of(float(own.max()))
        # Of the cells that are not skipped, so many in 2^32 are a yes, and so many a ballot.
        self._yes, self._cast = (
            np.minimum(np.round(chances / self.rate * _WORD), _WORD - 1).astype(np.uint32)
            for chances in (own * supports[members], own)
        )
        self._is_alike = bool(np.ptp(self._yes) == 0 == np.ptp(self._cast))

    def draw(self, stream: np.random.PCG64, samples: int) -> Cast:
        """`members` are places in this block."""
        cells = _unskipped(stream, len(self.members) * samples, self.rate)
        members = cells // samples
        words = np.asarray(stream.random_raw(len(cells) // 2 + 1), "<u8").view("<u4")[: len(cells)]
        yes, cast = (x[0] if self._is_alike else x.take(members) for x in (self._yes, self._cast))
        states = (words < cast).view(np.int8) * np.int8(NO) - (words < yes).view(np.int8) * np.int8(
            NO - YES
        )
        return Cast(members, cells - members * samples, states)

    def states(self, cast: Cast, samples: int, chosen: Array) -> Array:
        """A row for each member, with a column for each of the chosen samples."""
        places = np.full(samples, len(chosen))
        places[chosen] = np.arange(len(chosen))
        own = np.full((len(self.members), len(chosen) + 1), SILENT, np.int8)
        own.ravel()[cast.members * own.shape[1] + places.take(cast.samples)] = cast.states
        return own[:, :-1]


def rate_of(turnout: float) -> float:
    """The share of cells that are looked at. Past a half, skipping costs more than it saves."""
    return 1.0 if turnout > 0.5 else max(turnout, 1e-6)


def _unskipped(stream: np.random.PCG64, cells: int, rate: float) -> Array:
    """Each of so many cells, independently with this chance."""
    if rate == 1:
        return np.arange(cells)
    parts, last = [], -1
    while last < cells:
        expected = (cells - last) * rate
        # Raw words are the one stream that NumPy promises never to change.
        words = np.asarray(stream.random_raw(int(expected + 4 * expected**0.5) + 8))
        gaps = ((words >> np.uint64(11)).view(np.int64) + 1) * 2.0**-53
        np.log(gaps, out=gaps)
        gaps *= 1 / np.log1p(-rate)
        steps = gaps.astype(np.int64)
        steps += 1
        steps[0] += last
        parts.append(np.cumsum(steps, out=steps))
        last = int(steps[-1])
    found = parts[0] if len(parts) == 1 else np.concatenate(parts)
    return found[: np.searchsorted(found, cells)]
