"""Examples 1 and 2: a chain and a star of four agents, at quota 3."""

from gmpy2 import mpq

from exactld import Election, notions
from proofs.claim import PROVED, claim


def chain_and_star(twin: bool) -> list[Election]:
    profiles = {1: 2, 2: 3, 3: 4}, {1: 4, 2: 4, 3: 4}
    return [Election.from_delegations(profile, quota=4 if twin else 3) for profile in profiles]


@claim("Example 1: DB in a chain and in a star", PROVED, "both elections", "the definition")
def example_1(_: int, twin: bool) -> bool:
    found = [[notions.banzhaf(e, agent) for agent in "1234"] for e in chain_and_star(twin)]
    quarter = mpq(1, 4)
    return found == [[0, quarter, quarter, quarter], [quarter, quarter, quarter, 2 * quarter]]


@claim("Example 2: distant, symmetric, no dictator", PROVED, "both elections", "the definitions")
def example_2(_: int, twin: bool) -> bool:
    chain, star = chain_and_star(twin)
    return (
        notions.delegation_distance(chain, 1, 4) == 3
        and notions.is_distant(chain, 1)
        and notions.is_dummy(chain, 1)
        and all(notions.is_symmetric(star, *pair) for pair in ("12", "13", "23"))
        and not any(notions.is_dictator(e, agent) for e in (chain, star) for agent in "1234")
    )
