"""The steps from Coq's theorems to the checker's code, which only enumeration shows.

The names in brackets are a certificate's rules.
"""

from collections import defaultdict
from itertools import product
from typing import Any

from pysat.solvers import Glucose4

from exactld import Game
from exactld.certificates.encoding import Encoding, Tree
from exactld.certificates.rules import subtrees
from exactld.model.game import moved
from proofs.claim import BOUNDED, claim
from proofs.profiles import Choices, accrued, forest, without


@claim(
    "The checker's trees and places determine the swings (shape)",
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
    "The gates has_tree, has_place and has_gurus hold exactly where they should (shape)",
    BOUNDED,
    "weights 1 and 2, every profile against the gates of every forest, n <= {n}",
    "a SAT solver",
    (3, 5),
)
def shape_gates(most: int, twin: bool) -> bool:
    cases = ((n, heavy) for n in range(1, most + 1) for heavy in range(n // 2 + 1))
    return all(_gates_are_right((2,) * heavy + (1,) * (n - heavy), twin) for n, heavy in cases)


def _gates_are_right(weights: tuple[int, ...], twin: bool) -> bool:
    """Each profile has a model with the gates that its trees call for, and none with others."""
    agents = range(len(weights))
    formula = Encoding(
        Game.from_accuracies(
            dict.fromkeys(agents, 1), neighbors="complete", weights=dict(enumerate(weights))
        )
    )
    for agent in agents:
        formula.define(agent)
    facts = {d: _facts(weights, d) for d in product(agents, repeat=len(weights))}
    gates = {}
    for kind, _, trees in {fact for d in facts if None not in forest(d).gurus for fact in facts[d]}:
        if kind == "gurus":
            gates[kind, None, trees] = formula.has_gurus(list(trees[: 1 if twin else None]))
        else:
            gate = formula.has_tree if kind == "tree" else formula.has_place
            gates |= {(kind, u, trees): gate(u, trees) for u in agents}
    with Glucose4(bootstrap_with=formula.clauses) as solver:
        for count, (d, true) in enumerate(facts.items(), formula.variables + 1):
            chosen = [formula.choice[u][to] for u, to in enumerate(d)]
            right = [gate if fact in true else -gate for fact, gate in gates.items()]
            solver.add_clause([-count, *(-literal for literal in right)])  # some gate is wrong
            if not solver.solve(chosen + right) or solver.solve([*chosen, count]):
                return False
            solver.add_clause([-count])
    return True


def _facts(weights: tuple[int, ...], d: tuple[int, ...]) -> set[tuple[str, int | None, Any]]:
    """What is true of a profile's trees. One on a cycle is cut off at a depth that none has."""

    def tree(v: int, depth: int = 0) -> Tree:
        below = [u for u, to in enumerate(d) if to == v != u and depth <= len(d)]
        return weights[v], tuple(sorted(tree(u, depth + 1) for u in below))

    gurus = tuple(sorted(tree(v) for v, to in enumerate(d) if to == v))
    return {
        ("gurus", None, gurus),
        *(("tree", v, tree(v)) for v in range(len(d))),
        *(("place", v, tuple(map(tree, forest(d).chain(v)))) for v in forest(d).order),
    }
