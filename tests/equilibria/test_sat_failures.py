"""A failure of the machine under the SAT solver is no verdict, and loses no finished work."""

import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from benchmarks.instances import random_game
from exactld import solve
from exactld.equilibria.engines.sat_engine import SatSolver
from exactld.formats.document import to_document
from exactld.model.deadline import Deadline
from exactld.model.errors import MachineError

LINUX = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's resource limits")


@LINUX
def test_memory_running_out_inside_the_solver():
    import resource

    solver = SatSolver()
    resource.prlimit(solver._worker._process.pid, resource.RLIMIT_CORE, (0, 0))
    resource.prlimit(solver._worker._process.pid, resource.RLIMIT_AS, (10**9, 10**9))
    solver.add([[200_000_000]])
    with pytest.raises(MachineError, match="memory runs out"):
        solver.propose([], Deadline())
    assert solve(random_game(4, 1), engine="sat").verdict == "live"


@LINUX
def test_a_full_disk_under_the_proof_exits_4_after_the_answer(saved, tmp_path):
    import resource

    game, folder = saved(to_document(random_game(6, 1))), tmp_path / "proof"
    done = subprocess.run(
        [sys.executable, "-m", "exactld", "solve", game, "--all", "--certificate", folder],
        capture_output=True,
        text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000)),
    )
    assert (done.returncode, done.stderr.count("\n"), folder.exists()) == (4, 1, False)
    assert "set TMPDIR" in done.stderr
    assert done.stdout.startswith("The game has exactly")


def test_a_proof_with_a_gap_is_not_written(monkeypatch, tmp_path):
    whole = SatSolver.proof
    monkeypatch.setattr(SatSolver, "proof", lambda solver: whole(solver)[::-2][::-1])
    with pytest.raises(MachineError, match="temporary file"):
        solve(random_game(6, 1), all=True, certificate=tmp_path)
    assert not any(tmp_path.iterdir())


def test_threads_do_not_share_a_solver():
    games = [random_game(5, 1, seed) for seed in range(4)]
    with ThreadPoolExecutor(2) as pool:
        found = pool.map(lambda game: solve(game, all=True, engine="sat").equilibria, games)
    assert list(found) == [solve(game, all=True).equilibria for game in games]
