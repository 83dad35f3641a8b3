"""Version 2: every forest shape, each with a case analysis of its seatings.

With equal weights everyone has a guru in a live equilibrium, so the equilibrium is a seating of
some shape. The list of shapes proves itself complete: they all differ, and between them they have
as many seatings as there are forests on n named agents, (n + 1)^(n - 1) by Cayley's formula.
"""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from functools import cache, reduce
from math import factorial, prod
from operator import or_
from typing import Any

from exactld.certificates import strict
from exactld.certificates.encoding import Tree
from exactld.certificates.outcomes import chain, outcome
from exactld.certificates.rejection import part, require
from exactld.certificates.rules import DEEPEST_SHAPE, subtrees
from exactld.certificates.seating import Agents, Candidates, Seating, Seats, members
from exactld.model.game import Game, Profile, moved
from exactld.model.progress import advance


def check(game: Game, listed: Collection[Profile], lines: Iterable[str]) -> None:
    """Return only if the listed profiles are exactly the live equilibria."""
    count, agents = len(game.names), Agents(game)
    require(len(set(game.weights)) == 1 and game.alpha, "shapes need equal weights and alpha > 0")
    require(count <= DEEPEST_SHAPE, "there are too many agents for shapes")
    seen: set[tuple[Tree, ...]] = set()
    found: set[Profile] = set()
    covered = 0
    for number, line in enumerate(lines, 1):
        advance("Checking shapes", number)
        with part(f"line {number}"):
            entry = strict.parse(line)
            strict.require_keys(entry, ("shape",), ("unwanted", "cases"))
            require(len(entry) == 2, "it needs either `unwanted` or `cases`")
            shape = _read_shape(entry["shape"], count)
            trees = subtrees((1,) * count, shape)
            forest = tuple(sorted(trees[place] for place, up in enumerate(shape) if up == place))
            require(forest not in seen, "this shape came before")
            seen.add(forest)
            covered += _profiles(forest, count)
            found.update(_equilibria(_seating(game, agents, shape), entry))
    require(covered == (count + 1) ** (count - 1), "some shapes are missing")
    require(found.issubset(listed), "it shows an equilibrium that the claim does not list")
    require(found.issuperset(listed), "the claim lists a profile that is no live equilibrium")


def _read_shape(given: Any, count: int) -> Profile:
    strict.require_positions(given, count)
    require(len(given) == count, "a shape needs a place for each agent")
    require(all(chain(given, place) for place in range(count)), "a place has no guru")
    return tuple(given)


def _profiles(forest: tuple[Tree, ...], agents: int) -> int:
    """How many profiles have this shape."""
    return factorial(agents) // _symmetries(forest)


def _symmetries(forest: tuple[Tree, ...]) -> int:
    """In how many ways the places can be swapped without changing the forest."""
    return prod(
        factorial(copies) * _symmetries(below) ** copies
        for (_, below), copies in Counter(forest).items()
    )


def _seating(game: Game, agents: Agents, shape: Profile) -> Seating:
    @cache
    def swings(place: int, target: int) -> int:
        return outcome(game, moved(shape, place, target), place)[0]

    return Seating(agents, shape, swings)


def _equilibria(seating: Seating, entry: dict[str, Any]) -> list[Profile]:
    if "unwanted" in entry:
        strict.require_positions(entry["unwanted"], len(seating.shape))
        _require_crowded([seating.willing(place) for place in set(entry["unwanted"])])
        return []
    require(type(entry["cases"]) is list, "the cases must be a list")
    steps = iter(entry["cases"])
    found = list(_cases(seating, seating.start(), {}, steps))
    require(not list(steps), "there are more steps than cases")
    return found


def _cases(
    seating: Seating, candidates: Candidates, seats: Seats, steps: Iterator[Any]
) -> Iterator[Profile]:
    """A step is a list of crowded places, or one place at which to try every candidate."""
    if len(seats) == len(candidates):
        if seating.is_equilibrium(seats):
            yield seating.profile(seats)
        return
    step: Any = next(steps, None)
    require(step is not None, "a case is left open")
    strict.require_positions(step if type(step) is list else [step], len(candidates))
    if type(step) is list:
        _require_crowded([candidates[place] for place in set(step)])
        return
    require(step not in seats, "a place is seated twice")
    for agent in members(candidates[step]):
        more = seats | {step: agent}
        yield from _cases(seating, seating.narrowed(candidates, more, step), more, steps)


def _require_crowded(candidates: Candidates) -> None:
    between_them = reduce(or_, candidates, 0).bit_count()
    require(between_them < len(candidates), "these places have enough candidates")
