"""The facts on which the solver prunes and the certificate checker relies.

The names in brackets are a certificate's rules, which docs/methods.md proves for every n.
"""

from collections import defaultdict
from collections.abc import Iterator
from itertools import permutations, product

import z3
from pysat.solvers import Glucose4

from exactld import Game
from exactld.certificates.encoding import Encoding
from exactld.certificates.rules import subtrees
from exactld.equilibria.engines.shapes import forests
from exactld.model.game import moved
from proofs import profiles
from proofs.claim import ARGUED, BOUNDED, claim
from proofs.profiles import Choices, accrued, forest, shapes, without
from proofs.solvers import BOTH, every, valid
from proofs.symbolic import ALL_SHAPES, QUOTA, on_every_shape, swings, weight

UNIT = "equal weights, every quota and profile, n <= {n}"


@claim(
    "In a live profile a heaviest agent has power as a voter (guru, rescue)",
    BOUNDED,
    ALL_SHAPES,
    BOTH,
    (3, 6),
)
def heaviest_voter(n: int, twin: bool) -> bool:
    def goals(d: Choices) -> Iterator[z3.BoolRef]:
        own = [weight(frozenset([agent])) for agent in range(len(d))]
        live = weight(frozenset(forest(d).order)) >= QUOTA
        for agent, choice in enumerate(d):
            heaviest = z3.Or(twin, every(own[agent] >= other for other in own))
            if choice == agent:  # voting takes a guru from nobody, so the profile stays live
                yield z3.Implies(z3.And(live, heaviest), swings(d, agent) > 0)

    return on_every_shape(n, goals, weighed=True)


@claim(
    "Whoever has power as a voter accepts no worse guru (guru, swing)",
    ARGUED,
    "every n, weight and alpha, given Fact 1",
    BOTH,
)
def no_worse_guru(_: int, twin: bool) -> bool:
    voting, now, own, guru = z3.Reals("voting now own guru")  # DB^alpha twice, two accuracies
    given = [now >= 0, voting >= now, z3.Or(twin, voting > 0), guru >= 0, guru < own]
    return valid([voting * own > now * guru], given)


@claim(
    "Skipping a delegate with few under it gains strictly (shortcut)",
    BOUNDED,
    UNIT,
    "the definition",
    (4, 8),
)
def shortcut(most: int, twin: bool) -> bool:
    def gains(d: Choices) -> Iterator[bool]:
        for k, i in enumerate(d):
            under = forest(d).held([1] * len(d))[i] - 1
            for quota in range(1, len(d) - under + 1 + twin):
                if len({k, i, d[i]}) == 3 and (now := profiles.swings(d, k, quota)):
                    yield profiles.swings(moved(d, k, d[i]), k, quota) > now

    return all(gain for n in range(1, most + 1) for d in forests(n) for gain in gains(d))


@claim(
    "Swings depend only on the forest's shape and the place in it (shape)",
    BOUNDED,
    "weights 1 and 2, every quota, every profile without cycles, n <= {n}",
    "the definition",
    (3, 5),
)
def by_shape(most: int, twin: bool) -> bool:
    seen = defaultdict(set)
    for n in range(1, most + 1):
        acyclic = [d for d in product(range(n), repeat=n) if len(forest(d).order) == n]
        for d, heavy in product(acyclic, range(n + 1)):
            weights = (2,) * heavy + (1,) * (n - heavy)
            trees, gurus = subtrees(weights, d), set(forest(d).gurus)
            shape = tuple(sorted(trees[guru] for guru in gurus))
            for agent in range(n):
                chain = forest(d).chain(agent)
                place = shape, tuple(trees[v] for v in chain[: 1 if twin else n])
                moves = {"stay": d[agent], "vote": agent}.items()
                joins = [((trees[g], g == chain[-1]), g) for g in gurus - {agent}]
                for kind, to in [*moves, *joins]:
                    seen[place, kind].add(_changes(moved(d, agent, to), agent, weights))
    return all(len(found) == 1 for found in seen.values())


def _changes(d: Choices, agent: int, weights: tuple[int, ...]) -> tuple[tuple[int, ...], ...]:
    """What coalitions accrue without the agent and with it, which gives its swings at any quota."""
    pairs = ((accrued(d, c), accrued(d, c | {agent})) for c in without(d, agent))
    return tuple(sorted(tuple(sum(weights[v] for v in side) for side in pair) for pair in pairs))


@claim(
    "Every profile, with its true gurus, satisfies the encoding (define)",
    BOUNDED,
    "every profile, n <= {n}",
    "a SAT solver",
    (3, 5),
)
def encoding(most: int, twin: bool) -> bool:
    def admits_all(n: int) -> bool:
        formula = Encoding(Game.from_accuracies(dict.fromkeys(range(n), 1), neighbors="complete"))
        for agent in range(n):
            formula.define(agent)
        gates = {pair: formula.guru(*pair) for pair in product(range(n), repeat=2)}
        no_cycles = [[-reach.get(u, -1)] for u, reach in enumerate(formula.reach) if twin]
        with Glucose4(bootstrap_with=formula.clauses + no_cycles) as solver:
            return all(
                solver.solve(
                    [formula.choice[u][to] for u, to in enumerate(d)]
                    + [x if forest(d).gurus[u] == g else -x for (u, g), x in gates.items()]
                )
                for d in product(range(n), repeat=n)
            )

    return all(map(admits_all, range(1, most + 1)))


@claim(
    "A dead profile is an equilibrium unless one vote revives it (rescue)",
    BOUNDED,
    UNIT,
    "the definition",
    (4, 6),
)
def dead_profiles(most: int, twin: bool) -> bool:
    def holds(d: Choices, quota: int) -> bool:
        agents = range(len(d))
        revived = max(len(forest(moved(d, a, a)).order) for a in agents)
        gains = any(profiles.swings(moved(d, a, to), a, quota) for a in agents for to in agents)
        return gains == (revived >= quota + twin)

    cases = (d for n in range(1, most + 1) for d in shapes(n) if None not in d)
    return all(holds(d, q) for d in cases for q in range(len(forest(d).order) + 1, len(d) + 1))


@claim(
    "The solver's recurrence for an agent's DB under each delegate",
    BOUNDED,
    ALL_SHAPES,
    BOTH,
    (3, 6),
)
def recurrence(n: int, twin: bool) -> bool:
    """Twice its DB under v is its DB under v's delegate, plus what v gains by its voting."""

    def goals(d: Choices) -> Iterator[z3.BoolRef]:
        for agent, v in permutations(range(len(d)), 2):
            if d[agent] is None and forest(d).gurus[v] is not None:
                above = moved(d, agent, agent if d[v] == v or twin else d[v])
                gain = swings(moved(d, agent, agent), v) - swings(d, v)
                yield 2 * swings(moved(d, agent, v), agent) == swings(above, agent) + gain

    return on_every_shape(n, goals)
