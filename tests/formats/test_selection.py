"""`where` and `by`."""

import json

import pytest

from exactld import InputError, ReadingWarning, load, power
from exactld.model import by_group

TABLE = b"""name,weight,day,age>18
treasury,60,2024-01-31 18:00,yes
wren,14,2024-02-01,yes
lark,12,,no
finch,9,2023-12-24,no
rook,5,2024-01-31,no
Total,100,,
"""
VOTES = "voter,vp,poll\ni,50,p1\nj,30,p1\ni,51,p2\nk,25,p1\nl,10,p2\nm,1,bad\nm,2,bad\n"


@pytest.mark.parametrize(
    ("where", "kept"),
    [
        ("name!=treasury", "wren lark finch rook"),
        (["name != treasury", "name!=rook"], "wren lark finch"),
        ({"name!=": "treasury"}, "wren lark finch rook"),
        ("weight<12", "finch rook"),
        ("weight<=12", "lark finch rook"),
        (["weight>9", "weight<1e2"], "treasury wren lark"),
        ({"weight>=": 14}, "treasury wren"),
        ("day<=2024-01-31", "treasury finch rook"),
        ("day>2024-01-31 12:00", "treasury wren"),
        ("age>18=yes", "treasury wren"),
    ],
)
def test_conditions(where, kept):
    assert load(TABLE, where=where).names == tuple(kept.split())


@pytest.mark.parametrize(
    "where",
    [
        *("name", "=wren", "name==wren", "name<>wren", "name~=wren", "!name=wren", "name>wren"),
        *("weight=>5", "weight>five", "weight>", "day>5", "weight>2024-01-01", "weight>99"),
    ],
)
def test_what_is_not_understood_is_an_error(where):
    with pytest.raises(InputError, match="--where"):
        load(TABLE, where=where)


def test_a_condition_says_what_it_could_not_judge():
    assert "Did you mean 'treasury'" in load(TABLE, where="name!=Treasury").notices[-1]
    assert "1 row with no 'day'" in load(TABLE, where="day>2020-01-01").notices[-1]


def test_leaving_out_the_treasury(run_json, saved):
    agents = run_json("power", saved(TABLE), "--where", "name!=treasury")["agents"]
    assert [agent["power"] for agent in agents] == ["1/2", "1/2", "1/2", "0"]


def test_each_group_is_what_where_would_give():
    with pytest.warns(ReadingWarning, match="'bad' has no answer: 'm' is in row 7"):
        groups = load(VOTES.encode(), by="poll", quota="60%")
    assert dict(groups) == {
        poll: load(VOTES.encode(), where={"poll": poll}, quota="60%") for poll in ("p1", "p2")
    }
    result = power(groups)
    assert (list(result), list(result.failures)) == (["p1", "p2"], ["bad"])
    assert result.to_pandas()["leader"].tolist() == ["i", "i"]
    assert list(load(VOTES.encode(), by="poll", where="poll!=bad").order) == ["p1", "p2"]


def test_groups_take_their_own_delegations():
    links = b"from,to,poll\nj,i,p1\nl,i,p2\n"
    groups = load(VOTES.encode(), by="poll", where="poll!=bad", delegations=links)
    assert [each.choices for each in groups.values()] == [(0, 0, 2), (0, 0)]


@pytest.mark.parametrize("worth_processes", [-1, 100])
def test_a_failed_group_costs_only_itself(run, run_json, saved, monkeypatch, worth_processes):
    monkeypatch.setattr(by_group, "_WORTH_PROCESSES", worth_processes)
    path = saved(VOTES)
    result = run("power", path, "--by", "poll", "--format", "json", code=2)
    *good, bad = json.loads(result.stdout)["groups"]
    assert (bad["group"], "row 7" in bad["error"]) == ("bad", True)
    for group in good:
        assert run_json("power", path, "--where", f"poll={group.pop('group')}") == group
    assert "no answer" in run("power", path, "--by", "poll", code=2).stdout


def test_if_every_group_fails_that_is_the_error():
    with pytest.raises(InputError, match="poll 'p1': the quota"):
        load(VOTES.encode(), by="poll", quota=1000)


def test_weight_beside_power(run, run_json, saved):
    path = saved("name,weight\n" + "".join(f"a{k},{k}\n" for k in range(1, 13)))
    result = run_json("power", path)
    figures = [result[key] for key in ("weight_gini", "weight_hhi", "top_ten_weight")]
    assert figures == ["11/36", "25/234", "25/26"]
    assert "; of weight: 96.2%" in run("power", path).stdout
    exact = power(load(path))
    shares = sorted(agent.share for agent in exact.agents)
    for bounded in (exact, power(load(path), method="bounds")):
        found = bounded.concentration()
        for key, true in [("hhi", sum(s**2 for s in shares)), ("top_ten", sum(shares[2:]))]:
            assert true - 0.01 < found[key][0] <= true <= found[key][1] < true + 0.01
