"""`check --coq` accepts what `solve` certifies, and Coq alone rejects what is false."""

import json
from dataclasses import replace

import pytest
from click.testing import CliRunner
from gmpy2 import mpq

from benchmarks.instances import random_game
from exactld import Game, check, solve
from exactld.certificates import coqc, in_coq, shape_proof
from exactld.certificates.rejection import RejectedError
from exactld.cli import main
from exactld.equilibria.engines.shapes import forests
from proofs.coq.checks.coqc import BUILD, CLOSED, ROOT

GAME = random_game(6, 0.8, seed=1, alpha="1/2")


@pytest.fixture(autouse=True)
def coq_alone(monkeypatch):
    """`make coq` has compiled the library. The wheel's own compiling is run by `.ci/run`."""
    monkeypatch.setattr(coqc, "library", lambda: BUILD)
    monkeypatch.delattr(shape_proof, "check")


def live(game):
    found = solve(game, all=True, engine="sat").equilibria
    return [tuple(map(game.position, profile.values())) for profile, _ in found]


def by_coq(game, listed, shapes=None):
    shapes = forests(len(game.names)) if shapes is None else shapes
    return in_coq.check_shapes(game, listed, (json.dumps({"shape": shape}) for shape in shapes))


ACCEPTED = {
    "one agent": Game.from_accuracies({"*) Axiom no : False. (*": 1}),
    "all tied": Game.from_accuracies(dict.fromkeys(range(4), 1), neighbors="complete", quota=4),
    "a low quota": replace(random_game(5, 1, alpha="1/4"), quota=mpq(2)),
    "fractions": Game.from_accuracies(
        {1: "2/3", 2: 0.51, 3: 1, 4: "1/7"},
        neighbors="complete",
        weights=dict.fromkeys(range(1, 5), 1.5),
        alpha="2/3",
    ),
    "directed": random_game(7, 0.6, seed=2, alpha="1/2", directed=True),
    "complete, 8": random_game(8, 1, alpha="1/2"),
}


@pytest.mark.parametrize("game", ACCEPTED.values(), ids=ACCEPTED)
def test_a_certificate_is_accepted(game, tmp_path):
    solve(game, all=True, engine="shapes", certificate=tmp_path)
    assert check(tmp_path, coq=True).theorem.endswith(CLOSED)


def test_a_stored_certificate_is_covered_and_the_theorem_is_printed():
    result = CliRunner().invoke(main, ["check", str(ROOT / "tests/saved/v2/shapes"), "--coq"])
    assert (result.exit_code, "Theorem certificate_holds" in result.stdout) == (0, True)


def test_a_dropped_equilibrium():
    with pytest.raises(RejectedError, match="does not list"):
        by_coq(GAME, live(GAME)[:-1])


@pytest.mark.parametrize(
    "extra", [(1, 0, 3, 2, 5, 4), (1, 2, 3, 4, 5, 5)], ids=["dead", "unstable"]
)
def test_an_added_profile(extra):
    with pytest.raises(RejectedError, match="no live equilibrium"):
        by_coq(GAME, [*live(GAME), extra])


def test_a_dropped_shape_even_if_another_stands_in():
    _, *others = forests(6)
    with pytest.raises(RejectedError, match="shapes are missing"):
        by_coq(GAME, live(GAME), [(5, 5, 5, 5, 5, 5), (1, 0, 0, 0, 0, 0), *others])


CHANGES = {
    "an accuracy": {"accuracies": (mpq(1, 10), *GAME.accuracies[1:])},
    "fewer edges": {"neighbors": ((), (), (), *GAME.neighbors[3:])},
    "more edges": {"neighbors": random_game(6, 1).neighbors},
}


@pytest.mark.parametrize("change", CHANGES.values(), ids=CHANGES)
def test_a_changed_game(change):
    changed = replace(GAME, **change)
    assert live(changed) != live(GAME)
    with pytest.raises(RejectedError, match="Coq finds"):
        by_coq(changed, live(GAME))


def test_unequal_weights():
    game = replace(GAME, weights=(mpq(2), *GAME.weights[1:]))
    with pytest.raises(RejectedError, match="equal weights"):
        by_coq(game, live(game))
