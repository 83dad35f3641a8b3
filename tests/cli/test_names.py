"""Users' names stay text wherever they are written."""

import csv
import json
from html import escape

import pytest

from exactld import dynamics, estimate, load, power, solve, synthesize, verify

NAMES = ["=1+1", "<script>", "[bold]", "$x$", "a|b)", "@x", r"$\frac$", ":smile:"]
GAME = {
    "alpha": 0,
    "agents": [
        {"name": name, "accuracy": f"0.{55 + k}", "neighbors": NAMES[k + 1 :][:1]}
        for k, name in enumerate(NAMES)
    ],
}
COMMANDS = [["power"], ["estimate"], ["verify"], ["solve"], ["dynamics", "--rule=osi"]]


@pytest.mark.parametrize("command", COMMANDS, ids=lambda words: words[0])
def test_in_tables_and_csv(run, saved, command):
    arguments, code = [*command, saved(GAME)], int(command == ["verify"])
    table = run(*arguments, code=code).stdout
    assert all(name in table for name in NAMES)
    rows = list(csv.DictReader(run(*arguments, "--format=csv", code=code).stdout.splitlines()))
    assert [row["name"].removeprefix("'") for row in rows] == NAMES
    assert not any(cell.startswith(("=", "@")) for row in rows for cell in row.values())


def test_in_a_notebook():
    game = load(GAME)
    for result in (power(game), estimate(game), verify(game), solve(game), dynamics(game, "osi")):
        page = result._repr_html_()
        assert "<script>" not in page
        assert all(escape(name) in page for name in NAMES)


def test_in_a_plot(run, saved, tmp_path):
    run("power", saved(GAME), "--plot", "out.svg")
    drawing = (tmp_path / "out.svg").read_text()
    assert "<script>" not in drawing
    assert all(f"<!-- {escape(name, quote=False)} -->" in drawing for name in NAMES)


def test_in_a_certificate_and_for_z3(run, run_json, saved):
    run("solve", saved(GAME), "--all", "--certificate", "proof")
    assert run_json("check", "proof")["valid"]
    assert synthesize(network={name: [] for name in NAMES}).found is False


def test_control_characters_never_reach_the_terminal(run, saved):
    name = "\x1b[2J\x07\u202e"
    cycle = json.dumps([{"name": name, "delegate": "b"}, {"name": "b", "delegate": name}])
    for content, code in ((cycle, 0), (json.dumps([{"name": name}] * 2), 2)):
        shown = run("power", saved(content), code=code).output
        assert "\\x1b[2J" in shown
        assert shown.replace("\n", "").isprintable()
