"""Theorem 3: on a complete network, Algorithm 1 ends in an equilibrium, and a live one."""

from collections.abc import Iterator

import z3

from exactld import Game
from exactld.model.game import moved
from proofs.claim import BOUNDED, REFUTED, claim
from proofs.profiles import Choices, forest, majorities, star, swings
from proofs.solvers import BOTH, every, valid
from proofs.theorem2 import equilibria


def accuracy(agent: int) -> z3.ArithRef:
    return z3.Real(f"q{agent}")


def utility(d: Choices, agent: int, quota: int) -> z3.ArithRef:
    guru = forest(d).gurus[agent]
    return z3.RealVal(0) if guru is None else swings(d, agent, quota) * accuracy(guru)


def ends_in_equilibrium(count: int, quota: int, twin: bool) -> bool:
    """Induction on the run, whose invariant is that no delegator would rather vote.

    Agent 0 is the most accurate, and the others are numbered in the order in which they join it.
    """
    agents = range(count)
    given = [z3.And(accuracy(a) > 0.5, accuracy(a) <= 1) for a in agents]
    given += [accuracy(a) <= accuracy(0) for a in agents if not twin]

    def stays(d: Choices, agent: int, instead: int) -> z3.BoolRef:
        return utility(d, agent, quota) >= utility(moved(d, agent, instead), agent, quota)

    def invariant(joined: int) -> z3.BoolRef:
        return every(stays(star(count, joined), a, a) for a in agents[1 : joined + 1])

    def goals() -> Iterator[z3.BoolRef]:
        for joined in agents:
            d, voters = star(count, joined), agents[joined + 1 :]
            if voters:
                joins = stays(star(count, joined + 1), voters[0], voters[0])
                yield z3.Implies(z3.And(invariant(joined), joins), invariant(joined + 1))
            stopped = z3.And(invariant(joined), every(stays(d, a, 0) for a in voters))
            yield z3.Implies(stopped, every(stays(d, a, to) for a in agents for to in agents))

    return valid(goals(), given)


@claim(
    "Theorem 3: Algorithm 1 ends in a live equilibrium",
    BOUNDED,
    "accuracies in (1/2, 1], quotas above half, any order and ties, n <= {n}",
    BOTH,
    (6, 12),
)
def algorithm_1(n: int, twin: bool) -> bool:
    games = ((count, quota) for count in range(1, n + 1) for quota in majorities(count))
    return all(ends_in_equilibrium(count, quota, twin) for count, quota in games)


@claim(
    "On a complete network, equilibrium chains have length one",
    REFUTED,
    "accuracies 0.6, 0.7, 0.9, quota 3: the chain 1, 2, 3",
    "all 27 profiles",
)
def chains_of_length_one(_: int, twin: bool) -> bool:
    game = Game.from_accuracies({1: 0.6, 2: 0.7, 3: 0.9}, neighbors="complete", quota=3 - twin)
    return (1, 2, 2) in equilibria(game)
