"""Version 2: no list of shapes and cases may pass for a wrong list of equilibria."""

import json
import shutil
from dataclasses import replace
from math import factorial
from pathlib import Path

import pytest
from gmpy2 import mpq

from exactld import Game, check
from exactld.certificates import shape_proof, strict
from exactld.certificates.rejection import RejectedError

SAVED = Path(__file__).parents[1] / "saved/v2/shapes"
GAME = strict.read_game(json.loads((SAVED / "game.json").read_text()))


@pytest.fixture
def proof():
    found = json.loads((SAVED / "claim.json").read_text())["equilibria"]
    listed = {tuple(map(GAME.position, entry["profile"].values())) for entry in found}
    return listed, list(map(json.loads, (SAVED / "shapes.jsonl").read_text().splitlines()))


def rejection(listed, entries, game=GAME):
    with pytest.raises(RejectedError) as caught:
        shape_proof.check(game, listed, map(json.dumps, entries))
    return str(caught.value)


def test_the_list_must_be_neither_short_nor_long(proof):
    listed, entries = proof
    assert "does not list" in rejection(set(list(listed)[1:]), entries)
    assert "no live equilibrium" in rejection(listed | {(0, 0, 1, 2, 3)}, entries)


def test_every_shape_must_be_there_once(proof):
    listed, entries = proof
    for k in (0, len(entries) - 1):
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
    assert "equal weights" in rejection(*proof, replace(GAME, weights=(*GAME.weights[1:], mpq(2))))
    assert "alpha > 0" in rejection(*proof, replace(GAME, alpha=mpq(0)))
    assert "too many agents" in rejection(*proof, Game.from_accuracies(dict.fromkeys(range(31), 1)))
    assert "missing" in rejection(set(), [], Game.from_accuracies(dict.fromkeys(range(30), 1)))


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
    shutil.copytree(SAVED, tmp_path, dirs_exist_ok=True)
    claim = tmp_path / "claim.json"
    claim.write_text(json.dumps(json.loads(claim.read_text()) | change))
    assert check(tmp_path).reason == reason


def test_a_fault_is_laid_at_its_file_and_line(tmp_path):
    shutil.copytree(SAVED, tmp_path, dirs_exist_ok=True)
    assert check(tmp_path).proves.endswith("exactly 4 live.")
    (tmp_path / "shapes.jsonl").write_text("{}")
    assert check(tmp_path).reason == "shapes.jsonl: line 1: the key 'shape' is missing."


def test_the_profiles_of_a_shape_are_counted_without_rounding():
    chain = (1, ())
    for _ in range(24):
        chain = (1, (chain,))
    assert shape_proof._profiles((chain,), 25) == factorial(25)
