"""What all commands do alike."""

import os
import sys
import time
from pathlib import Path

import pytest
from click.shell_completion import ShellComplete

from exactld import load, power
from exactld.cli import main
from exactld.report.view import csv_lines

GAME = "example:published-6"


@pytest.mark.parametrize(
    ("words", "flags"),
    [
        (["power", GAME, "--alpha", 7, "--network", "nosuch.txt"], ["--alpha", "--network"]),
        (["power", GAME, "--title", "x"], ["--title"]),
        (["power", GAME, "--method", "exact", "--digits", 6], ["--digits"]),
        (["sweep", GAME, "--quotas", 4, "--quota", 5], ["--quota"]),
    ],
)
def test_an_option_that_is_ignored_gets_a_notice(run, words, flags):
    said = run(*words).stderr
    assert all(f"Notice: {flag} " in said for flag in flags)


def test_help_has_the_reading_options_under_their_own_heading(run):
    before, after = run("power", "--help").stdout.split("Reading FILE:")
    assert "--column" in after
    assert "--column" not in before


@pytest.mark.parametrize("words", [["power"], ["power", GAME, "--plot"], ["verify"]])
def test_completion_offers_files(words):
    offers = ShellComplete(main, {}, "exactld", "_X").get_completions(words, "vo")
    assert [offer.type for offer in offers] == ["file"]


def test_old_spellings_mean_what_the_new_do(run):
    old = run("dynamics", GAME, "--rule", "osi", "--power", "sampled", "--samples", 99)
    new = run("dynamics", GAME, "--procedure", "osi", "--method", "sampled", "--samples", 99)
    assert old.stdout == new.stdout
    assert len({run("power", GAME, "--profile", text).stdout for text in ("1:3", "1->3")}) == 1


@pytest.mark.parametrize("form", ["latex", "markdown"])
def test_a_command_prints_what_python_gives(run, form):
    written = getattr(power(load("example:star")), f"to_{form}")(top=2)
    assert run("power", "example:star", "--format", form, "--top", 2).stdout == written


def test_a_long_run_is_not_silent_off_a_terminal(run, monkeypatch):
    monkeypatch.setattr("exactld.cli.progress._FIRST_LINE", 0.01)
    monkeypatch.setattr("exactld.cli.power.show", lambda _: time.sleep(0.3))
    assert "Still working after" in run("power", GAME).stderr


def test_csv_on_a_terminal_spells_out_control_characters():
    assert [*csv_lines([{"name": "a\x1b[2J"}], on_terminal=True)][1] == "a\\x1b[2J\n"


@pytest.mark.skipif(sys.platform == "win32", reason="needs fork")
@pytest.mark.parametrize("files_written", [0, 1, 2])
@pytest.mark.filterwarnings("ignore:.*fork")
def test_a_killed_certificate_does_not_block_the_same_command(run, files_written):
    words = ["solve", GAME, "--all", "--certificate", "proof"]
    if not (child := os.fork()):
        steps = iter([os.replace] * files_written + [lambda *_: os._exit(9)])
        os.replace = lambda *paths: next(steps)(*paths)
        try:
            run(*words)
        finally:
            os._exit(0)
    assert os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]) == 9
    run(*words)
    run("check", "proof")
    assert not list(Path("proof").glob(".*"))
