"""What an engine is given: the agents who may matter, the quotas, and the index."""

from functools import cached_property
from typing import TYPE_CHECKING

from exactld.indices.exact.tally import Tally
from exactld.indices.index import DELEGATIVE_BANZHAF, Index
from exactld.indices.reduced import Reduced
from exactld.model.rules import MIN_MEMBERS, SUPPORT

if TYPE_CHECKING:
    from exactld.indices.bounds.inversion.vote import Vote
    from exactld.indices.polynomials.subtrees import Subtrees

# The features of a problem, besides those of its rule and the weighing of its index.
DELEGATION = "delegation"
UNEQUAL_SUPPORT = "unequal support"
SURE_SUPPORT = "support of 0 or 1"
SEVERAL_HEADS = "several heads"  # a guru counts for all the members of its tree
SEVERAL_QUOTAS = "several quotas"
CYCLES, QUORUM = "cycles", "quorum"  # only in a vote with turnout


class Problem:
    """Engines share what it caches, so a forecast's work also serves the run."""

    def __init__(self, members: Reduced, index: Index = DELEGATIVE_BANZHAF) -> None:
        self.members, self.index = members, index
        chances = set(members.chances or ())
        has = {
            index.weighing: True,
            DELEGATION: max(members.parents, default=-1) >= 0,
            SUPPORT: chances,
            UNEQUAL_SUPPORT: len(chances) > 1,
            SURE_SUPPORT: 0 in chances or 1 in chances,
            MIN_MEMBERS: members.min_members,
            SEVERAL_HEADS: max(members.heads, default=1) > 1,
            SEVERAL_QUOTAS: len(members.quotas) > 1,
        }
        self.features = frozenset(feature for feature, present in has.items() if present)
        self._tally = index.tally(members)

    @property
    def can_be_counted(self) -> bool:
        """False if even one exact index would be too long to write down."""
        return self._tally is not None

    @property
    def tally(self) -> Tally:
        assert self._tally is not None
        return self._tally

    @cached_property
    def subtrees(self) -> "Subtrees":
        from exactld.indices.polynomials.subtrees import Subtrees

        return Subtrees(self.members)

    @cached_property
    def vote(self) -> "Vote":
        from exactld.indices.bounds.inversion.vote import Vote

        return Vote.of(self.members)
