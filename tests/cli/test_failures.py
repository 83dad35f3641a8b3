"""A failure is no verdict: it exits with 4, and never with 1."""

import errno
import os
import subprocess
import sys
from pathlib import Path

import pytest

from exactld.formats.files import write_atomically

EXACTLD = [sys.executable, "-m", "exactld"]
TRUE = ["verify", "example:published-6", "--profile", "1:3"]
FULL = Path("/dev/full")
has_full_disk = pytest.mark.skipif(not FULL.exists(), reason="needs /dev/full")


@has_full_disk
@pytest.mark.parametrize("words", [TRUE, TRUE[:2], ["--version"], ["power", "--help"]])
def test_output_to_a_full_disk(words):
    with FULL.open("w") as full:
        done = subprocess.run([*EXACTLD, *words], stdout=full, stderr=subprocess.PIPE, text=True)
    assert done.returncode == 4
    assert done.stderr == "Error: no space left on device; the command did not finish.\n"


@has_full_disk
@pytest.mark.parametrize("words", [TRUE, ["nonsense"]])
def test_messages_to_a_full_disk(words):
    with FULL.open("w") as full:
        assert subprocess.run([*EXACTLD, *words], stdout=full, stderr=full).returncode == 4


def test_help_into_a_closed_pipe():
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run([*EXACTLD, "--help"], stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (done.returncode, done.stderr) == (141, b"")


@pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's C library")
def test_a_library_that_ends_the_process_refutes_nothing():
    program = (
        "import ctypes, exactld.cli.verify as command; from exactld.cli import run\n"
        "command.read_game = lambda _: ctypes.CDLL(None).exit(1); run()"
    )
    assert subprocess.run([sys.executable, "-c", program, *TRUE]).returncode == 4
    assert subprocess.run([*EXACTLD, *TRUE[:2]], capture_output=True).returncode == 1


def failing(monkeypatch, error):
    def fail(*_):
        raise error

    monkeypatch.setattr("exactld.cli.verify.read_game", fail)


@pytest.mark.parametrize(
    ("error", "message"),
    [
        (MemoryError(), "out of memory"),
        (ZeroDivisionError("two\nlines"), "itself failed (ZeroDivisionError"),
        (EOFError(), "itself failed"),
        (ImportError("no flint"), "could not be loaded"),
        (OSError(errno.EIO, "Input/output error", "proof"), "proof: input/output error"),
    ],
)
def test_any_failure_is_one_line(run, monkeypatch, error, message):
    failing(monkeypatch, error)
    (line,) = run(*TRUE, code=4).stderr.splitlines()
    assert message in line


def test_a_closed_pipe_as_windows_reports_it(run, monkeypatch):
    failing(monkeypatch, OSError(errno.EINVAL, "Invalid argument"))
    run(*TRUE, code=4)
    monkeypatch.setattr("exactld.cli.failures._ON_WINDOWS", True)
    assert run(*TRUE, code=141).stderr == ""


def test_a_full_disk_is_a_failure_and_a_bad_place_is_bad_input(run, saved, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    solve = ["solve", "example:published-6", "--certificate"]
    assert "another place" in run(*solve, saved("") / "proof", code=2).stderr
    monkeypatch.setattr("os.fsync", full)
    assert "make room" in run(*solve, "proof", code=4).stderr


@pytest.mark.skipif(sys.platform == "win32", reason="needs links and permissions")
def test_a_link_and_permissions_survive_a_write(saved, tmp_path):
    (target := saved("old")).chmod(0o600)
    (link := tmp_path / "link").symlink_to(target)
    write_atomically({link: "new"})
    assert (link.is_symlink(), target.read_text()) == (True, "new")
    assert target.stat().st_mode & 0o777 == 0o600
