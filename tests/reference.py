"""Equilibria straight from the definitions, with none of the package's fast paths."""

from dataclasses import replace
from functools import cache
from itertools import product

from exactld import notions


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
