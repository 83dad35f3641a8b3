"""Indices and equilibria straight from the definitions, with none of the package's fast paths."""

from dataclasses import replace
from functools import cache
from itertools import product
from math import comb, prod

from gmpy2 import mpq

from exactld import notions


def swings(election, gurus_only=False):
    """For each agent, the losing coalitions that it would make win, as a flag for each agent."""
    names = election.names
    rule = notions.is_winning_by_gurus if gurus_only else notions.is_winning
    wins = {
        present: rule(election, [name for name, here in zip(names, present, strict=True) if here])
        for present in product((False, True), repeat=len(names))
    }
    return [
        [present for present, won in wins.items() if not won and wins[moved(present, agent, True)]]
        for agent in range(len(names))
    ]


def indices(election, index="delegative-banzhaf"):
    """Every agent's index, under the election's support and min_members."""
    count = len(election.names)
    support = election.support or [mpq(1, 2)] * count

    def chance(agent, present):
        if index == "shapley-shubik":
            return mpq(1, count * comb(count - 1, sum(present)))
        return prod(p if present[v] else 1 - p for v, p in enumerate(support) if v != agent)

    return [
        sum((chance(agent, present) for present in own), mpq(0))
        for agent, own in enumerate(swings(election, index == "guru-banzhaf"))
    ]


@cache
def standing(game, profile, agent):
    """The agent's DB and its guru's position."""
    election = replace(game, choices=profile)
    return notions.banzhaf(election, game.names[agent]), election.forest.gurus[agent]


def score(game, profile, agent):
    """The utility, raised to alpha's denominator."""
    power, guru = standing(game, profile, agent)
    if guru is None:
        return 0
    return power**game.alpha.numerator * game.accuracies[guru] ** game.alpha.denominator


def moved(profile, agent, choice):
    return (*profile[:agent], choice, *profile[agent + 1 :])


def improvers(game, profile):
    """Each agent that can gain, with all its best choices."""
    found = {}
    for agent, choice in enumerate(profile):
        scores = {to: score(game, moved(profile, agent, to), agent) for to in game.options(agent)}
        if scores[choice] < (best := max(scores.values())):
            found[agent] = {to for to, value in scores.items() if value == best}
    return found


def is_dead(game, profile):
    return not notions.is_winning(replace(game, choices=profile), game.names)


def profiles(game):
    return product(*map(game.options, range(len(game.names))))


def equilibria(game):
    """Every equilibrium, with whether it is dead."""
    return {p: is_dead(game, p) for p in profiles(game) if not improvers(game, p)}


def listed(game, solution):
    """A solution's equilibria in the form that `equilibria` gives."""
    found = {
        tuple(map(game.position, profile.values())): dead for profile, dead in solution.equilibria
    }
    assert len(found) == len(solution.equilibria)
    return found
