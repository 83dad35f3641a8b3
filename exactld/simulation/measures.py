"""Playing one instance by both rules, and measuring the profiles that result."""

from dataclasses import replace
from random import Random
from typing import Any, TypeAlias

from gmpy2 import mpq

from exactld.indices.concentration import gini
from exactld.indices.power import power
from exactld.model.game import Game
from exactld.model.progress import listening
from exactld.simulation.dynamics import Play, Rule
from exactld.simulation.instances import draw_game
from exactld.simulation.settings import Settings

Row: TypeAlias = dict[str, Any]
Task: TypeAlias = tuple[str, int]  # a value of the grid, and an instance's number

COMPARED: tuple[Rule, ...] = ("ibrd", "osi")
MEASURES = {
    "delegator_ratio": "Share of agents who delegate",
    "longest_chain": "Longest chain",
    "mean_chain": "Mean chain",
    "min_db": "Least power",
    "max_db": "Greatest power",
    "mean_db": "Mean power",
    "gini": "Gini coefficient of power",
    "weighted_accuracy": "Weighted accuracy of gurus",
    "converged": "Share of runs that stopped",
    "equilibrium": "Share of runs that end in an equilibrium",
}


def run_instance(settings: Settings, task: Task) -> list[Row]:
    """One row for each rule."""
    value, instance = task
    game, rows = draw_game(settings, value, instance), []
    seed = Random(f"play {settings.seed} {value} {instance}").getrandbits(63)
    for rule in COMPARED:
        play = Play(game, settings.power, settings.samples, seed)
        with listening(None):  # the progress that matters is the count of instances
            converged = play.run(rule, settings.max_rounds)
            measures = measure(replace(game, choices=play.profile))
        rows.append(
            {
                "experiment": settings.experiment,
                **{name: float(mpq(text)) for name, text in settings.parameters(value).items()},
                "instance": instance,
                "rule": rule,
                "power": settings.power,
                "seed": settings.seed,
                "agents": settings.agents,
                "edges": sum(map(len, game.neighbors)),
                **measures,
                "converged": converged,
                "equilibrium": play.is_equilibrium(),
                "rounds": play.rounds,
            }
        )
    return rows


def measure(game: Game) -> dict[str, float]:
    """The paper's measures of a game's own profile, computed exactly and then rounded.

    Chains are counted from the agents to whom nobody delegates, and a lone guru's is 0.
    """
    forest, count = game.forest, len(game.names)
    powers = [agent.lower for agent in power(game, method="exact").agents]
    chains = [forest.depths[leaf] for leaf in set(forest.order) - set(forest.parents)] or [0]
    acquired = [game.accuracies[guru] for guru in forest.gurus if guru is not None] or [0]
    values = {
        "delegator_ratio": mpq(sum(to != agent for agent, to in enumerate(game.choices)), count),
        "longest_chain": max(chains),
        "mean_chain": mpq(sum(chains), len(chains)),
        "min_db": min(powers),
        "max_db": max(powers),
        "mean_db": sum(powers) / count,
        "gini": gini(powers),
        "weighted_accuracy": sum(acquired) / len(acquired),
    }
    return {name: float(value) for name, value in values.items()}
