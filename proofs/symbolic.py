"""DB as a term in unknown weights and an unknown quota, so that one query covers them all."""

from collections import Counter
from collections.abc import Callable, Iterable
from functools import cache

import z3

from proofs.profiles import Choices, Coalition, accrued, shapes, subsets, without
from proofs.solvers import one_if, total, valid

QUOTA = z3.Real("quota")
ALL_SHAPES = "all weights and quotas, every profile, n <= {n}"


@cache
def weight(agents: Coalition) -> z3.ArithRef:
    return total(z3.Real(f"w{agent}") for agent in sorted(agents))


@cache
def reaches(agents: Coalition) -> z3.ArithRef:
    """1 if these agents hold the quota, and else 0."""
    return z3.Real("reaches" + "".join(f"_{agent}" for agent in sorted(agents)))


def wins(profile: Choices, coalition: Coalition) -> z3.ArithRef:
    return reaches(accrued(profile, coalition))


def swing_count(changes: Iterable[tuple[Coalition, Coalition]]) -> z3.ArithRef:
    """How many of these changes in who is accrued turn losing into winning."""
    counts = Counter[Coalition]()
    for before, after in changes:
        counts.update({after: 1})
        counts.subtract({before: 1})
    terms = sorted((sorted(agents), count) for agents, count in counts.items() if count)
    return total(_times(count, frozenset(agents)) for agents, count in terms)


@cache
def _times(count: int, agents: Coalition) -> z3.ArithRef:
    return count * reaches(agents)


@cache
def swings(profile: Choices, agent: int) -> z3.ArithRef:
    """2^(n-1) times DB."""
    others = without(profile, agent)
    return swing_count((accrued(profile, c), accrued(profile, c | {agent})) for c in others)


@cache
def model(count: int, weighed: bool) -> list[z3.BoolRef]:
    """That more agents hold no less, as proved from the weights. It settles most goals alone."""
    coalitions = list(subsets(range(count)))
    meaning = [QUOTA > 0, *(weight(frozenset([agent])) >= 0 for agent in range(count))]
    meaning += [reaches(c) == one_if(weight(c) >= QUOTA) for c in coalitions]
    lemma = [reaches(coalitions[0]) == 0, reaches(coalitions[-1]) <= 1]
    lemma += [reaches(c - {agent}) <= reaches(c) for c in coalitions for agent in c]
    if not valid(lemma, meaning):
        raise AssertionError("more agents must not hold less")
    return lemma + meaning * weighed


def on_every_shape(
    most: int, goals: Callable[[Choices], Iterable[z3.BoolRef]], *, weighed: bool = False
) -> bool:
    """Do the goals hold for all weights (zero too) and all quotas, with up to so many agents?

    Goals that speak of weights must be `weighed`.
    """
    sizes = {n: [goal for d in shapes(n) for goal in goals(d)] for n in range(1, most + 1)}
    return any(sizes.values()) and all(valid(g, model(n, weighed)) for n, g in sizes.items() if g)
