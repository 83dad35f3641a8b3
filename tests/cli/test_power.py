import csv
from fractions import Fraction

import pytest
from click import unstyle
from gmpy2 import mpq

from benchmarks.instances import attachment, chain, token_holders
from exactld import load, power
from exactld.formats.document import to_document
from exactld.report.power_view import view
from exactld.report.terminal import render


def test_json(run_json):
    result = run_json("power", "example:chain")
    assert (result["method"], result["quota"]) == ("exact", "3")
    assert [(a["name"], a["guru"], a["power"], a["share"]) for a in result["agents"]] == [
        ("1", "4", "0", "0"),
        *((name, "4", "1/4", "1/3") for name in "234"),
    ]


def test_standard_input_and_notices(run):
    result = run("power", "-", "--format", "csv", "--quota", 1, stdin="from,to\na,b\nb,a\nc,\n")
    rows = list(csv.DictReader(result.stdout.splitlines()))
    assert [(row["guru"], row["power"]) for row in rows] == [("", "0"), ("", "0"), ("c", "1")]
    assert "cycle" in result.stderr


def test_the_table_is_sorted_shortened_and_never_underflows(run, saved):
    lines = run("power", saved(to_document(chain(4000)))).stdout.splitlines()
    assert len(lines) == 28
    assert lines[3].split() == ["0", "0", "4000", "100%", "8.70981e-603", "0.04998%"]


def test_exact_numbers_are_whole_however_long(run_json, saved):
    document = {"quota": 15_000, "agents": to_document(chain(15_000))["agents"]}
    document["agents"][1:] = [{"name": a, "delegate": 0} for a in range(1, 15_000)]
    assert mpq(run_json("power", saved(document))["agents"][7]["power"]) == mpq(1, 2**14_999)


def test_printed_bounds_hold(run_json, saved):
    election = attachment(200)
    result = run_json("power", saved(to_document(election)), "--method", "bounds")
    assert result["method"] == "bounds"
    for row, agent in zip(result["agents"], power(election).agents, strict=True):
        assert Fraction(row["lower"]) <= agent.power <= Fraction(row["upper"])
        assert Fraction(row["share_lower"]) <= agent.share <= Fraction(row["share_upper"])


@pytest.mark.parametrize("count", [12, 400])
@pytest.mark.parametrize("method", ["exact", "bounds"])
def test_plots(run, saved, tmp_path, count, method):
    run("power", saved(to_document(attachment(count))), "--method", method, "--plot", "out.png")
    assert (tmp_path / "out.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["missing.csv"], "missing.csv: cannot be read"),
        (["example:stra"], "Did you mean 'star'"),
        (["example:star", "--quota", "60"], "write it as 60%"),
        (["example:star", "--plot", "out.bmp"], ".png, .svg or .pdf"),
        (["example:star", "--where", "a"], "HEADER=VALUE"),
        (["example:star", "--tolerance", "0"], "above 0"),
    ],
)
def test_bad_input_exits_2(run, arguments, message):
    result = run("power", *arguments, code=2)
    assert message in result.stderr
    assert not result.stdout


def test_every_example_can_be_printed_and_read_back(run, run_json):
    for example in run_json("examples")["examples"]:
        printed = run("examples", example["name"]).stdout
        assert run_json("power", "-", stdin=printed) == run_json(
            "power", f"example:{example['name']}"
        )


@pytest.mark.parametrize("width", [20, 45])
def test_a_narrow_terminal_loses_no_digit(monkeypatch, width):
    monkeypatch.setenv("COLUMNS", str(width))
    monkeypatch.setattr("sys.stdout.isatty", lambda: True)
    shown = unstyle("".join(render(view(power(load("example:eec-1958"))).blocks())))
    assert max(map(len, shown.splitlines())) <= width
    assert shown.count("0.3125") == 3


def test_concentration_in_json(run_json):
    exact = run_json("power", "example:eec-1958")
    assert (exact["nakamoto"], exact["gini_lower"], exact["gini_upper"]) == (3, "11/42", "11/42")
    bounded = run_json("power", "example:eec-1958", "--method", "bounds")
    assert Fraction(bounded["gini_lower"]) <= Fraction(11, 42) <= Fraction(bounded["gini_upper"])


def test_no_nakamoto_coefficient_if_the_gurus_fall_short(run_json):
    assert run_json("power", "-", stdin="from,to\na,b\nb,a\nc,\n")["nakamoto"] is None


def test_a_ranking_is_claimed_only_as_far_as_it_is_proved(run):
    def shown(top, method):
        return run("power", "example:eec-1958", "--method", method, "--top", top).stdout

    assert "The 2 highest upper bounds" in shown(2, "bounds")
    assert "The 3 most powerful" in shown(3, "bounds")
    assert "order of the rows is not proved" in shown(3, "bounds")
    assert "The 2 most powerful" in shown(2, "exact")
    assert "not proved" not in shown(2, "exact")
    assert "The most powerful of 6" in shown(1, "exact")
    assert "The highest upper bound of 6" in shown(1, "bounds")


def test_a_large_table_has_readable_weights_and_the_nakamoto_coefficient(run, saved):
    table = "name,weight\n" + "".join(f"h{k},{10**23 * (1 + k % 2)}\n" for k in range(100))
    lines = run("power", saved(table), "--quota", "4%").stdout.splitlines()
    assert lines[0].endswith("100 agents, quota 6e23 of 1.5e25 (4%).")
    assert lines[-1] == "Nakamoto coefficient: 3, the fewest gurus who hold the quota"


def test_no_time_is_undecided(run, saved):
    result = run("power", saved(to_document(token_holders(300))), "--timeout", 0, code=3)
    assert "Undecided" in result.stderr
    assert not result.stdout


def test_long_work_is_announced(run, monkeypatch):
    monkeypatch.setattr("exactld.indices.cost.LONG", 0)
    assert "Counting exactly should take about" in run("power", "example:thirty").stderr
