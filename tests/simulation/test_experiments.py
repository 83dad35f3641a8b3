import csv
import json
import signal
import socket
import subprocess
import sys
import time
from dataclasses import replace

import pytest

from exactld import Game, InputError, experiment
from exactld.jobs import cluster as on_dask
from exactld.jobs import experimenting
from exactld.report import experiment_files
from exactld.simulation.instances import draw_game
from exactld.simulation.measures import MEASURES, measure

SMALL = {"agents": 8, "instances": 3, "grid": [0, "1/2"], "jobs": 1}


@pytest.fixture
def small(tmp_path, monkeypatch):
    """Run a small experiment, without the seconds that its plots would take."""
    monkeypatch.setattr(experiment_files, "plot", lambda *_: b"")
    return lambda out="out", name="B", **changes: experiment(
        name, tmp_path / out, **SMALL | changes
    )


def test_the_measures_of_a_small_profile():
    accuracies = {1: 0.6, 2: 0.6, 3: 0.9, 4: 0.7}
    game = Game.from_accuracies(accuracies, delegations={1: 2, 2: 3}, quota=3)
    # The winning coalitions are 123, 234 and 1234, so DB is 1/8, 3/8, 3/8 and 1/8.
    assert measure(game) == {
        "delegator_ratio": 0.5,
        "longest_chain": 2,
        "mean_chain": 1,
        "min_db": 0.125,
        "max_db": 0.375,
        "mean_db": 0.25,
        "gini": 0.25,
        "weighted_accuracy": 0.85,
    }
    assert measure(replace(game, choices=(1, 0, 3, 2)))["weighted_accuracy"] == 0


def test_the_command_writes_tidy_rows_plots_and_one_page(run_json, tmp_path):
    run_json("experiment", "C", "--out", "out", "--agents", 10, "--instances", 2, "--seed", 5)
    rows = list(csv.DictReader((tmp_path / "out/results.csv").read_text().splitlines()))
    assert [(float(row["quota"]), row["instance"], row["rule"]) for row in rows] == [
        (quota, k, rule) for quota in (6, 7, 8, 9) for k in "12" for rule in ("ibrd", "osi")
    ]
    assert set(MEASURES) <= set(rows[0])
    assert json.loads((tmp_path / "out/settings.json").read_text())["seed"] == 5
    page = (tmp_path / "out/report.html").read_text()
    assert page.count('src="data:image/png;base64,iVBOR') == page.count("src=") == len(MEASURES)


def test_means_lie_within_their_intervals(small):
    result = small(instances=12)
    for row in result.means():
        chosen = [
            r for r in result.rows() if (r["alpha"], r["rule"]) == (row["alpha"], row["rule"])
        ]
        assert row["mean"] == pytest.approx(sum(r[row["measure"]] for r in chosen) / 12)
        assert row["lower"] - 1e-12 <= row["mean"] <= row["upper"] + 1e-12


@pytest.mark.parametrize("agents", [9, 20])
@pytest.mark.parametrize("family", ["random", "small-world", "regular", "scale-free"])
def test_each_family_comes_near_the_density(small, family, agents):
    grid = [0, 0.3, 0.45] if family == "scale-free" else [0, 0.3, 0.8, 1]
    for row in small(name="A", network=family, agents=agents, grid=grid, instances=1).rows():
        assert row["edges"] / agents / (agents - 1) == pytest.approx(row["density"], abs=0.16)


def test_the_users_own_network(small, saved):
    result = small(network=saved("a b\nb c\n", "edges.txt"), undirected=True, agents=None)
    assert draw_game(result.settings, "0", 1).neighbors == ((1,), (0, 2), (1,))


def test_accuracies_are_shared_unless_fresh_ones_are_asked_for(small):
    for kind, vectors in (("shared", 1), ("fresh", 3)):
        settings = small(kind, accuracies=kind).settings
        assert len({draw_game(settings, "0", k).accuracies for k in (1, 2, 3)}) == vectors


def test_a_seed_gives_the_same_rows_on_any_number_of_cores(small):
    rows = small(power="sampled").rows()
    assert rows == small("two", power="sampled", jobs=2).rows()
    assert rows != small("other", power="sampled", seed=1).rows()


def test_a_dask_cluster_gives_the_same_rows(small):
    from distributed import LocalCluster

    options = {"host": "127.0.0.1", "dashboard_address": None, "worker_dashboard_address": None}
    with LocalCluster(n_workers=2, threads_per_worker=1, **options) as cluster:
        rows = small(power="sampled", scheduler=cluster.scheduler_address).rows()
        done = cluster.scheduler.n_tasks
    assert done == 6
    assert rows == small("local", power="sampled").rows()


def test_a_killed_run_resumes_and_loses_nothing(small, tmp_path, monkeypatch):
    journal, size = tmp_path / "out/journal.jsonl", {"agents": 20, "instances": 40}
    command = [sys.executable, "-m", "exactld", "experiment", "B", "--grid=0,1/2", "--jobs=2"]
    options = [f"--{key}={value}" for key, value in (size | {"out": journal.parent}).items()]
    with subprocess.Popen(command + options) as process:
        while process.poll() is None and not (journal.exists() and journal.stat().st_size > 3000):
            time.sleep(0.002)
        process.kill()
    assert process.returncode == -signal.SIGKILL
    finished = journal.read_bytes().count(b"\n")
    journal.write_bytes(journal.read_bytes() + b'{"version": 1, "chec')
    whole, calls, run_instance = small("whole", **size).rows(), [], experimenting.run_instance
    monkeypatch.setattr(
        experimenting, "run_instance", lambda *a: calls.append(a) or run_instance(*a)
    )
    assert small(**size).rows() == small(**size).rows() == whole
    assert len(calls) == 80 - finished


def test_results_of_other_settings_are_never_mixed_in(small, tmp_path):
    rows, other = small().rows(), small("other", seed=1)
    with pytest.raises(InputError, match="whose seed is '0', not '1'"):
        small(seed=1)
    (tmp_path / "out/journal.jsonl").write_bytes((tmp_path / "other/journal.jsonl").read_bytes())
    assert small().rows() == rows != other.rows()


def test_a_users_file_is_not_overwritten(small, saved, tmp_path):
    saved("mine", "results.csv")
    with pytest.raises(InputError, match=r"would overwrite results\.csv"):
        small(".")
    assert (tmp_path / "results.csv").read_text() == "mine"


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"alpha": 1}, "--grid"),
        ({"grid": [2]}, r"in \[0, 1\]"),
        ({"grid": []}, "at least one"),
        ({"quota": 9}, "total weight, 8"),
        ({"agents": 301}, "2 to 300"),
        ({"network": "tiny-world"}, "small-world"),
    ],
)
def test_bad_settings_leave_no_folder(small, tmp_path, changes, message):
    with pytest.raises(InputError, match=message):
        small(**changes)
    assert not (tmp_path / "out").exists()


def test_a_scheduler_that_is_not_there(small, monkeypatch):
    monkeypatch.setattr(on_dask, "_PATIENCE", 0.3)
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        for address in (f"127.0.0.1:{silent.getsockname()[1]}", "nonsense://"):
            with pytest.raises(InputError, match="no Dask scheduler answers"):
                small(scheduler=address)
