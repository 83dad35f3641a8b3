"""Version 2: no list of shapes and cases may pass for a wrong list of equilibria."""

import json
from dataclasses import replace
from functools import cache
from itertools import permutations
from tempfile import TemporaryDirectory

import pytest
from gmpy2 import mpq
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks.instances import random_game
from exactld import check, solve
from exactld.certificates import shape_proof
from exactld.certificates.outcomes import outcome
from exactld.certificates.rejection import RejectedError
from exactld.certificates.seating import Agents, Seating
from exactld.equilibria.engines.shapes import ShapeSearch, forests
from exactld.model.deadline import Deadline
from exactld.model.game import moved
from tests import reference
from tests.hard_games import HARD
from tests.strategies import games

EQUAL = games(least=2, weight=st.just(1), alphas=["1/4", "1/2", 1])
GAME = random_game(5, 1, seed=2, alpha="1/2")


def live(game):
    return set(reference.listed(game, solve(game, all=True, engine="enumerate")))


@pytest.fixture
def proof():
    search = ShapeSearch(GAME, Deadline(), certify=True)
    return set(search.equilibria()), list(map(json.loads, search.proof))


def rejection(listed, entries, game=GAME):
    with pytest.raises(RejectedError) as caught:
        shape_proof.check(game, listed, map(json.dumps, entries))
    return str(caught.value)


@given(EQUAL)
@settings(max_examples=40)
def test_true_certificates_pass(game):
    with TemporaryDirectory() as folder:
        result = solve(game, all=True, engine="shapes", certificate=folder)
        assert set(reference.listed(game, result)) == live(game)
        assert check(folder).valid


@given(EQUAL, st.randoms(use_true_random=False))
@settings(max_examples=40)
def test_in_no_order_of_seating_is_an_equilibrium_struck(game, rng):
    agents, found = Agents(game), set()
    for shape in forests(len(game.names)):
        swings = cache(lambda p, to, shape=shape: outcome(game, moved(shape, p, to), p)[0])
        seating = Seating(agents, shape, swings)
        order, start = rng.sample(seating.places, len(shape)), seating.start()
        for occupants in permutations(agents.all):
            candidates, seats = start, {}
            for place, agent in zip(order, occupants, strict=True):
                if not candidates[place] >> agent & 1:
                    break
                seats[place] = agent
                candidates = seating.narrowed(candidates, seats, place)
            else:
                found.update([seating.profile(seats)] * seating.is_equilibrium(seats))
    assert found == live(game)


@given(EQUAL, st.data())
@settings(max_examples=60)
def test_a_proof_passes_for_another_game_only_if_the_list_is_still_right(game, data):
    search = ShapeSearch(game, Deadline(), certify=True)
    listed = set(search.equilibria())
    agent = data.draw(st.integers(0, len(game.names) - 1))
    accuracy = mpq(data.draw(st.integers(1, 10)), 10)
    other = replace(game, accuracies=moved(game.accuracies, agent, accuracy))
    if live(other) != listed:
        rejection(listed, map(json.loads, search.proof), other)
    shape_proof.check(game, listed, search.proof)


def test_the_list_must_be_neither_short_nor_long(proof):
    listed, entries = proof
    assert "does not list" in rejection(set(list(listed)[1:]), entries)
    assert "no live equilibrium" in rejection(listed | {(0, 0, 1, 2, 3)}, entries)


def test_every_shape_must_be_there_once(proof):
    listed, entries = proof
    for k in range(len(entries)):
        assert rejection(listed, entries[:k] + entries[k + 1 :]) == "some shapes are missing"
    renamed = {"shape": [1, 2, 3, 4, 4], "unwanted": [0]}
    assert rejection(listed, [*entries, renamed]) == "line 21: this shape came before"


VOTERS = [0, 1, 2, 3, 4]


@pytest.mark.parametrize(
    ("entry", "reason"),
    [
        ({"shape": VOTERS}, "either"),
        ({"shape": VOTERS, "unwanted": [], "cases": []}, "either"),
        ({"shape": VOTERS, "trust": []}, "does not belong"),
        ({"shape": [0, 1, 2, 3], "cases": []}, "a place for each"),
        ({"shape": [0, 1, 2, 3, -1], "cases": []}, "unknown"),
        ({"shape": [0, 1, 2, 4, 3], "cases": []}, "no guru"),
        ({"shape": VOTERS, "unwanted": []}, "enough candidates"),
        ({"shape": VOTERS, "unwanted": VOTERS}, "enough candidates"),
        ({"shape": VOTERS, "unwanted": [0] * 6}, "enough candidates"),
        ({"shape": VOTERS, "unwanted": [-1, *VOTERS]}, "unknown"),
        ({"shape": VOTERS, "cases": {}}, "must be a list"),
        ({"shape": VOTERS, "cases": []}, "left open"),
        ({"shape": VOTERS, "cases": [VOTERS]}, "enough candidates"),
        ({"shape": VOTERS, "cases": [[0] * 6]}, "enough candidates"),
        ({"shape": VOTERS, "cases": [[-1, *VOTERS]]}, "unknown"),
        ({"shape": VOTERS, "cases": [5]}, "unknown"),
        ({"shape": VOTERS, "cases": [0, 0]}, "seated twice"),
    ],
)
def test_a_faulty_line_is_rejected(entry, reason):
    assert reason in rejection(set(), [entry])


def test_steps_may_be_neither_missing_nor_left_over(proof):
    listed, entries = proof
    entries[-1]["cases"].append(0)
    assert "more steps" in rejection(listed, entries)
    del entries[-1]["cases"][-2:]
    assert "left open" in rejection(listed, entries)


def test_shapes_prove_nothing_outside_their_range(proof):
    assert "equal weights" in rejection(*proof, HARD["weighted-5"])
    assert "alpha > 0" in rejection(*proof, replace(GAME, alpha=mpq(0)))
    assert "too many agents" in rejection(*proof, random_game(31, 0))


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"scope": "all"}, "claim.json: shapes cover only the live equilibria."),
        ({"version": 1}, "reasons.jsonl: there is no such file."),
        ({"version": "2"}, "claim.json: it has no version."),
        ({"proved": True}, "claim.json: the key 'proved' does not belong here."),
    ],
)
def test_the_claim_cannot_be_widened(tmp_path, change, reason):
    solve(GAME, all=True, engine="shapes", certificate=tmp_path)
    claim = tmp_path / "claim.json"
    claim.write_text(json.dumps(json.loads(claim.read_text()) | change))
    assert check(tmp_path).reason == reason


def test_one_version_replaces_the_other(tmp_path):
    for engine, files in (("sat", 6), ("shapes", 3), ("sat", 6)):
        solve(GAME, all=True, engine=engine, certificate=tmp_path)
        assert (check(tmp_path).valid, len(list(tmp_path.iterdir()))) == (True, files)
