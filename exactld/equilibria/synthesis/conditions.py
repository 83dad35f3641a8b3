"""What accuracies and edges must be like for a profile to be no equilibrium, in SMT-LIB.

A utility ranks as a known number of swings times one strength (see `strengths.py`), so all of it
is linear. At alpha = 1 a strength is the accuracy itself.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise, permutations

from gmpy2 import mpq

from exactld.certificates.rules import Outcomes
from exactld.equilibria.smt_terms import joined
from exactld.model.game import Profile

_HALF = mpq(1, 2)


@dataclass(frozen=True)
class Unknowns:
    """Agent u has strength q<u>, above `least`. Unless `fixed`, e<u>_<v> is an edge to v.

    `weights` is needed only where they differ.
    """

    agents: int
    fixed: bool = False
    undirected: bool = False
    least: mpq = _HALF
    weights: tuple[mpq, ...] = ()

    def edge(self, u: int, v: int) -> str:
        if self.fixed or u == v:
            return "true"
        return f"e{v}_{u}" if self.undirected and v < u else f"e{u}_{v}"

    @cached_property
    def edges(self) -> list[str]:
        return sorted({self.edge(*pair) for pair in permutations(range(self.agents), 2)} - {"true"})

    def declarations(self) -> Iterator[str]:
        for u in range(self.agents):
            yield f"(declare-const q{u} Real) (assert (<= q{u} 1.0))"
        yield self.all_above(self.least)
        yield from (f"(declare-const {edge} Bool)" for edge in self.edges)
        if not self.fixed:  # agents of one weight can be renamed to put the most accurate first
            weights = self.weights or (1,) * self.agents
            for u, v in pairwise(sorted(range(self.agents), key=weights.__getitem__)):
                if weights[u] == weights[v]:
                    yield f"(assert (>= q{u} q{v}))"

    def all_above(self, least: mpq) -> str:
        bound = f"(/ {least.numerator}.0 {least.denominator}.0)"
        return "".join(f"(assert (< {bound} q{u}))" for u in range(self.agents))

    def no_equilibrium(self, profile: Profile, outcomes: Outcomes) -> str:
        """The profile uses a missing edge, or someone has an edge to a better outcome."""
        ways = [f"(not {self.edge(u, v)})" for u, v in enumerate(profile) if u != v]
        for u, choice in enumerate(profile):
            brings = outcomes(profile, u)
            now, guru = brings[choice]
            for v, (then, other) in brings.items():
                if then and not now:
                    ways.append(self.edge(u, v))
                elif then > self.least * now and (other != guru or then > now):
                    gains = f"(> (* {then}.0 q{other}) (* {now}.0 q{guru}))"
                    ways.append(f"(and {self.edge(u, v)} {gains})")
        return f"(assert {joined('or', ways, 'false')})"
