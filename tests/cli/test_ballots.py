"""Votes with turnout, from file to answer."""

import json
from dataclasses import replace
from itertools import combinations

import pytest
from gmpy2 import mpq
from hypothesis import given
from hypothesis import strategies as st

from exactld import Election, InputError, load, notions, outcome, save, sweep, whatif
from exactld.model.stated import Stated
from tests.indices.test_ballots import drawn_vote

GOVERNOR = (
    "address,balance,delegate\ntreasury,700,\nwhale,160,whale\na,50,a\nb,45,b\nc,25,c\nd,20,d"
)
OVERRIDE = "name,weight,delegate\nAnn,1,\nBo,5,Ann\nCy,4,\nDi,2,Bo"
CYCLE = "name,weight,delegate\nAnn,3,Bo\nBo,2,Ann\nCy,4,"
RECORDED = (
    "name,weight,delegate,ballot\nAnn,1,,yes\nBo,5,Ann,\nCy,4,,no\nDi,2,Bo,no\nEd,3,,abstain\n"
    "Flo,2,,yes"
)
HISTORY = "poll,voter,votes,support,block\nq,a,9,For,5\nq,b,4,2,6\np,a,7,Against,1\np,c,3,For,2"


@pytest.mark.parametrize(
    ("content", "words", "expected"),
    [
        (GOVERNOR, "--system governor --quorum 4%", "1 0 0 0 0 1/2"),
        (
            GOVERNOR,
            "--system governor --quorum 4% --turnout 50%",
            "1 53/128 41/128 13/128 11/128 225/512",
        ),
        (OVERRIDE, "--turnout 80%", "1 0 1/5 0 12/25"),
        (OVERRIDE, "--override --turnout 80%,20%", "193/250 117/125 26/125 28/125 591/1250"),
        (
            OVERRIDE,
            "--system cosmos --quorum 60% --turnout 80%,20%",
            "193/250 112/125 6/125 24/125 251/625",
        ),
        (CYCLE, "--override --turnout 50%", "7/8 5/8 3/8 7/16"),
        ("name,t\na,1\nb,50%", "--column turnout=t", "3/4 1/2 3/8"),
    ],
)
def test_power(run_json, saved, content, words, expected):
    result = run_json("power", saved(content), *words.split())
    assert " ".join([*(a["power"] for a in result["agents"]), result["passes"]]) == expected
    assert result["index"] == "ballot-banzhaf"


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("power --turnout 1 --quota 3", "has no quota"),
        ("power --quorum 2 --min-members 2", "no --min-members"),
        ("power --quorum 2 --index guru-banzhaf", "leave out --index"),
        ("power --override", "give --turnout"),
        ("power --system bravo", "--quorum 4%"),
        ("power --approval 100%", "lower one"),
        ("power --turnout 1,1,1", "two as in"),
        ("sweep --turnout 1 --quotas 3", "--quorums"),
        ("whatif --turnout 1 --new-quota 3", "has no quota"),
        ("optimize --agent Ann --changes 1 --turnout 1", "cannot take a vote with turnout"),
        ("accuracy --quorum 2", "cannot take a vote with turnout"),
        ("solve --network complete --override", "cannot take a vote with turnout"),
        ("outcome", "no column holds ballots"),
    ],
)
def test_refusals(run, saved, words, message):
    command, *options = words.split()
    assert message in run(command, saved(OVERRIDE), *options, code=2).stderr


def test_what_is_said(run, saved):
    path = saved(OVERRIDE)
    assert "--quorum" in run("power", path, "--quota", "4%").stderr
    assert "Nearly nothing" in run("power", path, "--turnout", "1%").stderr
    assert "same unit" in run("power", path, "--quorum", "99").stderr


def test_history_gives_turnout_and_the_last_weight():
    election = load(HISTORY.encode(), history="poll", order_by="block", system="bravo", quorum=5)
    assert (election.names, election.weights) == (("a", "b", "c"), (9, 4, 3))
    assert election.ballots.own_turnouts == (1, mpq(1, 2), mpq(1, 2))


def test_a_stored_vote_has_version_3_and_reads_back(tmp_path):
    path = tmp_path / "vote.json"
    for election in (
        load(GOVERNOR.encode(), system="governor", quorum="4%", turnout="2/3", support=0.6),
        load(HISTORY.encode(), history="poll", approval="2/3"),
        load(RECORDED.encode(), override=True),
    ):
        save(election, path)
        assert (json.loads(path.read_text())["version"], load(path)) == (3, election)
    assert outcome(load(path)).rows() == outcome(election).rows()
    assert load({"version": 2, "quorum": 1, "agents": [{"name": "a"}]}).ballots is None


def test_whatif_and_sweep_follow_the_rule():
    rule = {"override": True, "turnout": "80%,20%", "quorum": "60%"}
    election = load(OVERRIDE.encode(), **rule)
    after = whatif(election, move={"Bo": None}, without="Cy").after
    changed = Election.from_delegations({"Di": "Bo"}, weights={"Ann": 1, "Bo": 5, "Di": 2})
    assert after["Bo"].power == notions.ballot_banzhaf(changed.with_rules(**rule), "Bo")
    assert [result.passes for result in sweep(election, quorums="0,50%").quotas] == [
        notions.chance_of_passing(election.with_rules(quorum=quorum)) for quorum in (0, 6)
    ]


@pytest.mark.parametrize(
    ("words", "expected", "said"),
    [
        (["--override"], ["8", "6", "3", True, ["Ann", "Flo"], 1], ""),
        ([], ["10", "4", "3", True, ["Ann"], 1], "'Di' are ignored"),
        (["--quorum", "15"], ["10", "4", "3", False, [], None], ""),
    ],
)
def test_outcome(run_json, saved, words, expected, said):
    result = run_json("outcome", saved(RECORDED), *words)
    keys = ("yes", "no", "abstain", "passed", "decisive", "fewest")
    assert [result[key] for key in keys] == expected
    assert said in " ".join(result["notices"])


def test_ballots_as_systems_write_them(run, run_json, saved):
    numbers = saved("voter,votes,support\na,3,1\nb,2,0\nc,1,2")
    assert "row 2 ('a'): the ballot is '1'" in run("outcome", numbers, code=2).stderr
    assert run_json("outcome", numbers, "--system", "bravo", "--quorum", "1")["abstain"] == "1"
    vetoed = outcome(load(b"name,weight,ballot\na,3,VOTE_OPTION_YES\nb,2,NoWithVeto"))
    assert (vetoed.no, vetoed.notices[-1].code) == (2, "vetoes")
    groups = run_json("outcome", saved(HISTORY), "--by", "poll")["groups"]
    assert [(g["group"], g["passed"], g["abstain"]) for g in groups] == [
        ("q", True, "4"),
        ("p", False, "0"),
    ]
    with pytest.raises(InputError, match="'maybe'"):
        outcome(load(b"name,ballot\na,maybe"))


@given(st.randoms(use_true_random=True))
def test_outcome_is_the_definition(rng):
    election = drawn_vote(rng)
    cast = {n: rng.choice(["yes", "no", "abstain"]) for n in election.names if rng.random() < 0.7}
    result = outcome(replace(election, stated=Stated(cast=cast)))
    sided = [name for name in cast if cast[name] != "abstain"]

    def overturn(names):
        switched = {name: "no" if cast[name] == "yes" else "yes" for name in names}
        return notions.passes(election, cast | switched) != result.passed

    sizes = (k for k in range(len(sided) + 1) if any(map(overturn, combinations(sided, k))))
    assert result.fewest == next(sizes, None)
    assert result.decisive == tuple(name for name in sided if overturn([name]))
