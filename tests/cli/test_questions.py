import csv
from fractions import Fraction
from pathlib import Path

import pytest

VOTES = """name,weight,delegate,accuracy
Ann,3,,0.8
Bo,1,Ann,0.6
Cy,2,Bo,0.7
Di,4,,0.65
Ed,1,Di,0
Flo,2,,0.75
"""


@pytest.fixture
def votes(saved):
    return saved(VOTES)


def as_power_prints(run_json, *arguments):
    document = run_json("power", *arguments)
    return {key: document[key] for key in document.keys() - {"read", "algorithm"}}


def test_whatif_holds_two_outputs_of_power(run_json, votes, saved):
    found = run_json("whatif", votes, "--quota", "60%", "--move", "Cy:Di", "--without", "Ann")
    changed = saved("name,weight,delegate\nBo,1,\nCy,2,Di\nDi,4,\nEd,1,Di\nFlo,2,\n", "new.csv")
    for key, source in (("before", votes), ("after", changed)):
        assert as_power_prints(run_json, source, "--quota", "60%").items() <= found[key].items()


def test_whatif_shows_the_greatest_gain_and_loss(run, votes):
    table = run("whatif", votes, "--move", "Cy:Ann", "--top", 1).stdout
    assert [name in table for name in ("Cy", "Di", "Flo", "Bo")] == [True, True, False, False]
    rows = csv.DictReader(run("whatif", votes, "--cap", 2, "--format", "csv").stdout.splitlines())
    assert {row["name"]: row["share_change"] for row in rows}["Di"] == "loss"


def test_sweep_holds_an_output_of_power_for_each_quota(run_json, votes):
    rules = "--support", "0.6", "--min-members", 3
    found = run_json("sweep", votes, "--quotas", "2/3,50%:60%:10%,12", *rules)["quotas"]
    for quota, at in zip(("200/3%", "50%", "60%", 12), found, strict=True):
        assert as_power_prints(run_json, votes, "--quota", quota, *rules).items() <= at.items()


def test_a_sweeps_csv_and_plot(run, saved):
    source = saved("name,weight\n$a_$,2\n=b,1\n_c,1\n")
    printed = run("sweep", source, "--quotas", "3:4:1", "--plot", "out.svg", "--format", "csv")
    assert [row["power"] for row in csv.DictReader(printed.stdout.splitlines())] == [
        *("3/4", "1/4", "1/4"),
        *("1/4", "1/4", "1/4"),
    ]
    assert all(name in Path("out.svg").read_text() for name in ("$a_$", "=b,", "_c"))


def test_optimize_names_moves_that_whatif_confirms(run_json, votes):
    found = run_json("optimize", votes, "--agent", "Ann", "--changes", 2, "--minimize")
    moves = ",".join(f"{move['agent']}:{move['to']}" for move in found["moves"])
    replayed = run_json("whatif", votes, "--move", moves)
    powers = [replayed[key]["agents"][0]["power"] for key in ("before", "after")]
    assert powers == [found["before"], found["after"]] == ["7/16", "1/16"]
    assert found["optimal"] is True


def test_optimize_follows_a_network(run, votes, saved):
    network = saved("Ed Flo\n", "edges.txt")
    options = "--agent", "Flo", "--changes", 1, "--network", network, "--format", "csv"
    (row,) = csv.DictReader(run("optimize", votes, *options).stdout.splitlines())
    assert row["to"] == row["agent"] or (row["agent"], row["to"]) == ("Ed", "Flo")
    assert Fraction(row["after"]) > Fraction(row["before"])


def test_optimize_out_of_time_answers_without_a_proof(run_json, votes):
    found = run_json("optimize", votes, "--agent", "Flo", "--changes", 2, "--timeout", 0)
    assert (found["optimal"], found["moves"], found["after"]) == (False, [], found["before"])


def test_accuracy_is_exact_text_or_bounds(run, run_json, votes):
    found = run_json("accuracy", votes)
    assert found["delegated"] == {"right": "331/400", "wrong": "69/400", "neither": "0"}
    bounded = run_json("accuracy", votes, "--method", "bounds")["direct"]
    lower, upper = (Fraction(bounded[f"right_{end}"]) for end in ("lower", "upper"))
    assert lower <= Fraction(found["direct"]["right"]) <= upper
    printed = run("accuracy", votes, "--profile", "Bo:Di,Cy:Di", "--format", "csv").stdout
    assert printed.splitlines()[:2] == ["vote,right,wrong,neither", "delegated,13/20,7/20,0"]


@pytest.mark.parametrize(
    ("command", "message"),
    [
        (["whatif"], "nothing changes"),
        (["whatif", "--move", "Bo:Di", "--move", "Bo:Flo"], "moved twice"),
        (["whatif", "--new-quota", "7,8"], "one quota"),
        (["sweep", "--quotas", "7:14:1"], "at most the total"),
        (["sweep", "--quotas", "7", "--plot", "out.txt"], ".png"),
        (["optimize", "--agent", "Anne", "--changes", 1], "Did you mean 'Ann'"),
        (["accuracy", "--column", "accuracy="], "no accuracies"),
    ],
)
def test_bad_input(run, votes, command, message):
    assert message in run(*command, votes, code=2).stderr
