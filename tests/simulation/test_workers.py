"""Losing a process, a worker or a scheduler stops a run with one line, and loses no instance."""

import multiprocessing
import os

import pytest

from exactld import experiment
from exactld.formats.journal import Journal
from exactld.jobs import cluster
from exactld.model.cores import process_count
from exactld.model.errors import MachineError
from exactld.report import experiment_files

SIZE = {"agents": 12, "instances": 20, "grid": [1]}
LOCAL = {"host": "127.0.0.1", "dashboard_address": None, "protocol": "tcp://"}


@pytest.fixture
def interrupted(tmp_path, monkeypatch):
    """Run, with a mishap once the first instance is saved. Then resume, and give the error."""
    monkeypatch.setattr(experiment_files, "plot", lambda *_: b"")
    monkeypatch.setattr(cluster, "_PATIENCE", 1)

    def run(mishap, **options):
        add, saved = Journal.add, []

        def add_then_fail(journal, entry):
            add(journal, entry)
            saved.append(entry)
            if len(saved) == 1:
                mishap()

        with monkeypatch.context() as patch, pytest.raises(MachineError) as failure:
            patch.setattr(Journal, "add", add_then_fail)
            experiment("B", tmp_path, **SIZE, **options)
        resumed = experiment("B", tmp_path, **SIZE, jobs=1)
        assert resumed.notices[0].startswith(f"{len(saved)} instances were already finished")
        return str(failure.value)

    return run


@pytest.mark.parametrize("lost", ["last worker", "scheduler"])
def test_a_cluster_that_loses_a_part(interrupted, lost):
    from dask import config
    from distributed import LocalCluster

    hasty = config.set({"distributed.comm.timeouts.connect": "1s"})
    with hasty, LocalCluster(n_workers=1, threads_per_worker=1, processes=False, **LOCAL) as local:
        part = local.scheduler if lost == "scheduler" else local.workers[0]
        message = interrupted(lambda: local.sync(part.close), scheduler=local.scheduler_address)
    assert lost in message
    assert "need exactld" not in message


def test_a_process_that_dies(interrupted):
    others = set(multiprocessing.active_children())

    def kill():
        (set(multiprocessing.active_children()) - others).pop().kill()

    assert "a worker process died" in interrupted(kill, jobs=2)


def test_windows_gets_at_most_61_processes(monkeypatch):
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(128), raising=False)
    for platform, expected in (("linux", (128, 100)), ("win32", (61, 61))):
        with monkeypatch.context() as patch:
            patch.setattr("sys.platform", platform)
            counts = process_count(None, 500), process_count(100, 500)
        assert counts == expected
