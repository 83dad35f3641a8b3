"""A forecast of the time that `coqc` takes for an exported claim. It decides no answer.

In each profile, Decision.v tries the agents in order until one gains. For each option of an agent
it computes a utility: it tallies each half of the forest by accrued weight, and raises two
fractions to alpha's numerator and denominator. We follow it through a sample of the profiles.
The constants are seconds, fitted to runs like those of `python -m benchmarks coq`.
"""

from collections.abc import Iterator, Sequence
from math import gcd, prod
from random import Random

from exactld.equilibria.engines.enumeration import profile_count
from exactld.equilibria.payoffs import Payoffs
from exactld.model.election import Election
from exactld.model.errors import LimitError
from exactld.model.forest import Choices, Forest
from exactld.model.game import Game, Profile
from exactld.model.numbers import common_denominator

_LIMIT, _START = 90, 2.5
_SAMPLE = 200
_HUGE = 10**12  # a count past this is past the limit, and must not overflow a float


def forecast(payoffs: Payoffs, profile: Profile | None) -> float:
    """The seconds for one profile, or for all. Raises LimitError as soon as they are too many."""
    game = payoffs.game
    total = min(profile_count(game), _HUGE) if profile is None else 1
    sample = _sample(game, min(total, _SAMPLE)) if profile is None else [profile]
    seconds = _START + sum(map(_reading, game.neighbors))
    for each in sample:
        for step in _steps(payoffs, each):
            seconds += step * total / len(sample)
            if seconds > _LIMIT:
                raise LimitError(_refusal(game, total))
    return seconds


def require_quick_indices(election: Election) -> None:
    """Raise LimitError if Coq would need too long for every agent's index."""
    count = len(election.names)
    seconds = _START + _reading(range(count)) + count * _counting(election, election.choices)
    if seconds > _LIMIT:
        raise LimitError(
            f"Coq would need over {_LIMIT} s for these indices; use power --method exact, or fewer "
            "agents or digits."
        )


def _sample(game: Game, size: int) -> list[Profile]:
    rng, options = Random(0), [game.options(agent) for agent in range(len(game.names))]
    return [tuple(map(rng.choice, options)) for _ in range(size)]


def _steps(payoffs: Payoffs, profile: Profile) -> Iterator[float]:
    """Coq's work on a profile. Each step comes before our own, which a refusal then spares."""
    game, count = payoffs.game, len(profile)
    comparing = 1e-5 + 4e-8 * count**2
    utility = comparing + _raising(game) + (_counting(game, profile) if game.alpha else 0)
    for agent, others in enumerate(game.neighbors):
        yield (len(others) + 1) * utility if others else comparing
        if payoffs.best_move(profile, agent) is not None:
            return
    yield _reading(profile)  # it is an equilibrium, so the claim lists it


def _reading(agents: Sequence[int]) -> float:
    """Coq turns a list of agents into unary numbers."""
    return 3e-4 * len(agents) + 2.5e-5 * sum(agents)


def _raising(game: Game) -> float:
    accuracy_bits = max(accuracy.denominator.bit_length() for accuracy in game.accuracies)
    bits = game.alpha.numerator * (len(game.names) - 1) + game.alpha.denominator * accuracy_bits
    return 4e-8 * min(int(bits), _HUGE) ** 2


def _counting(game: Election, profile: Choices) -> float:
    count, scale = len(profile), common_denominator([*game.weights, game.quota])
    weights = [int(weight * scale) for weight in game.weights]
    entries = min(_entries(Forest(profile), weights), _HUGE)
    per_entry = 1e-6 * (4 + count / 10 + sum(weights).bit_length() / 12)
    return entries * per_entry + 2e-8 * count**3


def _entries(forest: Forest, weights: list[int]) -> int:
    """About how many weights the tallies hold, over all the steps of both halves."""
    count, unit = len(weights), gcd(*weights) or 1
    sizes, held = forest.held([1] * count), forest.held(weights)
    # How many sets of agents a coalition that holds an agent can accrue under it.
    accruable = [1] * (count + 1)
    for agent in reversed(forest.order):
        accruable[forest.parents[agent]] *= 1 + accruable[agent]
    halves: tuple[list[int], list[int]] = [], []
    room = len(forest.order) // 2
    for guru in (agent for agent, own in enumerate(forest.gurus) if own == agent):
        halves[room <= 0].append(guru)
        room -= sizes[guru]
    entries = 0
    for gurus in halves:
        members = sum(sizes[guru] for guru in gurus)
        sets = prod(1 + accruable[guru] for guru in gurus)
        sums = sum(held[guru] for guru in gurus) // unit + 1
        entries += max(members**2 // 2, min(3 * sets, sums * (members + 2) // 2))
    return entries


def _refusal(game: Game, profiles: int) -> str:
    if _raising(game) > 1e-3 and game.alpha.denominator > 10:
        advice = "write alpha as a simple fraction such as 1/3"
    elif profiles > 1:
        advice = "ask about one with --profile, or use solve --certificate"
    else:
        advice = "use verify, or fewer agents, edges or digits"
    if profiles == 1:
        work = "this profile"
    else:
        work = f"all {profiles:,} profiles" if profiles < _HUGE else "all profiles"
    return f"Coq would need over {_LIMIT} s for {work}; {advice}."
