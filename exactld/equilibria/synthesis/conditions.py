"""What accuracies and edges must be like for a profile to be no equilibrium, in SMT-LIB.

At alpha = 1 a utility is a known number of swings times one accuracy, so all of it is linear.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise, permutations

from exactld.certificates.rules import Outcomes
from exactld.equilibria.smt_terms import joined
from exactld.model.game import Profile


@dataclass(frozen=True)
class Unknowns:
    """Agent u has accuracy q<u>. Unless the network is `fixed`, e<u>_<v> is an edge to v."""

    agents: int
    fixed: bool = False
    undirected: bool = False

    def edge(self, u: int, v: int) -> str:
        if self.fixed or u == v:
            return "true"
        return f"e{v}_{u}" if self.undirected and v < u else f"e{u}_{v}"

    @cached_property
    def edges(self) -> list[str]:
        return sorted({self.edge(*pair) for pair in permutations(range(self.agents), 2)} - {"true"})

    def declarations(self) -> Iterator[str]:
        for u in range(self.agents):
            yield f"(declare-const q{u} Real) (assert (and (< 0.5 q{u}) (<= q{u} 1.0)))"
        yield from (f"(declare-const {edge} Bool)" for edge in self.edges)
        if not self.fixed:  # any game can be renamed to put its most accurate agents first
            yield from (f"(assert (>= q{u} q{v}))" for u, v in pairwise(range(self.agents)))

    def no_equilibrium(self, profile: Profile, outcomes: Outcomes) -> str:
        """The profile uses a missing edge, or someone has an edge to a better outcome."""
        ways = [f"(not {self.edge(u, v)})" for u, v in enumerate(profile) if u != v]
        for u, choice in enumerate(profile):
            brings = outcomes(profile, u)
            now, guru = brings[choice]
            for v, (then, other) in brings.items():
                if then and not now:
                    ways.append(self.edge(u, v))
                elif 2 * then > now and (other != guru or then > now):
                    gains = f"(> (* {then}.0 q{other}) (* {now}.0 q{guru}))"
                    ways.append(f"(and {self.edge(u, v)} {gains})")
        return f"(assert {joined('or', ways, 'false')})"
