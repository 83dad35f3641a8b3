"""What earlier releases stored must open in this one. Never write these files anew."""

import shutil
from fractions import Fraction
from pathlib import Path

import pytest

from exactld import check, experiment, load
from exactld.jobs import experimenting

FIRST = Path(__file__).parent / "saved" / "v1"


def test_a_version_1_game():
    game = load(FIRST / "game.json")
    assert (game.names, game.weights) == (("ann", "bo", "3"), (1, 2, 1.5))
    assert (game.choices, game.neighbors) == ((1, 1, None), ((1,), (), (0, 1)))
    assert (game.quota, game.alpha) == (Fraction(27, 10), 0.5)
    assert [100 * accuracy for accuracy in game.accuracies] == [51, 90, 70]


@pytest.mark.parametrize(
    ("folder", "proves"),
    [
        ("none", "no equilibrium"),
        ("one", "at least 1 live"),
        ("live", "exactly 4 live"),
        ("all", "live and"),
    ],
)
def test_version_1_certificates_which_between_them_use_every_rule(folder, proves):
    assert proves in check(FIRST / folder).proves


def test_a_version_1_experiment_opens_with_nothing_run_again(tmp_path, monkeypatch):
    folder = shutil.copytree(FIRST / "experiment", tmp_path / "copy")
    monkeypatch.setattr(experimenting, "run_instance", lambda *_: pytest.fail("it ran again"))
    experiment("B", folder, agents=8, instances=2, grid=[0, "1/2"], jobs=1)
    assert (folder / "results.csv").read_text() == (FIRST / "experiment/results.csv").read_text()


def test_a_version_2_election():
    election = load(FIRST.with_name("v2") / "election.json")
    assert (election.weights, election.choices, election.quota) == ((4, 0, 1), (0, 0, 2), 4)
    assert (election.min_members, [30 * p for p in election.support]) == (2, [27, 10, 15])


def test_a_version_2_certificate():
    assert "exactly 4 live" in check(FIRST.with_name("v2") / "shapes").proves


@pytest.mark.parametrize(
    ("folder", "proves"), [("abstainer", "exactly 1 live"), ("abstainer-none", "no equilibrium")]
)
def test_a_version_1_certificate_with_an_abstainer(folder, proves):
    checked = check(FIRST / folder)
    assert proves in checked.proves
    assert [notice.code for notice in checked.notices] == ["abstainers"]
