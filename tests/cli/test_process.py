"""The command as a real process: pipes, signals and limits."""

import gzip
import json
import os
import re
import signal
import subprocess
import sys
import time

import pytest

from benchmarks.instances import random_game, token_holders
from exactld.cli import main
from exactld.formats.document import to_document

EXACTLD = [sys.executable, "-m", "exactld"]
PIPES = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
POSIX = pytest.mark.skipif(sys.platform == "win32", reason="needs signals and resource limits")


@pytest.mark.parametrize("command", main.list_commands(None))
def test_every_help_has_an_example(run, command):
    assert re.search(rf"Examples?:.*\n +exactld {command} ", run(command, "--help").stdout, re.S)


def test_a_reader_that_leaves_early_causes_no_noise(saved):
    table = saved("name\n" + "".join(f"voter{k}\n" for k in range(3000)))
    with subprocess.Popen([*EXACTLD, "power", table, "--format=csv"], **PIPES) as process:
        assert process.stdout.readline().startswith("name,")
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == ("", 141)


@POSIX
@pytest.mark.parametrize("engine", ["auto", "sat", "z3", "enumerate"])
def test_ctrl_c_stops_every_engine(saved, engine):
    # The process says when it has loaded, as a signal before then meets Python's own handler.
    start = "import exactld.cli.solve, exactld.cli, z3; print(flush=True); exactld.cli.main()"
    game = saved(to_document(random_game(18, 1)))
    words = [sys.executable, "-c", start, "solve", game, "--all", "--engine", engine]
    with subprocess.Popen(words, **PIPES, preexec_fn=_interruptible) as process:
        try:
            process.stdout.readline()
            time.sleep(1)
            process.send_signal(signal.SIGINT)
            found, said = process.communicate(timeout=60)
        finally:
            process.kill()
    assert found.startswith("Undecided: the search was stopped. Found so far")
    assert (said, process.returncode) == ("Interrupted.\n", 130)


def _interruptible():
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # a test run in the background ignores it


def test_the_command_line_uses_one_blas_thread():
    program = (
        "from exactld.cli import main; main(['examples'], standalone_mode=False)\n"
        "import numpy, threadpoolctl\n"
        "print(all(pool['num_threads'] == 1 for pool in threadpoolctl.threadpool_info()))"
    )
    unset = {name: value for name, value in os.environ.items() if "THREADS" not in name}
    done = subprocess.run([sys.executable, "-c", program], env=unset, **PIPES)
    assert done.stdout.endswith("True\n")


def test_the_help_groups_every_command_by_job(run):
    listing = run("--help").stdout.partition("Power in an election:")[2]
    assert re.findall(r"^  (\w+) ", listing, re.MULTILINE) == main.list_commands(None)
    assert re.search(r"Equilibria of a game:\n  verify ", listing)


def _capped():
    import resource

    resource.setrlimit(resource.RLIMIT_DATA, (1_500_000_000,) * 2)
    resource.setrlimit(resource.RLIMIT_CPU, (20,) * 2)


def _game(count):
    return json.dumps([{"name": k, "accuracy": 0.6} for k in range(count)])


PAST_A_LIMIT = {
    "size": (["power"], lambda: gzip.compress(b"a" * 10**7, 1) * 100),
    "rows": (["power"], lambda: "name\n" + "\n".join(map(str, range(2_000_001)))),
    "agents": (["power"], lambda: "[" + "{}," * 2_000_000 + "{}]"),
    "nesting": (["power"], lambda: "[" * 10**6),
    "digits": (["power"], lambda: "name,weight\na," + "9" * 100_000),
    "exponent": (["power"], lambda: '[{"name": "a", "weight": 1e999999999}]'),
    "denominators": (
        ["power"],
        lambda: "name,weight\n" + "".join(f"{k},1/{10**50 + k}\n" for k in range(9000)),
    ),
    "counting": (["power", "--method=exact"], lambda: to_document(token_holders(3000))),
    "samples": (["estimate", "--epsilon=1e-7"], lambda: _game(3)),
    "players": (["solve", "--network=complete"], lambda: _game(1001)),
    "payoffs": (["export", "--to=nfg", "--network=complete"], lambda: _game(12)),
}


@POSIX
@pytest.mark.parametrize(("words", "content"), PAST_A_LIMIT.values(), ids=PAST_A_LIMIT)
def test_input_past_a_limit_is_refused_under_caps(saved, monkeypatch, words, content):
    monkeypatch.setenv("OPENBLAS_NUM_THREADS", "1")  # each thread's buffer counts against the cap
    done = subprocess.run([*EXACTLD, *words, saved(content())], **PIPES, preexec_fn=_capped)
    assert (done.returncode, done.stdout) == (2, "")
    refusal = r"(Read .*\n)?Error: .*(limit|over 2,000,000|within 2,000|may have).*\n"
    assert re.fullmatch(refusal, done.stderr)
