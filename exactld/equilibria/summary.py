"""What all live equilibria of a game have in common, from one of each shape."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from gmpy2 import mpq

from exactld.equilibria.solution import Verdict
from exactld.indices import planner
from exactld.indices.concentration import gini
from exactld.indices.reduced import reduce
from exactld.model.errors import counted
from exactld.model.forest import Forest
from exactld.model.game import Game, Profile, named_profile, votes_first
from exactld.model.notice import Notice
from exactld.model.result import Drawable
from exactld.model.votes import Votes


class Shape(NamedTuple):
    """One equilibrium of a shape, and what all of that shape share."""

    profile: dict[str, str]
    delegators: int
    gini: mpq
    longest_chain: int


class Extreme(NamedTuple):
    """`accuracy` is the mean over agents of their guru's. Unless `proved`, one may go further."""

    profile: dict[str, str]
    accuracy: mpq
    proved: bool


@dataclass(frozen=True, repr=False)
class Summary(Drawable):
    """All live equilibria, by their shapes. Unless `complete`, there may be more shapes.

    Two profiles have the same shape if renaming agents of equal weight turns one into the other.
    `unique` is true if the game is known to have exactly one live equilibrium.
    """

    verdict: Verdict
    complete: bool
    unique: bool
    shapes: tuple[Shape, ...]
    least_accurate: Extreme | None
    most_accurate: Extreme | None
    engine: str
    notices: tuple[Notice, ...]
    game: Game = field(compare=False)

    def summary(self) -> str:
        shapes = counted(len(self.shapes), "shape")
        if not self.complete:
            return f"Undecided: the search was stopped. Live equilibria found so far have {shapes}."
        if not self.shapes:
            dead = "but there is a dead one" if self.verdict == "dead-only" else "and no dead one"
            return f"No live equilibrium exists, {dead}."
        if len(self.shapes) > 1:
            return f"The live equilibria have exactly {shapes}, so there is no unique one."
        if self.unique:
            return "The game has exactly 1 live equilibrium."
        return "There are several live equilibria, and all have the same shape."

    def rows(self) -> list[dict[str, Any]]:
        return [
            {"shape": number, **measures, "name": name, "choice": choice}
            for number, shape in enumerate(self.shapes, 1)
            for measures in [{key: getattr(shape, key) for key in Shape._fields[1:]}]
            for name, choice in shape.profile.items()
        ]


def summed_up(
    game: Game,
    profiles: Sequence[Profile],
    verdict: Verdict,
    proved: Mapping[int, bool],
    engine: str,
    notices: tuple[Notice, ...],
) -> Summary:
    """From profiles of every shape, which are more than one if the game has more.

    `proved` says whether the least (-1) and the most accurate (1) are surely among them.
    """
    complete, votes = verdict != "undecided", Votes.of(game)
    by_shape: dict[str, Profile] = {}
    by_accuracy: dict[mpq, Profile] = {}
    for profile in sorted(profiles, key=votes_first):
        by_shape.setdefault(shape_of(profile, votes.weights), profile)
        by_accuracy.setdefault(_accuracy(game, profile), profile)
    shapes = sorted((_measured(game, votes, p) for p in by_shape.values()), key=lambda s: s[1:])

    def extreme(sign: int) -> Extreme | None:
        if not by_accuracy:
            return None
        accuracy = max(by_accuracy, key=lambda accuracy: sign * accuracy)
        profile = named_profile(game, by_accuracy[accuracy])
        return Extreme(profile, accuracy, complete and proved[sign])

    least, most = extreme(-1), extreme(1)
    unique = complete and len(set(profiles)) == 1
    return Summary(verdict, complete, unique, tuple(shapes), least, most, engine, notices, game)


def shape_of(profile: Profile, weights: Sequence[int]) -> str:
    """A text that profiles share exactly if they have the same shape. A guru is a cycle of one.

    >>> shape_of((0, 0, 2), [1, 1, 1]) == shape_of((0, 2, 2), [1, 1, 1])
    True
    """
    waiting = [0] * len(profile)
    for to in profile:
        waiting[to] += 1
    below: list[list[str]] = [[] for _ in profile]

    def tree(agent: int) -> str:
        return f"{weights[agent]}({''.join(sorted(below[agent]))})"

    finished = [agent for agent, count in enumerate(waiting) if not count]
    for agent in finished:
        below[to := profile[agent]].append(tree(agent))
        waiting[to] -= 1
        if not waiting[to]:
            finished.append(to)
    cycles = []
    for agent in range(len(profile)):
        trees, member = [], agent
        while waiting[member]:
            trees.append(tree(member))
            waiting[member], member = 0, profile[member]
        if trees:
            cycles.append(min("".join(trees[k:] + trees[:k]) for k in range(len(trees))))
    return " ".join(sorted(cycles))


def _accuracy(game: Game, profile: Profile) -> mpq:
    """An agent without a guru counts as 0, as in its utility."""
    gurus: Iterable[int | None] = Forest(profile).gurus
    return sum((game.accuracies[guru] for guru in gurus if guru is not None), mpq(0)) / len(profile)


def _measured(game: Game, votes: Votes, profile: Profile) -> Shape:
    forest = Forest(profile)
    delegators = sum(to != agent for agent, to in enumerate(profile))
    longest = max(forest.depths[agent] for agent in forest.order)
    members = reduce(forest, *votes)
    powers = members.spread(planner.exact_banzhaf(members), len(profile), mpq(0))
    return Shape(named_profile(game, profile), delegators, gini(powers), longest)
