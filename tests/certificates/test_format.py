"""The checker builds formulas and candidates afresh, so what the rules give is part of the format.

A change of these digests would reject stored certificates. Those of version 1 are release 0.1.0's.
That the rules are sound is the matter of `test_soundness.py`.
"""

from contextlib import suppress
from functools import cache
from itertools import combinations, product
from zlib import crc32

import pytest

from exactld import Game
from exactld.certificates import circuit
from exactld.certificates.outcomes import outcome
from exactld.certificates.rejection import RejectedError
from exactld.certificates.rules import Formula
from exactld.certificates.seating import Agents, Seating, members
from exactld.model.errors import LimitError
from exactld.model.game import moved

ACCURACIES = {0: "0.9", 1: "0.6", 2: "0.6", 3: "0.45", 4: 1}
NETWORK = {0: [1, 3], 1: [0, 2], 2: [0, 1, 4], 3: [0, 1, 2, 4]}
GAMES = {
    "equal": {"weights": dict.fromkeys(range(5), 2), "quota": 5},
    "weighted": {"weights": {0: 2, 3: 0}, "quota": 3, "alpha": "1/2"},
    "alpha 0": {"weights": {1: 2}, "alpha": 0},
}
PROFILES = [(0, 1, 2, 3, 4), (0, 0, 1, 3, 4), (0, 0, 4, 0, 4), (1, 0, 2, 1, 4), (1, 1, 4, 2, 4)]
SETS = [(), (4,), (1, 1, 1), (2, 2, 0), *combinations(range(5), 2), (0, 1, 2), (4, 3, 2, 1)]


def game_of(name):
    return Game.from_accuracies(ACCURACIES, neighbors=NETWORK, **GAMES[name])


def digest(value):
    return f"{crc32(repr(value).encode()):08x}"


def calls():
    agents = range(5)
    yield from product(["define", "guru", "rescue", "shortcut"], agents)
    yield from product(["enough", "needed"], SETS)
    yield from product(["swing"], PROFILES[1::2], agents, SETS[::2])
    yield from product(["reply"], PROFILES, agents)
    yield from product(["shape"], PROFILES, agents, agents)
    yield from [("listed", PROFILES[1]), ("only-live",)]


@pytest.mark.parametrize(
    ("game", "expected"), [("equal", "a5f24171"), ("weighted", "98b045c8"), ("alpha 0", "1e564626")]
)
def test_the_clauses_of_version_1(game, expected):
    formula = Formula(game_of(game))
    for call in calls():
        with suppress(RejectedError):
            formula.apply(*call)
    assert digest([formula.clauses, list(map(tuple, formula.reasons))]) == expected


@pytest.mark.parametrize(
    ("call", "reason"),
    [
        (("enough", (1, 1, 1)), "do not hold the quota"),
        (("listed", (0, 1, 2, 3)), "no profile"),
        (("listed", (0, 1, 2, 3, 4, 0)), "no profile"),
        (("shape", (2, 1, 2, 3, 4), 0, 0), "no profile"),
    ],
)
def test_a_rule_tests_its_own_conditions(call, reason):
    with pytest.raises(RejectedError, match=reason):
        Formula(game_of("equal")).apply(*call)


def test_a_shape_may_be_only_so_deep(monkeypatch):
    monkeypatch.setattr("exactld.certificates.rules.DEEPEST_SHAPE", 3)
    formula = Formula(game_of("equal"))
    formula.apply("shape", (0, 0, 1, 3, 4), 2, 2)
    with pytest.raises(RejectedError, match="too deep"):
        formula.apply("shape", (0, 0, 1, 2, 4), 2, 2)


def test_a_formula_may_be_only_so_long(monkeypatch):
    monkeypatch.setattr(circuit, "MOST_CLAUSES", 3)
    formula = circuit.Circuit()
    formula.add()
    formula.add(circuit.FALSE, 2)
    assert formula.clauses == [[1], [-1], [2]]
    with pytest.raises(LimitError, match="passes 3 clauses"):
        formula.add(2)


SHAPES = [(0, 1, 2, 3, 4), (0, 0, 0, 3, 4), (0, 0, 1, 3, 3), (1, 1, 3, 3, 4), (0, 0, 0, 1, 2)]


@pytest.mark.parametrize(("alpha", "expected"), [(1, "c65de233"), ("1/4", "692ab27c")])
def test_the_candidates_of_version_2(alpha, expected):
    game, seen = Game.from_accuracies(ACCURACIES, neighbors=NETWORK, alpha=alpha), []
    for shape in SHAPES:
        swings = cache(lambda p, to, shape=shape: outcome(game, moved(shape, p, to), p)[0])
        seating = Seating(Agents(game), shape, swings)
        seen.append(seating.start())
        for order, first in product([(0, 3, 1, 4, 2), (2, 1, 4, 3, 0)], range(5)):
            seats = {}
            for turn, place in enumerate(order):
                seats[place] = (first + 2 * turn) % 5
                seen.append(list(map(members, seating.narrowed([31] * 5, seats, place))))
            seen.append((seating.profile(seats), seating.is_equilibrium(seats)))
    assert digest(seen) == expected


def test_a_counter_of_none_is_true_and_of_too_many_false():
    gates = [circuit.Circuit().at_least(count, [2]) for count in (-1, 0, 1, 2)]
    assert gates == [circuit.TRUE, circuit.TRUE, 2, circuit.FALSE]


def test_a_lone_agent_is_a_majority():
    assert Formula(Game.from_accuracies({0: 1})).majority() == 1
