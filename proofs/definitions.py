"""What the paper remarks beside its definitions of dummy, dictator and minimal winning."""

from collections.abc import Iterator

import z3

from exactld import Election, load, notions
from proofs.claim import BOUNDED, REFUTED, claim
from proofs.profiles import Choices, forest
from proofs.solvers import BOTH
from proofs.symbolic import ALL_SHAPES, QUOTA, on_every_shape, swings, weight


@claim("An agent that is distant or has no guru is a dummy", BOUNDED, ALL_SHAPES, BOTH, (3, 6))
def evident_dummies(n: int, twin: bool) -> bool:
    def goals(d: Choices) -> Iterator[z3.BoolRef]:
        for agent in range(len(d)):
            chain = forest(d).chain(agent)
            distant = weight(frozenset(chain if twin else chain[1:])) >= QUOTA
            yield z3.Implies(z3.Or(not chain, distant), swings(d, agent) == 0)

    return on_every_shape(n, goals, weighed=True)


@claim("There is no other kind of dummy", REFUTED, "Luxembourg in the EEC, 1958", "the definition")
def other_dummies(_: int, twin: bool) -> bool:
    council, name = load("example:eec-1958"), "Belgium" if twin else "Luxembourg"
    votes = notions.accrued(council, [name]) == {name}
    return votes and not notions.is_distant(council, name) and notions.is_dummy(council, name)


@claim(
    "A guru who holds the quota is a dictator",
    BOUNDED,
    "all weights, quotas above half, every profile, n <= {n}",
    BOTH,
    (3, 6),
)
def dictators(n: int, twin: bool) -> bool:
    def goals(d: Choices) -> Iterator[z3.BoolRef]:
        above_half = z3.Or(twin, weight(frozenset(range(len(d)))) < 2 * QUOTA)
        for guru in set(forest(d).gurus) - {None}:
            holds = z3.And(above_half, weight(frozenset([guru])) >= QUOTA)
            yield z3.Implies(holds, swings(d, guru) == 2 ** (len(d) - 1))

    return on_every_shape(n, goals, weighed=True)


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
