"""Elections that are hard to bound, yet small enough to count."""

import random

from gmpy2 import mpq
from hypothesis import strategies as st

from exactld import Election
from exactld.indices import planner
from exactld.indices.reduced import members_of

WEIGHTS = {
    "spread": lambda rng, unit: int(rng.lognormvariate(0, 1.2) * unit),
    "on a lattice": lambda rng, unit: rng.randint(0, 4) * unit,
    "near a lattice": lambda rng, unit: rng.randint(1, 3) * unit + rng.randint(-2, 2),
    "nearly equal": lambda rng, unit: unit + rng.randrange(unit // 20 + 1),
}
DELEGATES = {
    "voters": lambda rng, agent: None,
    "one hop": lambda rng, agent: rng.randrange(3) if agent > 2 and rng.random() < 0.6 else None,
    "chains": lambda rng, agent: agent - 1 if agent % 6 else None,
    "one chain": lambda rng, agent: agent - 1 if agent else None,
    "chain and voters": lambda rng, agent: max(agent - 2, 0) if agent % 2 == 0 else None,
    "caterpillar": lambda rng, agent: max(agent - 2 + agent % 2, 0),
    "tangle": lambda rng, agent: rng.randrange(agent) if agent and rng.random() < 0.7 else None,
}


def table(count, unit, weights="spread", shape="voters", seed=0, quota="50%", whale=0):
    """`whale` is one agent's weight over that of all others. A quota of None is met exactly."""
    rng = random.Random(seed)
    balances = [WEIGHTS[weights](rng, unit) for _ in range(count)]
    balances[rng.randrange(count)] += unit + int(whale * sum(balances))
    met = sum(balance for balance in balances if rng.random() < 0.5) or 1
    return Election.from_delegations(
        {agent: DELEGATES[shape](rng, agent) for agent in range(count)},
        weights=dict(enumerate(balances)),
        quota=quota or met,
    )


@st.composite
def tables(draw, sizes=((8, 10**22), (16, 10**22), (40, 300), (120, 30)), support=True):
    election = table(
        *draw(st.sampled_from(sizes)),
        draw(st.sampled_from(list(WEIGHTS))),
        draw(st.sampled_from(list(DELEGATES))),
        draw(st.integers(0, 1000)),
        draw(st.sampled_from([None, None, "1%", "4%", "25%", "50%", "67%", "90%", "99%"])),
        draw(st.sampled_from([0, 0, 0.3, 0.9])),
    )
    chances = st.sampled_from([0, 1, "1/3", "0.9", "0.9"])
    if support and len(election.names) <= 16 and draw(st.booleans()):
        return election.with_rules(support={name: draw(chances) for name in election.names})
    return election


def exact_values(election):
    """The members, and their indices."""
    members = members_of(election)
    return members, planner.exact_banzhaf(members)


def encloses(intervals, values):
    return all(
        mpq(bound.lower) <= value <= mpq(bound.upper)
        for bound, value in zip(intervals, values, strict=True)
    )
