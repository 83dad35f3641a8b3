"""Whether games have equilibria, from swings that are counted by brute force."""

from functools import partial
from itertools import product

from gmpy2 import mpq

from exactld import Game
from exactld.equilibria.synthesis import strengths
from exactld.equilibria.synthesis.conditions import Unknowns
from exactld.equilibria.synthesis.search import FIRST_BITS, Synthesis
from exactld.model.deadline import Deadline
from exactld.model.game import Profile, moved
from exactld.model.utility import Outcome
from proofs.profiles import forest, swings
from proofs.solvers import satisfiable


def outcomes(game: Game, profile: Profile, agent: int) -> dict[int, Outcome]:
    """Swings and guru under each option."""
    options = {to: moved(profile, agent, to) for to in game.options(agent)}
    return {
        to: (swings(after, agent, game.weights, game.quota), forest(after).gurus[agent])
        for to, after in options.items()
    }


def has_equilibrium(game: Game) -> bool:
    """Try every profile. At alpha = a/b, utilities are in the order of swings^a * accuracy^b."""
    agents, (a, b) = range(len(game.names)), game.alpha.as_integer_ratio()

    def stays(profile: Profile, agent: int) -> bool:
        worth = {
            to: count and count**a * game.accuracies[guru] ** b
            for to, (count, guru) in outcomes(game, profile, agent).items()
        }
        return worth[profile[agent]] == max(worth.values())

    profiles = product(*map(game.options, agents))
    return any(all(stays(profile, agent) for agent in agents) for profile in profiles)


def always_live(frame: Game, *, fixed: bool) -> bool:
    """Is there a live equilibrium for all accuracies and, unless `fixed`, on every network?

    The search only suggests which profiles to use.
    """
    a, b = frame.alpha.as_integer_ratio()
    least = strengths.weakest(frame.alpha, FIRST_BITS)[0]
    covers_every_accuracy = least**a <= mpq(1, 2) ** b
    unknowns = Unknowns(len(frame.names), fixed, least=least, weights=frame.weights)
    search = Synthesis(frame, unknowns, True, Deadline())
    list(search.attempts())
    live = [profile for profile in search.equilibria if _is_live(frame, profile)]
    conditions = [unknowns.no_equilibrium(profile, partial(outcomes, frame)) for profile in live]
    script = [*unknowns.declarations(), "(check-sat)", *conditions, "(check-sat)"]
    return covers_every_accuracy and satisfiable("\n".join(script)) == [True, False]


def _is_live(game: Game, profile: Profile) -> bool:
    return sum(game.weights[agent] for agent in forest(profile).order) >= game.quota
