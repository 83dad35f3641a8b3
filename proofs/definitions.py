"""What the paper remarks beside its definitions of a dummy and of minimal winning."""

from exactld import Election, load, notions
from proofs.claim import REFUTED, claim


@claim("There is no other kind of dummy", REFUTED, "Luxembourg in the EEC, 1958", "the definition")
def other_dummies(_: int, twin: bool) -> bool:
    council, name = load("example:eec-1958"), "Belgium" if twin else "Luxembourg"
    votes = notions.accrued(council, [name]) == {name}
    return votes and not notions.is_distant(council, name) and notions.is_dummy(council, name)


@claim(
    "No minimally winning coalition has a distant agent",
    REFUTED,
    "a chain 1 to 5 and a voter 6, quota 4: coalition 1, 3, 4, 5, 6",
    "the definition",
)
def distant_members(_: int, twin: bool) -> bool:
    election = Election.from_delegations({1: 2, 2: 3, 3: 4, 4: 5, 6: None}, quota=4)
    coalition = frozenset("12345" if twin else "13456")
    minimal = notions.minimally_winning_coalitions(election)
    return notions.is_distant(election, 1) and coalition in minimal
