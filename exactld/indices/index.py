"""The power indices, each as a record of what sets it apart."""

from collections.abc import Callable
from typing import Literal, NamedTuple

from exactld.indices.cost import AFFORDABLE, LIMIT, Cost
from exactld.indices.exact.tally import ByChance, BySize, Tally
from exactld.indices.reduced import Reduced
from exactld.model.errors import InputError
from exactld.model.rules import BALLOTS, SUPPORT, Rule

IndexName = Literal["delegative-banzhaf", "guru-banzhaf", "shapley-shubik", "ballot-banzhaf"]

# How an index weighs a swing. An engine lists the ones that it can count.
COINS, ORDERINGS = "coins", "orderings"


class Index(NamedTuple):
    name: IndexName
    title: str
    weighing: str = COINS
    tally: Callable[[Reduced], Tally | None] = ByChance.of
    gurus_only: bool = False  # gurus vote with all that they received
    sums_to_one: bool = False  # then the indices are their own shares
    worth_counting: Cost = AFFORDABLE  # past this, "auto" prefers bounds

    def require_meaning(self, rule: Rule) -> None:
        """Refuse a rule under which this index is not defined."""
        if rule.ballots and self.weighing != BALLOTS:
            raise InputError(
                f"a vote with turnout has the index ballot-banzhaf, and no {self.name}; leave out "
                "--index."
            )
        if self.weighing == BALLOTS and not rule.ballots:
            raise InputError(f"{self.name} is for a vote with turnout; give --turnout or --quorum.")
        if self.weighing == ORDERINGS and SUPPORT in rule.features:
            raise InputError(
                f"{self.name} counts orderings, and has no use for support; leave out --support, "
                "or choose a Banzhaf index."
            )


DELEGATIVE_BANZHAF = Index("delegative-banzhaf", "Delegative Banzhaf index")
GURU_BANZHAF = Index("guru-banzhaf", "Guru Banzhaf index", gurus_only=True)
SHAPLEY_SHUBIK = Index(
    "shapley-shubik",
    "Delegative Shapley-Shubik index",
    ORDERINGS,
    BySize.of,
    sums_to_one=True,
    worth_counting=LIMIT,
)
BALLOT_BANZHAF = Index("ballot-banzhaf", "Ballot Banzhaf index", BALLOTS)
INDICES = {
    index.name: index
    for index in (DELEGATIVE_BANZHAF, GURU_BANZHAF, SHAPLEY_SHUBIK, BALLOT_BANZHAF)
}
