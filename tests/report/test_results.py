"""Every result in every form: notebook, data frame, LaTeX, Markdown and picture."""

import html
import inspect
import pickle
import re
import shutil
import subprocess
import sys
import warnings

import networkx as nx
import pytest

import exactld
from exactld import Election, Game, ReadingWarning, load, power, solve, verify
from exactld.model.result import Drawable, Result
from exactld.report import terminal
from exactld.report.presentation import MODULES, Presentation

ODD = ["a_b & c", "50% #1", "{x}^2 ~ $y$", "\\input{z}", "[1]", "<i>|*", "Zo\u00eb \u4e2d"]


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    folder, game = tmp_path_factory.mktemp("results"), load("example:published-6")
    found = [
        power(game),
        power(game, method="bounds"),
        exactld.estimate(game, samples=200, check=True),
        exactld.sweep(game, "4,5"),
        exactld.whatif(game, move={1: 3}),
        exactld.optimize(game, "3", 1),
        exactld.accuracy(game),
        verify(game),
        solve(game, certificate=folder / "proof"),
        exactld.check(folder / "proof"),
        exactld.synthesize(3, alpha="1/2"),
        exactld.dynamics(game, "ibrd"),
        exactld.experiment("B", folder / "b", agents=5, instances=2, grid=[1], jobs=1),
    ]
    return [result for result in found if isinstance(result, Result)]


def test_a_notebook_has_every_word_of_the_terminal(results):
    for result in results:
        shown = html.unescape(re.sub("<[^>]*>", " ", result._repr_html_())).split()
        lines = "".join(terminal.render(Presentation(result).view().blocks())).splitlines()
        printed = " ".join(line for line in lines if "\u2500" not in line and "--top" not in line)
        assert set(printed.split()) <= set(shown), type(result)


def test_frames_hold_floats_and_text_only(results):
    for result in results:
        frame = result.to_pandas()
        assert len(frame) == len(result.rows())
        kinds = {type(cell) for key in frame for cell in frame[key].dropna().tolist()}
        assert kinds <= {float, str, bool}, type(result)


def test_tables_for_papers_and_pictures(results):
    for result in results:
        assert result.to_markdown().strip()
        latex = result.to_latex()
        assert latex.count("\\begin{") == latex.count("\\end{")
        if isinstance(result, Drawable):
            picture = result.plot(title="My own heading")
            assert b"My own heading" in picture.content("svg")
            assert b"Type3" not in picture.content("pdf")


def test_each_kind_of_result_is_exported():
    assert all(issubclass(getattr(exactld, name), Result) for name in MODULES)


def test_a_frame_of_bounds_has_middles_and_a_logarithm_that_does_not_underflow():
    frame = power(Election.from_weights([1] * 2000), quota=2000, method="bounds").to_pandas()
    assert frame.log10_power[0] == pytest.approx(-1999 * 0.30103)
    assert frame.share_lower[0] <= frame.share[0] <= frame.share_upper[0]


def test_a_long_table_shows_its_strongest():
    result = power(Election.from_weights({**dict.fromkeys(range(99), 1), "whale": 30}))
    assert "whale" in result._repr_html_()
    assert "Gini" in result._repr_html_()
    assert result.to_markdown(top=1).count("| whale") == 2  # as an agent, and as its own guru


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs TeX")
def test_latex_with_odd_names_compiles(tmp_path):
    game = Game.from_accuracies(dict.fromkeys(ODD, 0.6), neighbors="complete")
    body = power(game).to_latex() + verify(game).to_latex()
    start = "\\documentclass{article}\\usepackage{booktabs}\\begin{document}\n"
    (tmp_path / "t.tex").write_text(f"{start}{body}\\end{{document}}", "utf-8")
    command = ["pdflatex", "-interaction=nonstopmode", "t.tex"]
    assert subprocess.run(command, cwd=tmp_path, capture_output=True, check=False).returncode == 0


def test_latex_holds_no_command_of_a_name():
    assert "\\input" not in power(Election.from_weights(dict.fromkeys(ODD, 1))).to_latex()


def test_an_assumption_is_a_warning_in_pythons_words_and_on_the_plot():
    with pytest.warns(ReadingWarning, match="decimal='comma'") as caught:
        election = load(b"name,votes\na,1.200\nb,300")
    assert caught[0].filename == __file__
    assert b"Warning:" in power(election).plot().content("svg")
    notice = pickle.loads(pickle.dumps(election.notices[0]))
    assert (notice, notice.code) == (election.notices[0], election.notices[0].code)
    with warnings.catch_warnings(action="error"):
        load(b"name,weight\na,1\nb,3")


@pytest.mark.parametrize("name", ["star", "published-6", "eu-council"])
def test_what_is_saved_loads_equal(name, tmp_path):
    exactld.save(election := load(f"example:{name}"), tmp_path / "saved.json")
    assert load(tmp_path / "saved.json") == election


def test_a_network_is_a_path_a_mapping_or_a_graph(saved):
    for network in (saved("a,b\n"), {"a": ["b"]}, nx.DiGraph([("a", "b")])):
        game = Game.from_accuracies({"a": 0.6, "b": 0.7}, neighbors=network)
        assert game.neighbors == ((1,), ())
    with pytest.raises(exactld.InputError, match="network"):
        Game.from_accuracies({"a": 0.6}, neighbors=3)


def test_a_changed_equilibrium_keeps_its_game():
    found = solve(load("example:published-6")).equilibria[0]
    assert found._replace(dead=False).accuracy().rows() == found.accuracy().rows()


@pytest.mark.parametrize("name", [name for name in exactld.__all__ if name.islower()])
def test_a_public_function_documents_its_parameters_and_errors(name):
    if inspect.isfunction(function := getattr(exactld, name)):
        described = re.findall(r"^ +\**(\w+(?:, \w+)*):", inspect.getdoc(function), re.MULTILINE)
        assert {*inspect.signature(function).parameters} <= {*", ".join(described).split(", ")}
        assert "Raises:" in function.__doc__


def test_mypy_knows_the_results(saved):
    program = """
import exactld
game: exactld.Game = exactld.load("g.json", kind="game")
verdict: bool = exactld.verify(game).equilibrium
wrong: str = exactld.power(exactld.load("e.csv")).nakamoto
"""
    command = [sys.executable, "-m", "mypy", saved(program, "user.py")]
    printed = subprocess.run(command, capture_output=True, text=True, check=False).stdout
    assert re.findall(r"user.py:(\d): error", printed) == ["5"]
