"""An election's weights in the smallest unit, since the cost of counting grows with their sum."""

from collections import Counter
from math import factorial, gcd, prod
from typing import NamedTuple

from exactld.model.election import Election


class Votes(NamedTuple):
    """Small whole weights, none above the quota, with the election's winning coalitions."""

    weights: tuple[int, ...]
    quota: int

    @staticmethod
    def of(election: Election) -> "Votes":
        weights, quota = election.integer_form
        unit = gcd(*weights)
        units = -(-quota // unit)
        return Votes(tuple(min(weight // unit, units) for weight in weights), units)

    def arrangements(self) -> int:
        """In how many ways the weights can be dealt to the places of a shape."""
        repeats = Counter(self.weights).values()
        return factorial(len(self.weights)) // prod(map(factorial, repeats))
