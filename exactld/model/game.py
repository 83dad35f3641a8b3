"""A delegation game: an election whose agents choose their delegations."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TypeAlias, TypeVar

from gmpy2 import mpq

from exactld.model.election import Election
from exactld.model.errors import InputError, LimitError, counted, located, quoted
from exactld.model.forest import Choices
from exactld.model.names import Name, by_name
from exactld.model.network import Network, edges_of, neighbor_positions
from exactld.model.notice import warn
from exactld.model.numbers import Number, exact, short_text

# For each agent, the position of its delegate, or its own if it votes.
Profile: TypeAlias = tuple[int, ...]

_Choice = TypeVar("_Choice", bound=int | None)

MAX_PLAYERS = 1000


@dataclass(frozen=True, repr=False)
class Game(Election):
    """An immutable game. Build one with `from_accuracies`, or `load` it.

    Agent i votes or delegates to one of `neighbors[i]`. Its utility is DB^alpha times the
    accuracy of its guru, and 0 without a guru.

    >>> game = Game.from_accuracies({"ann": 0.6, "bo": 0.9}, neighbors={"ann": ["bo"]})
    >>> game.options(0), game.options(1)
    ((0, 1), (1,))
    """

    accuracies: tuple[mpq, ...]
    neighbors: tuple[tuple[int, ...], ...]
    alpha: mpq

    @staticmethod
    def from_accuracies(
        accuracies: Mapping[Name, Number],
        *,
        neighbors: "Network | None" = None,
        alpha: Number = 1,
        quota: Number | None = None,
        weights: Mapping[Name, Number] | None = None,
        delegations: Mapping[Name, Name | None] | None = None,
    ) -> "Game":
        """Build a game.

        Args:
            accuracies: By name, each in (0, 1].
            neighbors: Whom each agent may delegate to. A path, a mapping from names to neighbors, a
                networkx graph, or "complete".
            alpha: The exponent of power in utility, in [0, 1].
            quota: A weight, or a share such as "60%". The default is more than half.
            weights: By name. The default is 1.
            delegations: The starting profile. Agents not listed vote.

        Raises:
            InputError: A name, a number or the network is not valid.
            LimitError: There are over 1,000 agents.
        """
        choices = dict.fromkeys(by_name(accuracies)) | by_name(delegations or {})
        election = Election.from_delegations(choices, weights=weights, quota=quota)
        game = game_on(election, accuracies, {} if neighbors is None else neighbors, alpha)
        warn(game.notices[len(election.notices) :])
        return game

    def options(self, agent: int) -> tuple[int, ...]:
        """The choices open to the agent at this position, voting first."""
        return (agent, *self.neighbors[agent])


def game_on(
    election: Election, accuracies: Mapping[Name, Number], network: Network, alpha: Number
) -> Game:
    """Add accuracies and a network to an election."""
    election.rule.require_only((), "a game")
    names = election.names
    if len(names) > MAX_PLAYERS:
        raise LimitError(f"a game may have {MAX_PLAYERS:,} agents, and this has {len(names):,}.")
    given = by_name(accuracies)
    qualities = []
    for name in names:
        with located(f"agent {quoted(name)}"):
            qualities.append(read_accuracy(given.get(name)))
    notices = list(election.notices)
    if (edges := edges_of(network, notices, agents=election.positions)) == "complete":
        everyone = tuple(range(len(names)))
        neighbors = tuple(everyone[:agent] + everyone[agent + 1 :] for agent in everyone)
    else:
        neighbors = neighbor_positions(edges, election)
    return Game(
        names,
        election.weights,
        election.choices,
        election.quota,
        tuple(qualities),
        neighbors,
        read_alpha(alpha),
        notices=tuple(notices),
        read=election.read,
        stated=election.stated,
    )


def read_accuracy(value: object) -> mpq:
    """An accuracy: an exact number in (0, 1]."""
    if value is None:
        raise InputError("the accuracy is missing; a game needs one in (0, 1] for every agent.")
    accuracy = exact(value, "the accuracy")
    if not 0 < accuracy <= 1:
        raise InputError(f"the accuracy is {short_text(accuracy)}; it must be in (0, 1].")
    return accuracy


def read_alpha(value: object) -> mpq:
    """The weight of power in utility: an exact number in [0, 1]."""
    alpha = exact(value, "alpha")
    if not 0 <= alpha <= 1:
        raise InputError(f"alpha is {short_text(alpha)}; it must be in [0, 1].")
    return alpha


def require_game(game: object) -> None:
    """Refuse anything but a game."""
    if not isinstance(game, Game):
        raise InputError(
            f"this job needs a Game, not {type(game).__name__}. Build one with "
            'Game.from_accuracies, or call load(..., kind="game") to learn what a file lacks.'
        )
    game.rule.require_only((), "a game")


def moved(profile: tuple[_Choice, ...], agent: int, to: _Choice) -> tuple[_Choice, ...]:
    """The profile after one agent has changed its choice."""
    return (*profile[:agent], to, *profile[agent + 1 :])


def parameters_text(game: Game) -> str:
    """What a reader needs, besides the agents, to tell which game this is."""
    edges = sum(map(len, game.neighbors))
    return (
        f"{counted(len(game.names), 'agent')}, quota {short_text(game.quota)} of "
        f"{short_text(game.total_weight)}, alpha {short_text(game.alpha)}, "
        f"{counted(edges, 'directed edge')}"
    )


def is_complete(game: Game) -> bool:
    return all(len(others) == len(game.names) - 1 for others in game.neighbors)


def read_profile(game: Game, delegations: Mapping[Name, Name | None] | None) -> Profile:
    """The profile with these delegations, or the game's own. Agents not listed vote."""
    choices: Choices = game.choices
    if delegations is not None:
        stated = {
            game.position(name): game.position(name if to is None else to)
            for name, to in by_name(delegations).items()
        }
        choices = [stated.get(agent, agent) for agent in range(len(game.names))]
    profile = []
    for agent, choice in enumerate(choices):
        name = quoted(game.names[agent])
        if choice is None:
            raise InputError(f"{name} abstains, which is no move in a game; let it vote.")
        if choice not in game.options(agent):
            raise InputError(
                f"{name} delegates to {quoted(game.names[choice])}, who is not among its "
                "neighbors; add that edge (--network complete adds all) or change the profile."
            )
        profile.append(choice)
    return tuple(profile)


def named_profile(game: Game, profile: Profile) -> dict[str, str]:
    """Every name to its delegate's name, or its own if it votes."""
    return {name: game.names[choice] for name, choice in zip(game.names, profile, strict=True)}


def named_network(game: Game) -> dict[str, list[str]]:
    """Every name to the names of its neighbors."""
    return {
        name: [game.names[other] for other in others]
        for name, others in zip(game.names, game.neighbors, strict=True)
    }


def votes_first(profile: Profile) -> list[int]:
    """A key that sorts profiles as `Game.options` sorts each agent's choices."""
    return [-1 if to == agent else to for agent, to in enumerate(profile)]
