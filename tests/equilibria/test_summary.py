"""The summary against the full list, and on any number of workers."""

from dataclasses import replace
from itertools import permutations, product

import pytest
from gmpy2 import mpq
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks.instances import random_game
from exactld import InputError, MachineError, power, solve
from exactld.equilibria.engines import reach
from exactld.equilibria.engines.bulk import extremes, search, seats
from exactld.equilibria.summary import shape_of
from exactld.formats.document import to_document
from exactld.formats.journal import Journal
from exactld.jobs import spreading
from exactld.model.game import read_profile
from exactld.model.votes import Votes
from tests.strategies import games

LOCAL = {"host": "127.0.0.1", "dashboard_address": None, "protocol": "tcp://"}


def played(game, profile):
    return replace(game, choices=read_profile(game, profile))


def accuracy(game):
    return sum(game.accuracies[g] for g in game.forest.gurus if g is not None) / len(game.names)


def assert_sums_up_the_list(game):
    weights, summary = Votes.of(game).weights, solve(game, summary=True, engine="shapes")
    listed = [played(game, found.profile) for found in solve(game, all=True).equilibria]
    profiles = {one.choices for one in listed}
    shown = [played(game, shape.profile) for shape in summary.shapes]
    assert summary.complete
    assert summary.unique == (len(listed) == 1)
    assert sorted(shape_of(one.choices, weights) for one in shown) == sorted(
        {shape_of(profile, weights) for profile in profiles}
    )
    for shape, one in zip(summary.shapes, shown, strict=True):
        assert one.choices in profiles
        assert shape.gini == power(one).gini_lower
        assert shape.delegators == sum(name != to for name, to in shape.profile.items())
        assert shape.longest_chain == max(len(one.forest.chain(v)) for v in one.forest.order) - 1
    for extreme, best in ((summary.least_accurate, min), (summary.most_accurate, max)):
        if listed:
            one = played(game, extreme.profile)
            assert extreme.accuracy == accuracy(one) == best(map(accuracy, listed))
            assert extreme.proved
            assert one.choices in profiles
        else:
            assert extreme is None


@given(games(most=5, weight=st.integers(0, 4), alphas=[0, "1/4", "1/2", "0.333", 1]))
@settings(max_examples=40)
def test_small_games_with_weights(game):
    assert_sums_up_the_list(game)


@pytest.mark.parametrize(
    ("agents", "density", "alpha", "heaviest"),
    [
        *((12, 0.75, 1, 1), (12, 0.3, "1/2", 1), (10, 0.75, "1/2", 1), (9, 0.6, "1/4", 1)),
        *((9, 0.25, 0, 1), (7, 0.9, "3/4", 3)),
    ],
)
def test_random_games(agents, density, alpha, heaviest, monkeypatch):
    monkeypatch.setattr(seats, "_FEW_ROWS", 4)
    monkeypatch.setattr(search, "_SEARCHED", 7)
    assert_sums_up_the_list(random_game(agents, density, 1, alpha, heaviest=heaviest))


def test_accuracies_too_long_for_a_machine_word():
    game = random_game(7, 1, 1, "1/2")
    longer = tuple(q - mpq(k, 10**30) for k, q in enumerate(game.accuracies))
    assert_sums_up_the_list(replace(game, accuracies=longer))


def test_a_shape_is_a_profile_up_to_renaming():
    weights, agents = (1, 1, 1, 2), range(4)
    renamings = [(*first, 3) for first in permutations(range(3))]
    pairs = {
        (
            shape_of(profile, weights),
            min(tuple(new[profile[new.index(v)]] for v in agents) for new in renamings),
        )
        for profile in product(agents, repeat=4)
    }
    assert len(pairs) == len(dict(pairs)) == len({least for _, least in pairs})


def test_what_is_cut_short_is_not_called_proved(monkeypatch, run, saved):
    game = random_game(10, 0.75, 1, "1/2")
    stopped = solve(game, summary=True, timeout=0)
    assert (stopped.complete, stopped.unique, stopped.verdict) == (False, False, "undecided")
    monkeypatch.setattr(extremes, "_MOST_ROWS", 0)
    result = solve(game, summary=True)
    assert (result.complete, result.least_accurate.proved) == (True, False)
    assert "at most 0." in run("solve", saved(to_document(game)), "--summary").stdout


def test_the_command(run, run_json, saved):
    file = saved(to_document(random_game(10, 0.75, 1, "1/2")))
    assert "--summary says" in run("solve", file, "--all").stdout
    assert "Gini of power" in run("solve", file, "--summary", "--plot", "shapes.svg").stdout
    answer = run_json("solve", file, "--summary")
    assert list(answer["shapes"][0]) == ["profile", "delegators", "gini", "longest_chain"]
    assert list(answer["most_accurate"]) == ["profile", "accuracy", "proved"]
    assert "no dead one" in run("solve", "example:no-equilibrium-6", "--summary").stdout
    assert "--resume is ignored" in run("solve", file, "--resume", "unused").stderr
    run("solve", file, "--summary", "--certificate", "proof", code=2)


@pytest.fixture
def game_of_many_tasks(monkeypatch):
    monkeypatch.setattr(reach, "_GROWN_FROM", 1)
    monkeypatch.setattr(search, "_SEATED", 10)
    monkeypatch.setattr(spreading, "_ALONE", 0)
    return random_game(11, 0.75, 1)


@pytest.mark.parametrize("wanted", ["summary", "all"])
def test_the_answer_does_not_depend_on_the_workers(game_of_many_tasks, wanted):
    from distributed import LocalCluster

    options = {wanted: True, "engine": "shapes"}
    alone = solve(game_of_many_tasks, **options)
    assert solve(game_of_many_tasks, jobs=2, **options) == alone
    with LocalCluster(n_workers=2, threads_per_worker=1, processes=False, **LOCAL) as cluster:
        assert solve(game_of_many_tasks, scheduler=cluster.scheduler_address, **options) == alone


@pytest.mark.parametrize("wanted", ["summary", "all"])
def test_a_stopped_search_goes_on(game_of_many_tasks, wanted, tmp_path, monkeypatch):
    game, add, added = game_of_many_tasks, Journal.add, []

    def add_a_few(journal, entry):
        if len(added) == 20:
            raise MachineError("lost.")
        added.append(add(journal, entry))

    with monkeypatch.context() as patch, pytest.raises(MachineError):
        patch.setattr(Journal, "add", add_a_few)
        solve(game, resume=tmp_path, **{wanted: True})
    expected = solve(game, engine="shapes", **{wanted: True})
    for _ in range(2):
        resumed = solve(game, resume=tmp_path, **{wanted: True})
        assert replace(resumed, notices=()) == expected
        assert resumed.notices[-1].facts["tasks"] >= 20
    with pytest.raises(InputError, match=r"whose alpha is .* a new --resume"):
        solve(replace(game, alpha=mpq(1, 2)), resume=tmp_path, **{wanted: True})
